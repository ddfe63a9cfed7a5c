'use strict';

// Errored instances: what a failed step throws, and what `exception()` gives.

const { errors } = require('../errors/classes.js');
const { Site, stacklessError } = require('../errors/stack.js');
const { errorProps } = require('../model/props.js');
const { ownRecordOf, recordOf, stamp } = require('../model/record.js');
const { requireRecord } = require('../reading/relatives.js');
const { describeValue } = require('../support/host.js');
const { defineHidden, isError, isObject, isPlain, readQuietly } = require('../support/values.js');
const { ANSWERED_NAMES } = require('./errored-facts.js');
const { ErroredTraps, FactTraps } = require('./errored-prototype.js');
const { ErroredStack } = require('./errored-stack.js');

/** @import { Failure, InstanceRecord, Parent } from '../model/record.js' */
/** @import { Type } from '../registry/type.js' */
/** @import { AnyObject } from '../support/values.js' */

/**
 * @typedef {object} Step
 * @property {Type} type
 * @property {Parent} parent
 * @property {unknown[] | undefined} args `undefined` if they are not known
 * @property {InstanceRecord} [handlerRecord] of the instance that the handler was run for
 * @property {boolean} [isWatched] a `creationError` hook will get its failure
 */

/**
 * Reading this key from a failed step's blank instance gives its record, even through a user's
 * Proxy.
 */
const FAILED_RECORD = Symbol('failed record');

/**
 * A type's getters may throw on a failed step, which never got the fields that they expect.
 * @type {ProxyHandler<object>}
 */
const BLANK_TRAPS = {
  get: (blank, key, receiver) =>
    key === FAILED_RECORD ? recordOf(blank) : readQuietly(blank, key, receiver),
};

/**
 * The errored instance of a step. No handler or hook is run.
 * @param {Step} step
 * @param {unknown} thrown
 * @param {Site} [site] where the step was asked for; a flat type has no use for it
 * @param {number} [timestamp]
 */
function erroredStep(step, thrown, site, timestamp = Date.now()) {
  const { type, parent, args } = step;
  const failure = markFailed(step, thrown);
  // Use a blank instance, so that fields the handler set before it threw do not show on the error.
  const blank = type.builder.createBlank(parent, args, timestamp, step.isWatched);
  const record = requireRecord(blank);
  record.details = { failure };
  const facts = {
    args,
    exceptionReason: thrown,
    reasons: [thrown],
    surplus: [],
    originalError: thrown,
    instance: stamp(new Proxy(blank, BLANK_TRAPS), record),
  };
  return (failure.errored = createErrored(record, facts, site, failure));
}

/**
 * Marks the handler's own instance as failed too, since the handler or a hook may have passed it on
 * before the step failed.
 * @param {Step} step
 * @param {unknown} thrown
 */
function markFailed({ handlerRecord }, thrown) {
  /** @type {Failure} */
  const failure = { thrown, errored: undefined, handlerRecord };
  if (handlerRecord) (handlerRecord.details ??= {}).failure = failure;
  return failure;
}

/**
 * Whether `value` is what a failed step threw, or what `restore` made of that.
 * @param {unknown} value
 */
function isFailure(value) {
  return isObject(value) && ownRecordOf(value)?.details?.failure?.errored === value;
}

/**
 * Copies to a step's failure the properties that were added to the failure of a nested
 * construction.
 * @param {AnyObject} errored
 * @param {AnyObject} inner
 */
function takeOver(errored, inner) {
  for (const key of Reflect.ownKeys(inner))
    if (!ANSWERED_NAMES.has(key)) copyProperty(inner, errored, key);
}

/**
 * Wraps an error so that it is also an instance of the type of `instance`, and reads its fields.
 * @param {any} instance
 * @param {unknown} error
 * @param {unknown[]} args
 */
function exception(instance, error, args) {
  const record = requireRecord(instance);
  if (!isError(error)) throw notAnError({ instance, error, args });
  const exceptionReason = error.exceptionReason ?? {
    methodName: 'exception',
    instance,
    args,
    error,
  };
  const facts = {
    args,
    exceptionReason,
    reasons: error.reasons ?? [exceptionReason],
    surplus: error.surplus ?? [],
    originalError: error,
    instance,
  };
  return createErrored(record, facts, record.type.tracesSteps ? new Site(exception) : undefined);
}

/** @param {Record<string, unknown>} facts */
function notAnError(facts) {
  const error = new errors.WRONG_ARGUMENTS_USED('error must be instanceof Error');
  keepBrand(error);
  const traps = new FactTraps(error, new Set(Object.keys(facts)), { ...facts });
  traps.standBefore(Object.getPrototypeOf(error));
  errorProps.set(error, facts);
  return error;
}

/**
 * Makes an object that is both an error of the class of `facts.originalError` and an instance like
 * `facts.instance`, its subject. Neither of them is changed.
 *
 * Only one of the two can be its real prototype chain. That has to be the error's, because
 * `instanceof TypeError` cannot be patched. Its own properties are the error's too, so that
 * software which knows nothing of instances sees that error and no more.
 * @param {InstanceRecord} ofSubject
 * @param {AnyObject} facts a value for each of `FACT_NAMES`
 * @param {Site | undefined} site
 * @param {Failure} [failure] none for `instance.exception()`
 */
function createErrored(ofSubject, facts, site, failure) {
  const { originalError: thrown, instance: subject } = facts;
  const record = ofSubject.copy();
  record.details = { subject, failure, facts };
  const errored = stamp(stacklessError(), record);
  // The `delete` also puts the object in dictionary mode, without which `keepBrand` has no effect.
  delete errored.stack;
  keepBrand(errored);

  const error = isError(thrown) ? thrown : asError(thrown);
  const stack = new ErroredStack(error, record.type, failure ? 'creation' : 'lifecycle', site);
  stack.attachTo(errored);
  for (const key of Reflect.ownKeys(error))
    if (!ANSWERED_NAMES.has(key)) copyProperty(error, errored, key);
  // `structuredClone` copies only an own `message`, and a DOMException has none.
  if (!Object.hasOwn(errored, 'message'))
    defineHidden(errored, 'message', readQuietly(error, 'message'));
  new ErroredTraps(record, stack, error).standBefore(Object.getPrototypeOf(error));
  return errored;
}

/**
 * Chai, Koa and others recognise an error by `[object Error]`. Node 20 says `[object Object]` if it
 * meets a Proxy while looking for a tag, unless the object itself has had a tag at some time.
 * @param {AnyObject} errored
 */
function keepBrand(errored) {
  errored[Symbol.toStringTag] = undefined;
  delete errored[Symbol.toStringTag];
}

/**
 * Makes an error for a thrown value that is not one. It copies the fields of a plain object, since
 * HTTP frameworks accept `{ statusCode, message }` as an error.
 * @param {unknown} thrown
 */
function asError(thrown) {
  const error = stacklessError();
  delete error.stack;
  try {
    if (isPlain(thrown)) for (const key of Object.keys(thrown)) copyProperty(thrown, error, key);
  } catch {
    // A Proxy may refuse to be looked at.
  }
  if (!Object.hasOwn(error, 'message') || typeof error.message !== 'string')
    defineHidden(error, 'message', typeof thrown === 'string' ? thrown : describeValue(thrown));
  return error;
}

/**
 * An accessor is forwarded to the source, because it may need the source's private state.
 * @param {AnyObject} source
 * @param {object} copy
 * @param {PropertyKey} key
 */
function copyProperty(source, copy, key) {
  const descriptor = /** @type {PropertyDescriptor} */ (
    Object.getOwnPropertyDescriptor(source, key)
  );
  if (descriptor.get) descriptor.get = () => readQuietly(source, key);
  if (descriptor.set) descriptor.set = (value) => (source[key] = value);
  if (descriptor.writable === false) descriptor.writable = true;
  descriptor.configurable = true;
  Object.defineProperty(copy, key, descriptor);
}

module.exports = {
  FAILED_RECORD,
  erroredStep,
  exception,
  isFailure,
  markFailed,
  takeOver,
};
