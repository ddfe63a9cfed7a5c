'use strict';

const { isPlain } = require('../support/values.js');
const { wrongParameter } = require('./errors.js');
const { isObject } = require('./objects.js');

/**
 * The argument for the constructor of the requested type: `params` overlaid with the `$ctor`
 * entries, without writing to `params`.
 * @param {unknown} params
 * @param {object} injected
 */
function overlay(params, injected) {
  if (params === undefined || params === null) return injected;
  // `__proto__` comes first because V8 adds fields ten times more slowly to a literal that starts
  // with a spread.
  if (isPlain(params)) return { __proto__: Object.prototype, ...params, ...injected };
  // With nothing to inject, pass the original: a copy of an array, a Map or an instance would lose
  // its internal state.
  if (Reflect.ownKeys(injected).length === 0) return params;
  if (!isObject(params)) throw wrongParameter('paramsObj', 'resolve');
  return { __proto__: Object.getPrototypeOf(params), ...params, ...injected };
}

module.exports = { overlay };
