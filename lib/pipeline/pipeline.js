'use strict';

// The object that users hold. To read this folder, go on to `engine.js` (how a row goes through the
// steps), `log.js` (what is kept of that) and `reconcile.js` (what becomes of a row that is known).

const { Cancellation } = require('./cancellation.js');
const { Definition } = require('./definition.js');
const { Engine } = require('./engine.js');
const { Limit } = require('./gates/limit.js');
const { diff } = require('./history/diff.js');
const { resultsOf } = require('./history/results.js');
const { failureAt, resultOf } = require('./instances.js');
const { describe, wrongArgument } = require('./messages.js');
const { checkOptions, uniqueKey } = require('./options.js');
const { Row } = require('./row.js');
const { runOver } = require('./runs/over-source.js');
const { resume } = require('./runs/resume.js');
const { startOn } = require('./start.js');
const { Store } = require('./stores/store.js');

/** @import { StepDefinition } from './definition.js' */

class Pipeline {
  #definition;

  /** @param {Definition} definition */
  constructor(definition) {
    this.#definition = definition;
  }

  /** @param {unknown} value */
  static definitionOf(value) {
    if (typeof value === 'object' && value !== null && #definition in value)
      return value.#definition;
    throw wrongArgument(`expected what pipeline() gives, and got ${describe(value)}`);
  }

  get name() {
    return this.#definition.name;
  }

  get types() {
    return this.#definition.types.collection;
  }

  /** @type {(name: string, fn: Function, options?: unknown) => Pipeline} */
  step(name, fn, options) {
    return this.#with({ kind: 'step', name, fn }, options);
  }

  /** @type {Pipeline['step']} */
  filter(name, fn, options) {
    return this.#with({ kind: 'filter', name, fn }, options);
  }

  /** @type {Pipeline['step']} */
  batch(name, fn, options) {
    return this.#with({ kind: 'batch', name, fn }, options);
  }

  /** @type {(name: string, fn: Function, child: unknown, options: unknown) => Pipeline} */
  each(name, fn, child, options) {
    return this.#with({ kind: 'each', name, fn, child: Pipeline.definitionOf(child) }, options);
  }

  /**
   * @param {unknown} input
   * @param {unknown} [options]
   */
  async one(input, options) {
    const { env, key = uniqueKey(), signal } = checkOptions('one', options);
    const { plan } = this.#definition;
    const cancellation = new Cancellation(signal);
    const row = new Row(
      plan,
      { env, store: new Store(), cancellation, stopsOnAbort: true },
      String(key),
    );
    try {
      startOn(row, input);
      // The row brings the only slot.
      await new Engine(plan, 0).finish(row);
    } finally {
      cancellation.close();
    }
    if (row.halt) throw row.halt.cause;
    if (row.failure) throw failureAt(row, row.failure);
    return row.isFiltered ? undefined : resultOf(row);
  }

  /**
   * @param {unknown} source
   * @param {unknown} [options]
   */
  async run(source, options) {
    return runOver(this.#definition.plan, source, options);
  }

  /** @param {unknown} options */
  async resume(options) {
    return resume(this.#definition.plan, options);
  }

  /** @param {unknown} options */
  results(options) {
    return resultsOf(this.#definition.plan, checkOptions('results', options));
  }

  /** @param {unknown} options */
  async diff(options) {
    return diff(this.#definition.plan, checkOptions('diff', options));
  }

  /**
   * @param {Omit<StepDefinition, 'options'>} step
   * @param {unknown} options
   */
  #with(step, options) {
    return new Pipeline(
      this.#definition.with({ ...step, options: checkOptions(step.kind, options) }),
    );
  }
}

/**
 * @param {string} name
 * @param {unknown} [options]
 */
function pipeline(name, options) {
  return new Pipeline(new Definition(name, [], checkOptions('pipeline', options)));
}

/** @param {unknown} options */
function limit(options) {
  const checked = checkOptions('limit', options);
  if (checked.rate < 1 && !checked.cost)
    throw wrongArgument(
      'a rate below 1 allows no call; for one call in two seconds, write { rate: 1, per: 2000 }',
    );
  return new Limit(checked);
}

module.exports = { Pipeline, limit, pipeline };
