'use strict';

// A pipeline as mnemonica's types: a root for the input, and for each step a flat subtype of the
// one before. A step's function runs inside its type's handler, on a fresh copy of the row. So
// hooks surround it, what it throws becomes a failure, and a failed attempt leaves nothing behind.

const { createTypesCollection, utils } = require('../../index.js');
const { describe, refusal } = require('./options.js');

/** @import { Attempt } from './attempt.js' */
/** @import { Step } from './definition.js' */
/** @typedef {Record<PropertyKey, unknown>} Row */

/** The type that holds, in a row's history, what `patch` gave. */
const PATCH = '(patch)';
/** The type of a failure that is no step's fault, such as a missing key. */
const RUN = '(run)';

/**
 * Passes the attempt to the next handler. As an argument it would stay in the row's history, and so
 * would `env`.
 * @type {Attempt | undefined}
 */
let nextAttempt;

class RowTypes {
  #Root;
  #Patch;
  #Run;
  /** @type {Function[]} */
  #ofSteps = [];

  /**
   * @param {string} name
   * @param {Pick<Step, 'name' | 'drop'>[]} steps
   */
  constructor(name, steps) {
    // Not strict, because a patch may come between any two steps.
    /** @type {any} */
    const collection = createTypesCollection({ flat: true, strictChain: false });
    this.collection = collection;
    this.#Root = collection.define(
      name,
      /** @this {Row} */ function (/** @type {object} */ input) {
        Object.assign(this, input);
      },
    );
    this.#Patch = this.#Root.define(PATCH, handlerOf({ name: PATCH }));
    this.#Run = this.#Root.define(RUN, function (/** @type {unknown} */ error) {
      throw error;
    });
    let parent = this.#Root;
    for (const step of steps) {
      parent = parent.define(step.name, handlerOf(step));
      this.#ofSteps.push(parent);
    }
  }

  /**
   * The first instance of a row, or a failure.
   * @param {unknown} input
   * @returns {Row}
   */
  rootOf(input) {
    if (Object.prototype.toString.call(input) !== '[object Object]') {
      const error = new TypeError(`a row should be an object of fields, and is ${describe(input)}`);
      return this.failureOn(this.rootOf({ input }), error);
    }
    try {
      return new this.#Root(input);
    } catch (thrown) {
      return asFailure(thrown);
    }
  }

  /**
   * Runs a step. Gives the next instance or, if the attempt says that it is async, a promise.
   * @param {number | typeof PATCH} index
   * @param {Row} row
   * @param {Attempt} attempt
   */
  runStep(index, row, attempt) {
    // A hook may run another pipeline before our handler starts.
    const outer = nextAttempt;
    nextAttempt = attempt;
    try {
      return Reflect.apply(index === PATCH ? this.#Patch : this.#ofSteps[index], row, []);
    } finally {
      nextAttempt = outer;
    }
  }

  /**
   * A failure that has the fields and the history of `row`.
   * @param {Row} row
   * @param {unknown} error
   * @returns {Row}
   */
  failureOn(row, error) {
    try {
      return utils.isFailure(row) ? row : Reflect.apply(this.#Run, row, [error]);
    } catch (thrown) {
      return asFailure(thrown);
    }
  }
}

/** @param {Pick<Step, 'name' | 'drop'>} step */
function handlerOf({ name, drop = [] }) {
  /** @type {(row: Row, attempt: Attempt) => Row | Promise<Row>} */
  function run(row, attempt) {
    const result = attempt.call(row);
    return attempt.isAsync ? awaitResult(row, result, attempt) : apply(row, result, attempt);
  }

  /** @type {(row: Row, promise: unknown, attempt: Attempt) => Promise<Row>} */
  const awaitResult = async (row, promise, attempt) => apply(row, await promise, attempt);

  /** @type {(row: Row, result: unknown, attempt: Attempt) => Row} */
  function apply(row, result, attempt) {
    if (result !== undefined && result !== row) {
      if (!isPlain(result)) {
        attempt.mayBeRepeated = false;
        throw new TypeError(
          `the step ${name} should return a plain object of fields, or nothing, and returned ${describe(result)}`,
        );
      }
      Object.assign(row, result);
    }
    for (const field of drop) delete row[field];
    return row;
  }

  // Name these two functions after the step, so that its name shows in stack traces.
  for (const frame of [run, awaitResult]) Object.defineProperty(frame, 'name', { value: name });

  // Keep the handler anonymous: the prototype of a named one is checked for changes at every step.
  return /** @this {Row} */ function () {
    const attempt = nextAttempt;
    nextAttempt = undefined;
    if (!attempt) throw refusal(`${name} is a pipeline's step: use one, run or resume to run it`);
    // A restored row may lack omitted values, which must not be read as `undefined`.
    return attempt.isOnRestored
      ? utils.guarded(this, () => run(this, attempt))
      : run(this, attempt);
  };
}

/**
 * Copying the fields of anything else, such as a Map or an ORM's entity, would lose data.
 * @param {unknown} value
 */
function isPlain(value) {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || !prototype || !Object.getPrototypeOf(prototype);
}

/**
 * An error from a hook is not the row's failure, so it is rethrown to the caller.
 * @param {any} thrown
 * @returns {Row}
 */
function asFailure(thrown) {
  if (!utils.isFailure(thrown)) throw thrown;
  return /** @type {any} */ (thrown);
}

module.exports = { PATCH, RUN, RowTypes, asFailure };
