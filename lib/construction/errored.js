'use strict';

// Errored instances: what a failed step throws, and what `exception()` gives.

const { errors } = require('../errors/classes.js');
const { Site, stacklessError } = require('../errors/stack.js');
const { errorProps, getProps } = require('../model/props.js');
const { ownRecordOf, recordOf, stamp } = require('../model/record.js');
const { requireRecord } = require('../reading/relatives.js');
const { describeValue } = require('../support/host.js');
const { defineHidden, isError, isObject, isPlain, readQuietly } = require('../support/values.js');
const { ANSWERED_NAMES, Facts } = require('./errored-facts.js');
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
 * @property {InstanceRecord} [attempt] of the instance that the handler was run for
 * @property {boolean} [isWatched] a hook will get its failure
 */

/**
 * @typedef {object} Circumstances
 * @property {Failure} [failure] none for `instance.exception()`
 * @property {Site | undefined} site
 * @property {unknown[] | undefined} args
 * @property {unknown} exceptionReason
 * @property {unknown[]} reasons
 * @property {unknown[]} surplus
 */

/** The blank instance of a failed step answers this with its record, even through a user's Proxy. */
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
  stamp(new Proxy(blank, BLANK_TRAPS), record);
  return (failure.errored = createErrored(record.self, thrown, {
    failure,
    site,
    args,
    exceptionReason: thrown,
    reasons: [thrown],
    surplus: [],
  }));
}

/**
 * A handler or a hook may have handed its instance out before the step failed.
 * @param {Step} step
 * @param {unknown} thrown
 */
function markFailed({ attempt }, thrown) {
  /** @type {Failure} */
  const failure = { thrown, errored: undefined, attempt };
  if (attempt) (attempt.details ??= {}).failure = failure;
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
  const { type } = requireRecord(instance);
  if (!isError(error)) throw notAnError({ instance, error, args });
  const exceptionReason = error.exceptionReason ?? {
    methodName: 'exception',
    instance,
    args,
    error,
  };
  return createErrored(instance, error, {
    site: type.tracesSteps ? new Site(exception) : undefined,
    args,
    exceptionReason,
    reasons: error.reasons ?? [exceptionReason],
    surplus: error.surplus ?? [],
  });
}

/** @param {Record<string, unknown>} facts */
function notAnError(facts) {
  const refusal = new errors.WRONG_ARGUMENTS_USED('error must be instanceof Error');
  const copy = { ...facts };
  keepBrand(refusal);
  const traps = new FactTraps(refusal, new Set(Object.keys(copy)), () => copy);
  traps.standBefore(Object.getPrototypeOf(refusal));
  errorProps.set(refusal, facts);
  return refusal;
}

/**
 * Makes an object that is both an error of the class of `thrown` and an instance like `subject`.
 * Neither of them is changed.
 *
 * Only one of the two can be its real prototype chain. That has to be the error's, because
 * `instanceof TypeError` cannot be patched. Its own properties are the error's too, so that
 * software which knows nothing of instances sees that error and no more.
 * @param {AnyObject} subject
 * @param {unknown} thrown
 * @param {Circumstances} circumstances
 */
function createErrored(subject, thrown, circumstances) {
  const { failure, site, args, exceptionReason, reasons, surplus } = circumstances;
  const errored = stacklessError();
  // Deleting also makes it a dictionary. Otherwise V8 would forget the tag that `keepBrand` sets.
  delete errored.stack;
  const record = requireRecord(subject).copy();
  record.details = { subject, failure };
  stamp(errored, record);
  keepBrand(errored);

  const error = isError(thrown) ? thrown : asError(thrown);
  const stack = new ErroredStack(error, record.type, failure ? 'creation' : 'lifecycle', site);
  const props = {
    args,
    exceptionReason,
    reasons,
    surplus,
    originalError: thrown,
    instance: subject,
  };
  Object.assign(/** @type {AnyObject} */ (getProps(errored)), props);

  stack.attachTo(errored);
  for (const key of Reflect.ownKeys(error))
    if (!ANSWERED_NAMES.has(key)) copyProperty(error, errored, key);
  // `structuredClone` copies only an own `message`, and a DOMException has none.
  if (!Object.hasOwn(errored, 'message'))
    defineHidden(errored, 'message', readQuietly(error, 'message'));
  const traps = new ErroredTraps(record, () => new Facts(record, stack, props), error);
  traps.standBefore(Object.getPrototypeOf(error));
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
