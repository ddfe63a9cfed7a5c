'use strict';

const { utils } = require('../../index.js');
const { checkName, describe, refusal } = require('./options.js');
const { RowTypes } = require('./row-types.js');

/** @import { PipelineOptions, StepOptions } from '../../entries/pipeline.js' */
/** @typedef {StepOptions<string> & { name: string, fn: Function }} Step */

/** What a pipeline consists of. It never changes. */
class Definition {
  /** @type {RowTypes | undefined} */
  #types;

  /**
   * @param {string} name
   * @param {Step[]} steps
   * @param {PipelineOptions} options
   */
  constructor(name, steps, options) {
    checkName('a pipeline', name);
    this.name = name;
    this.steps = steps;
    this.options = options;
    /** Saved with a row, so that a later version of the pipeline can tell what has changed. */
    this.outline = JSON.stringify(
      steps.map((step) => ({ name: step.name, checkpoint: step.checkpoint ?? false })),
    );
  }

  /** Made on first use, since most definitions are only the start of a longer one. */
  get types() {
    return (this.#types ??= new RowTypes(this.name, this.steps));
  }

  /**
   * This definition with one more step.
   * @param {string} name
   * @param {Function} fn
   * @param {StepOptions<string>} options
   */
  with(name, fn, options) {
    checkName('a step', name);
    if (this.indexOf(name) >= 0) throw refusal(`${this.name} already has a step ${name}`);
    if (typeof fn !== 'function')
      throw refusal(`the step ${name} should be a function, and is ${describe(fn)}`);
    return new Definition(this.name, [...this.steps, { ...options, name, fn }], this.options);
  }

  /** @param {string} name */
  indexOf(name) {
    return this.steps.findIndex((step) => step.name === name);
  }

  /** @param {object} row or a failure */
  snapshotOf(row) {
    const { codecs, omit } = this.options;
    return utils.snapshot(row, { codecs, omit, lossy: true });
  }

  /**
   * @param {unknown} snapshot
   * @returns {any} a row or a failure
   */
  restore(snapshot, { collection } = this.types) {
    return utils.restore(snapshot, collection, { codecs: this.options.codecs });
  }
}

module.exports = { Definition };
