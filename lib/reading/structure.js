'use strict';

const { askCore } = require('../errors/classes.js');
const { ownRecordOf } = require('../instance/record.js');
const native = require('../native/runtime.js');
const { defineHidden, isObject, putField } = require('../support/values.js');

/** @import { AnyObject } from '../support/values.js' */

/**
 * An errored instance has the prototypes of its error; its steps are those of its subject.
 * @param {any} value
 */
function inChain(value) {
  return (isObject(value) && ownRecordOf(value)?.details?.subject) || value;
}

/** @param {object} object */
function prototypeOf(object) {
  return Object.getPrototypeOf(inChain(object));
}

/**
 * A field named `constructor` does not rename an instance.
 * @param {any} object
 * @returns {string}
 */
function nameOf(object) {
  const name = (ownRecordOf(object)?.layers.target ?? object.constructor)?.name;
  return typeof name === 'string' ? name : '';
}

/**
 * One step of a chain, taken apart.
 * @param {any} self
 */
function parse(self) {
  const subject = isObject(self) ? inChain(self) : undefined;
  const proto = subject && Object.getPrototypeOf(subject);
  const parent = proto && Object.getPrototypeOf(proto);
  const name = subject && nameOf(subject);
  askCore(() => native.parseStep(name, proto && nameOf(proto), parent && nameOf(parent)));
  const parsed = { name, props: ownFields(subject), self, proto, joint: ownFields(proto), parent };
  defineHidden(parsed, 'constructor', proto?.constructor);
  return parsed;
}

/**
 * Several times faster than a spread, on objects that are prototypes or dictionaries.
 * @param {AnyObject | null} object
 */
function ownFields(object) {
  const fields = {};
  if (object !== null) for (const key of Object.keys(object)) putField(fields, key, object[key]);
  return fields;
}

/**
 * The constructors' names along the prototype chain: in order, or as the keys of an object.
 * @param {unknown} instance
 * @param {boolean} [asSequence]
 * @returns {string[] | AnyObject}
 */
function collectConstructors(instance, asSequence = false) {
  const hasChain = typeof instance === 'object' && instance !== null;
  const names = hasChain
    ? Array.from(askCore(() => native.constructorNames(instance, prototypeOf, nameOf)))
    : [];
  return asSequence ? names : Object.fromEntries(names.map((name) => [name, true]));
}

module.exports = { parse, collectConstructors };
