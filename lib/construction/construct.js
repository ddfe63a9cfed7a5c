'use strict';

const { errors } = require('../errors/classes.js');
const { Site } = require('../errors/stack.js');
const { InstanceRecord } = require('../model/record.js');
const { POST_CREATION, PRE_CREATION, activePhasesOf, hasHooks } = require('../registry/hooks.js');
const { isPromise } = require('../support/host.js');
const { isObject } = require('../support/values.js');
const { checkParent, checkResult } = require('./checks.js');
const { blocked, fail, failWithThrown, notify } = require('./lifecycle.js');
const { chainablePromises } = require('./promise.js');

/** @import { Parent } from '../model/record.js' */
/** @import { MergePlan } from '../native/runtime.js' */
/** @import { Type } from '../registry/type.js' */
/** @import { Step } from './errored.js' */

/**
 * How a construction differs from a plain `new`.
 * @typedef {object} Occasion
 * @property {boolean} [isDeferred] it was chained on a promise, as in `new Async().Sub()`
 * @property {Site} [site] where a deferred step was called
 * @property {Function} [subclass] a class that extends the type, and whose `super()` this is
 * @property {MergePlan} [plan] set if it is a merge or a fork
 * @property {(record: InstanceRecord) => any} [run] runs the handler in the builder's place, to guard
 *   a retry. The step counts as watched
 */

/** @type {Occasion} */
const ORDINARY = {};

/** The phases whose hooks run for a step that succeeds. */
const WATCHING_PHASES = (1 << PRE_CREATION) | (1 << POST_CREATION);

/** Enough to get past the library's own frames. */
const FRAMES_TO_CALLER = 3;

const chainable = chainablePromises((type, parent, args, site) =>
  construct(type, type.builder.parentFor(parent), args, { isDeferred: true, site }),
);

/**
 * Makes an instance of `type` on `parent`, or a promise of one.
 * @param {Type} type
 * @param {Parent} parent
 * @param {unknown[]} args
 * @param {Occasion} [occasion]
 * @returns {any}
 */
function construct(type, parent, args, occasion = ORDINARY) {
  const { builder, options } = type;
  const { isDeferred, site, subclass, plan, run } = occasion;
  if (parent.isErrored && options.blockErrors)
    throw blocked({ type, parent, args }, here(type, site));
  const isWatched = (activePhasesOf(type) & WATCHING_PHASES) !== 0 || run !== undefined;
  if (!(parent instanceof InstanceRecord))
    parent = isWatched || options.isolatePrototypes ? parent.another() : parent.common;
  if (isWatched && hasHooks(type, PRE_CREATION)) {
    const errored = notify(PRE_CREATION, { type, parent, args });
    if (errored !== undefined) return errored;
  }

  const record = builder.begin(parent, args, isWatched, subclass);
  if (options.submitStack) record.details = { site: here(type, site), isDeferred };
  if (plan) (record.details ??= {}).plan = plan;

  let result;
  try {
    result = run ? run(record) : builder.run(record);
  } catch (thrown) {
    return failWithThrown(stepOf(record), thrown, here(type, site));
  }
  return conclude(record, result, site, isDeferred);
}

/** @type {(record: InstanceRecord, result: any, site?: Site, isDeferred?: boolean) => unknown} */
function conclude(record, result, site, isDeferred) {
  if (result === record.self || !isPromise(result)) return finish(record, result, site, false);
  if (isDeferred) return finishLater(record, result, site);
  const origin = record.details?.site ?? here(record.type, undefined, FRAMES_TO_CALLER);
  return chainable(finishLater(record, result, origin), record.type);
}

/**
 * @param {InstanceRecord} record
 * @param {Promise<unknown>} promise
 * @param {Site | undefined} site
 */
function finishLater(record, promise, site) {
  const { type } = record;
  if (record.details) record.details.isDeferred = true;
  return promise.then(
    (result) => {
      if (isObject(result)) return finish(record, result, site, true);
      // If a class has never used `this`, we have had no chance to see the instance.
      if (!type.options.awaitReturn && !record.details?.hasLookalikes)
        return record.self && finish(record, record.self, site, true);
      const fault = `should inherit from ${type.name}: seems async ${type.name} has no return statement`;
      return fail(stepOf(record), new errors.WRONG_MODIFICATION_PATTERN(fault), site);
    },
    (thrown) => failWithThrown(stepOf(record), thrown, site, true),
  );
}

/**
 * @param {InstanceRecord} record
 * @param {object} instance
 * @param {Site | undefined} site
 * @param {boolean} isAsync
 */
function finish(record, instance, site, isAsync) {
  const fault = checkResult(record, instance, isAsync) ?? checkParent(record);
  if (fault !== undefined)
    return fail(
      stepOf(record),
      new errors.WRONG_MODIFICATION_PATTERN(fault),
      here(record.type, site),
    );
  if (!hasHooks(record.type, POST_CREATION)) return instance;
  return notify(POST_CREATION, stepOf(record), instance) ?? instance;
}

/**
 * @param {InstanceRecord} record
 * @returns {Step}
 */
function stepOf(record) {
  const { type, parent, args = [] } = record;
  return { type, parent, args, handlerRecord: record };
}

/**
 * Where the current construction was called. Capturing a stack is slow, so do it only on demand.
 * @param {Type} type
 * @param {Site | undefined} known
 * @param {number} [frames]
 */
function here(type, known, frames) {
  return known ?? (type.tracesSteps ? new Site(construct, frames) : undefined);
}

module.exports = { construct };
