'use strict';

// A pipeline as mnemonica's types: a root for the input, and for each step a flat subtype of the one
// before. Their handlers do no work. `instances.js` makes the instances from a row's log.

const { api, internals } = require('./core.js');
const { wrongArgument } = require('./messages.js');

/** @import { StagedType } from '../construction/staged.js' */

/** The type that holds, in a row's history, what `patch` gave. */
const PATCH = '(patch)';
/** The type of a failure that is no step's fault, such as a missing key. */
const RUN = '(run)';

class RowTypes {
  /** @type {StagedType[]} */
  ofSteps = [];
  #names;
  /**
   * The types of an earlier version of the pipeline, cached for the saved rows that it made.
   * @type {RowTypes | undefined}
   */
  #earlier;

  /**
   * @param {string} name
   * @param {string[]} stepNames
   */
  constructor(name, stepNames) {
    this.name = name;
    this.#names = stepNames;
    // `strictChain` is off, because a patch may come between any two steps.
    /** @type {any} */
    const collection = api.createTypesCollection({ flat: true, strictChain: false });
    this.collection = collection;
    const Root = collection.define(
      name,
      /** @this {object} */ function (/** @type {object} */ input) {
        Object.assign(this, input);
      },
    );
    this.root = new internals.StagedType(Root);
    this.patch = new internals.StagedType(Root.define(PATCH, handlerFor(PATCH)));
    this.run = new internals.StagedType(Root.define(RUN, handlerFor(RUN)));
    let parent = Root;
    for (const step of stepNames) {
      parent = parent.define(step, handlerFor(step));
      this.ofSteps.push(new internals.StagedType(parent));
    }
  }

  /**
   * Types for a history that has these steps: this pipeline's own, unless its steps have changed.
   * @param {string[]} stepNames
   * @returns {RowTypes}
   */
  matching(stepNames) {
    /** @param {RowTypes} types */
    const fit = (types) => stepNames.every((name, index) => types.#names[index] === name);
    if (fit(this)) return this;
    if (!this.#earlier || !fit(this.#earlier)) this.#earlier = new RowTypes(this.name, stepNames);
    return this.#earlier;
  }
}

/**
 * The handler is anonymous, because the prototype of a named one is checked for changes each time.
 * @param {string} name
 */
function handlerFor(name) {
  return /** @this {object} */ function () {
    void this;
    throw wrongArgument(`${name} is a pipeline's step: use one, run or resume to run it`);
  };
}

module.exports = { PATCH, RUN, RowTypes };
