'use strict';

const { describe, wrongArgument } = require('./messages.js');
const { checkName } = require('./options.js');
const { Plan } = require('./plan.js');
const { RowTypes } = require('./types.js');

/** @import { PipelineOptions } from '../../entries/pipeline.js' */
/** @import { Limit } from './gates/limit.js' */

/**
 * The options of any kind of step, after they were checked.
 * @typedef {object} AnyStepOptions
 * @property {string | number} [version]
 * @property {boolean} [checkpoint]
 * @property {PropertyKey[]} [reads]
 * @property {PropertyKey[]} [drop]
 * @property {(row: object) => unknown} [when]
 * @property {Limit | Limit[]} [limit]
 * @property {number} [attempts]
 * @property {number | ((attempt: number, error: unknown) => number)} [backoff]
 * @property {(error: unknown) => unknown} [retryIf]
 * @property {number} [timeout]
 * @property {number} [size]
 * @property {(row: object) => number} [weight]
 * @property {number} [wait]
 * @property {(error: unknown) => unknown} [splitIf]
 * @property {string} [into]
 * @property {(input: unknown, index: number) => unknown} [key]
 */

/**
 * @typedef {object} StepDefinition
 * @property {'step' | 'filter' | 'batch' | 'each' | 'patch'} kind
 * @property {string} name
 * @property {Function} fn
 * @property {AnyStepOptions} options
 * @property {Definition} [child]
 */

/** What a pipeline consists of. It never changes. */
class Definition {
  /** @type {RowTypes | undefined} */
  #types;
  /** @type {Plan | undefined} */
  #plan;

  /**
   * @param {string} name
   * @param {StepDefinition[]} steps
   * @param {PipelineOptions} options
   */
  constructor(name, steps, options) {
    checkName('a pipeline', name);
    this.name = name;
    this.steps = steps;
    this.options = options;
  }

  /** Made on first use, since most definitions are only the start of a longer one. */
  get types() {
    const names = () => this.steps.map(({ name }) => name);
    return (this.#types ??= new RowTypes(this.name, names()));
  }

  /** @returns {Plan} */
  get plan() {
    return (this.#plan ??= new Plan(this));
  }

  /**
   * This definition with one more step.
   * @param {StepDefinition} step
   */
  with(step) {
    const { name, fn } = step;
    checkName('a step', name);
    if (this.steps.some((it) => it.name === name))
      throw wrongArgument(`${this.name} already has a step ${name}`);
    if (typeof fn !== 'function')
      throw wrongArgument(`the step ${name} should be a function, and is ${describe(fn)}`);
    return new Definition(this.name, [...this.steps, step], this.options);
  }
}

module.exports = { Definition };
