'use strict';

// What must hold once a handler has run. Each check gives the fault that it found, if any.

const { MNEMONICA } = require('../constants.js');
const { isObject } = require('../values.js');
const { hasStepOf } = require('./instance-of.js');
const { ownRecordOf, recordOf, stamp } = require('./record.js');

/** @import { InstanceRecord } from './record.js' */

const NOT_AN_INSTANCE = 'should inherit from mnemonica instance';

/**
 * A handler may return its instance, something that wraps or inherits from it, or another
 * instance of its type. A wrapper becomes the instance that `record` is about.
 * @param {InstanceRecord} record
 * @param {any} result an object
 * @param {boolean} isAsync
 */
function checkResult(record, result, isAsync) {
  if (result === record.self) {
    const hidesConstructor =
      Object.hasOwn(result, 'constructor') && result.constructor === undefined;
    return hidesConstructor ? NOT_AN_INSTANCE : undefined;
  }
  const { pair } = record;
  const found = recordOf(result);
  if (found?.pair === pair && ownRecordOf(result) === undefined) stamp(result, record);
  if (hasStepOf(found, pair.type)) return undefined;
  if (found === undefined && !isAsync) return NOT_AN_INSTANCE;
  return `should inherit from ${pair.type.name} but got ${found?.pair.type.name ?? constructorNameOf(result)}`;
}

/**
 * Under `strictChain` a subtype needs a parent that is, and still looks like, an instance of its
 * parent type.
 * @param {InstanceRecord} record
 */
function checkParent({ pair: { type, above } }) {
  const expected = type.parent;
  if (expected === undefined || !type.options.strictChain) return undefined;
  /** @param {string} actual */
  const madeOn = (actual) => `should inherit from ${expected.name} but made on ${actual}`;
  if (above === undefined) return madeOn(MNEMONICA);

  const { pair, self } = above;
  if (pair.type !== expected)
    return madeOn(pair.type.name === expected.name ? `another ${expected.name}` : pair.type.name);
  if (Object.getPrototypeOf(self) !== pair.layer && !isObject(self.constructor))
    return 'should inherit from some instance';
  const { name } = pair.target;
  return name === expected.name ? undefined : madeOn(name);
}

/** @param {any} object */
function constructorNameOf(object) {
  return object.constructor?.name ?? 'an object without a constructor';
}

module.exports = { checkResult, checkParent };
