'use strict';

// What the language cannot tell about a value, and so is asked of Node.

const { inspect, types } = require('node:util');

const { isBoxedPrimitive, isNativeError, isPromise, isProxy, isRegExp } = types;

/**
 * A short text for any value, made without running its own `inspect` method.
 * @param {unknown} value
 */
function describeValue(value) {
  return inspect(value, { depth: 1, customInspect: false });
}

module.exports = { describeValue, isBoxedPrimitive, isNativeError, isPromise, isProxy, isRegExp };
