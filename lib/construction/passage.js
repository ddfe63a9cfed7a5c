'use strict';

// When a construction fails inside a chained handler, the same failure object passes through the
// outer step. But the work that was lost is the outer step's, so we remember the outermost step
// that it passed through, for `snapshot` and `retry`.

const { getProps } = require('../model/props.js');
const { recordOf } = require('../model/record.js');
const { erroredStep, takeOver } = require('./errored.js');

/** @import { Failure } from '../model/record.js' */
/** @import { Step } from './errored.js' */

/**
 * The last step that a failure has passed through.
 * @typedef {object} Passage
 * @property {Step} step
 * @property {number} time
 * @property {boolean} isAsync
 * @property {boolean} isUnseen true until the next microtask. A step that fails before then is a
 *   sibling, not a caller
 * @property {boolean} isAmbiguous the same failure has also ended a sibling of this step
 * @property {Error} [errored] this step's own failure, which `outermostFailure` makes on demand
 */

/** @type {WeakMap<Failure, Passage>} */
const passages = new WeakMap();

/**
 * @param {Failure} failure
 * @param {Step} step
 * @param {boolean} isAsync
 */
function notePassage(failure, step, isAsync) {
  const last = passages.get(failure);
  const isAmbiguous = last !== undefined && (last.isAmbiguous || isBeside(step, isAsync, last));
  const passage = { step, time: Date.now(), isAsync, isUnseen: isAsync, isAmbiguous };
  if (isAsync) Promise.resolve().then(() => (passage.isUnseen = false));
  passages.set(failure, passage);
}

/**
 * Whether `step` may be running next to the last one, as two rows that await one promise do, rather
 * than enclosing it.
 * @param {Step} step
 * @param {boolean} isAsync
 * @param {Passage} last
 */
function isBeside({ type, handlerRecord }, isAsync, last) {
  if (last.isUnseen || (handlerRecord?.timestamp ?? 0) > last.time) return true;
  return last.isAsync && (!isAsync || type === last.step.type);
}

/**
 * If `value` is a failure that has passed through outer steps, makes the failure of the outermost
 * one. Returns any other value as it is.
 * @param {any} value
 */
function outermostFailure(value) {
  const record = recordOf(value);
  const failure = record?.details?.subject && record.details.failure;
  const passage = failure && passages.get(failure);
  if (!passage) return value;
  const errored = (passage.errored ??= erroredStep(
    passage.step,
    failure.thrown,
    undefined,
    record.timestamp,
  ));
  takeOver(errored, value);
  Object.defineProperty(errored, 'stack', { value: value.stack, writable: true });
  const props = /** @type {object} */ (getProps(errored));
  Object.assign(props, { ...getProps(value), ...props });
  const own = recordOf(errored)?.details?.failure;
  if (own) own.isAmbiguous = passage.isAmbiguous;
  return errored;
}

module.exports = { notePassage, outermostFailure };
