'use strict';

const { errors } = require('../errors/classes.js');
const { Site, cleanStack, traced } = require('../errors/stack.js');
const { isBuiltIn, sourceOf } = require('../support/functions.js');
const { describeValue } = require('../support/host.js');
const { extract } = require('../reading/fields.js');
const { requireRecord } = require('../reading/relatives.js');
const { parse } = require('../reading/structure.js');
const { defineHidden, isError } = require('../support/values.js');
const { INTERNAL_NAMES, errorProps, setProps } = require('../instance/props.js');
const { recordOf, stamp } = require('../instance/record.js');
const { subtypeOf } = require('../instance/subtypes.js');

/** @import { InstanceRecord } from '../instance/record.js' */
/** @import { AnyObject } from '../support/values.js' */

/**
 * @typedef {object} Circumstances
 * @property {'creation' | 'lifecycle'} event a failed construction, or `instance.exception()`
 * @property {Site} site
 * @property {unknown[]} args
 * @property {unknown} exceptionReason
 * @property {unknown[]} reasons
 * @property {unknown[]} surplus
 */

/**
 * Makes an object that is both an error of the class of `thrown` and an instance like `subject`.
 * Neither of them is changed.
 *
 * Only one of the two can be its real prototype chain. That has to be the error's, because
 * `instanceof TypeError` cannot be patched; the subject's fields are read through a Proxy.
 * @param {AnyObject} subject
 * @param {unknown} thrown
 * @param {Circumstances} circumstances
 */
function createErrored(subject, thrown, { event, site, ...details }) {
  const record = /** @type {InstanceRecord} */ (recordOf(subject)).copy();
  const { type, layers } = record;
  const error = isError(thrown) ? thrown : undefined;
  const errored = /** @type {Error & AnyObject} */ (new Error());
  record.details = { subject, isFailure: event === 'creation' };
  stamp(errored, record);
  Object.setPrototypeOf(errored, bridge(record, subject, error));

  const message = error ? error.message : describe(thrown);
  const BaseStack = typeof error?.stack === 'string' ? error.stack : `Thrown: ${message}`;
  const stack = [
    traced(event, type.name, site),
    `<-- with the following error -->\n${cleanStack(BaseStack)}\n`,
    `<-- of constructor definitions stack -->\n${type.definitionTrace}\n`,
  ].join('\n');
  const facts = { ...details, originalError: thrown, instance: subject };
  /** @param {unknown} receiver the errored instance, or a child that was built on it */
  const subjectFor = (receiver) =>
    receiver === errored || !recordOf(receiver) ? subject : receiver;
  const own = {
    ...facts,
    constructor: layers.target,
    name: error?.name ?? 'Error',
    message,
    BaseStack,
    stack,
    extract() {
      return extract(subjectFor(this));
    },
    parse() {
      return parse(subjectFor(this));
    },
  };
  if (error) copyOwnProperties(error, errored, own);
  // From Node 22 on `stack` is an accessor, which is removed so that ours is plain data.
  delete errored.stack;
  for (const [key, value] of Object.entries(own)) defineHidden(errored, key, value);
  setProps(errored, facts);
  return errored;
}

/**
 * Wraps an error so that it is also an instance of the type of `instance`, and reads its fields.
 * @param {any} instance
 * @param {unknown} error
 * @param {unknown[]} args
 */
function exception(instance, error, args) {
  requireRecord(instance);
  if (!isError(error)) throw notAnError({ instance, error, args });
  const exceptionReason = error.exceptionReason ?? {
    methodName: 'exception',
    instance,
    args,
    error,
  };
  return createErrored(instance, error, {
    event: 'lifecycle',
    site: new Site(exception),
    args,
    exceptionReason,
    reasons: error.reasons ?? [exceptionReason],
    surplus: error.surplus ?? [],
  });
}

/** @param {Record<string, unknown>} facts */
function notAnError(facts) {
  const refusal = new errors.WRONG_ARGUMENTS_USED('error must be instanceof Error');
  for (const [key, value] of Object.entries(facts)) defineHidden(refusal, key, value);
  errorProps.set(refusal, facts);
  return refusal;
}

/**
 * The prototype of an errored instance: the error's class first, then the subject.
 * @param {InstanceRecord} record
 * @param {AnyObject} subject
 * @param {Error | undefined} error
 */
function bridge(record, subject, error) {
  const target = Object.create(error ? Object.getPrototypeOf(error) : Error.prototype);
  /** @param {string | symbol} key */
  const needsReceiver = (key) =>
    typeof key === 'string' &&
    (INTERNAL_NAMES.includes(key) || subtypeOf(record, key) !== undefined);
  return new Proxy(target, {
    get(_, key, receiver) {
      if (key in target) return readFromError(target, key, error, receiver);
      // A getter may read private fields, so it runs on the object that has them.
      return Reflect.get(
        subject,
        key,
        receiver !== record.self || needsReceiver(key) ? receiver : subject,
      );
    },
    has: (_, key) => key in target || key in subject,
    ownKeys() {
      const keys = [];
      for (const key in subject) keys.push(key);
      return keys;
    },
    getOwnPropertyDescriptor(_, key) {
      if (key === 'constructor' || key in target || !isEnumerableIn(subject, key)) return undefined;
      return { get: () => subject[key], enumerable: true, configurable: true };
    },
  });
}

/**
 * A member of the error's class. One that needs private state runs on the error, which has it.
 * @param {object} prototype
 * @param {string | symbol} key
 * @param {Error | undefined} error
 * @param {unknown} receiver
 */
function readFromError(prototype, key, error, receiver) {
  let value;
  try {
    value = Reflect.get(prototype, key, receiver);
  } catch {
    value = Reflect.get(prototype, key, error);
  }
  if (typeof value !== 'function' || key in Object.prototype) return value;
  return isBuiltIn(value) || /\.#/.test(sourceOf(value)) ? value.bind(error) : value;
}

/**
 * @param {object} object
 * @param {PropertyKey} key
 */
function isEnumerableIn(object, key) {
  for (let link = object; link !== null; link = Object.getPrototypeOf(link)) {
    const descriptor = Object.getOwnPropertyDescriptor(link, key);
    if (descriptor) return descriptor.enumerable;
  }
  return false;
}

/**
 * @param {AnyObject} error
 * @param {object} errored
 * @param {object} except
 */
function copyOwnProperties(error, errored, except) {
  for (const key of Reflect.ownKeys(error)) {
    if (Object.hasOwn(except, key)) continue;
    const { get, value, enumerable } = /** @type {PropertyDescriptor} */ (
      Object.getOwnPropertyDescriptor(error, key)
    );
    const content = get ? { get: () => error[key] } : { value, writable: true };
    Object.defineProperty(errored, key, { ...content, enumerable, configurable: true });
  }
}

/** @param {unknown} thrown */
function describe(thrown) {
  return typeof thrown === 'string' ? thrown : describeValue(thrown);
}

module.exports = { createErrored, exception };
