'use strict';

// The object that users hold. To read this folder, go on to `definition.js` (steps as types),
// `task.js` (one row) and `run.js` (many rows). It uses mnemonica as any other program would.

const { Cancellation } = require('./cancellation.js');
const { Definition } = require('./definition.js');
const { checkOptions, refusal, uniqueKey } = require('./options.js');
const { Run } = require('./run.js');
const { Task } = require('./task.js');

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
    throw refusal('expected what pipeline() gives');
  }

  get name() {
    return this.#definition.name;
  }

  get types() {
    return this.#definition.types.collection;
  }

  /**
   * @param {string} name
   * @param {Function} fn
   * @param {unknown} [options]
   */
  step(name, fn, options) {
    return new Pipeline(this.#definition.with(name, fn, checkOptions('step', options)));
  }

  /**
   * @param {unknown} input
   * @param {unknown} [options]
   */
  async one(input, options) {
    const { env, key = uniqueKey(), signal } = checkOptions('one', options);
    const definition = this.#definition;
    const cancellation = new Cancellation(signal);
    try {
      const task = new Task(definition, String(key), definition.types.rootOf(input));
      await task.finish({ env, cancellation, stopsOnAbort: true });
      if (task.failure) throw task.failure;
      return task.row;
    } finally {
      cancellation.close();
    }
  }

  /**
   * @param {unknown} source
   * @param {unknown} [options]
   */
  async run(source, options) {
    return new Run(this.#definition, checkOptions('run', options)).over(source);
  }

  /** @param {unknown} options */
  async resume(options) {
    return new Run(this.#definition, checkOptions('resume', options)).resume();
  }
}

/**
 * @param {string} name
 * @param {unknown} [options]
 */
function pipeline(name, options) {
  return new Pipeline(new Definition(name, [], checkOptions('pipeline', options)));
}

module.exports = { Pipeline, pipeline };
