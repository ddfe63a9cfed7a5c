'use strict';

// What must hold once a handler has run. Each check gives the fault that it found, if any.

const { MNEMONICA } = require('../support/constants.js');
const { isObject } = require('../support/values.js');
const { hasStepOf } = require('../instance/instance-of.js');
const { ownRecordOf, recordOf, stamp } = require('../instance/record.js');

/** @import { InstanceRecord } from '../instance/record.js' */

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
  const { layers, type } = record;
  const found = recordOf(result);
  if (found?.layers === layers && ownRecordOf(result) === undefined) stamp(result, record);
  if (hasStepOf(found, type)) return undefined;
  if (found === undefined && !isAsync) return NOT_AN_INSTANCE;
  return `should inherit from ${type.name} but got ${found?.type.name ?? constructorNameOf(result)}`;
}

/**
 * Under `strictChain` a subtype needs a parent that is, and still looks like, an instance of its
 * parent type.
 * @param {InstanceRecord} record
 */
function checkParent({ type, previous }) {
  const expected = type.parent;
  if (expected === undefined || !type.options.strictChain) return undefined;
  /** @param {string} actual */
  const madeOn = (actual) => `should inherit from ${expected.name} but made on ${actual}`;
  if (previous === undefined) return madeOn(MNEMONICA);

  const { layers, self } = previous;
  if (previous.type !== expected)
    return madeOn(
      previous.type.name === expected.name ? `another ${expected.name}` : previous.type.name,
    );
  if (Object.getPrototypeOf(self) !== layers.layer && !isObject(self.constructor))
    return 'should inherit from some instance';
  const { name } = layers.target;
  return name === expected.name ? undefined : madeOn(name);
}

/** @param {any} object */
function constructorNameOf(object) {
  return object.constructor?.name ?? 'an object without a constructor';
}

module.exports = { checkResult, checkParent };
