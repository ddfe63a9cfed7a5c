'use strict';

// A saved row, and the step at which it continues. The pipeline may have changed since it was
// saved.

const { getProps, utils } = require('../../index.js');
const { PATCH, RUN, RowTypes } = require('./row-types.js');
const { Task } = require('./task.js');

/** @import { Snapshot } from '../../index.js' */
/** @import { Definition } from './definition.js' */
/** @import { Row } from './row-types.js' */
/** @typedef {{ name: string, checkpoint: boolean }} StepOutline */

/**
 * For each pipeline, the types of the last older version that it met. They only load rows.
 * @type {WeakMap<Definition, { outline: string, types: RowTypes }>}
 */
const earlierTypes = new WeakMap();

class SavedRow {
  /**
   * The names of the steps that the row has passed.
   * @type {string[]}
   */
  #passed = [];
  /**
   * The row before the first of those steps, and after each of them, with patches applied.
   * @type {Row[]}
   */
  #stages = [];
  /** @type {StepOutline[]} */
  #stepsThen;
  #isPatched = false;
  #hasChanged;
  #root;
  #definition;

  /**
   * Throws if the snapshot cannot be loaded.
   * @param {Definition} definition
   * @param {string} key
   * @param {string} outline of the pipeline that saved the row
   * @param {Snapshot} snapshot
   */
  constructor(definition, key, outline, snapshot) {
    this.#definition = definition;
    this.#stepsThen = JSON.parse(outline);
    this.#hasChanged = outline !== definition.outline;
    this.key = key;
    this.isFailed = isOfFailure(snapshot);
    /** An unfinished row gets a failure too, so that `where` and `patch` can treat both alike. */
    this.failure = definition.restore(
      this.isFailed ? snapshot : asFailed(snapshot, 'the row was left unfinished'),
      this.#hasChanged ? typesFor(definition, outline) : definition.types,
    );

    const [root, ...later] = ancestorsOf(this.failure);
    this.#root = root;
    this.#stages.push(root);
    for (const row of later) {
      const name = propsOf(row).__type__.TypeName;
      if (name === PATCH) this.#isPatched = true;
      else this.#passed.push(name);
      this.#stages[this.#passed.length] = row;
    }
  }

  /** The name of the step that failed, or that was to come next. */
  get step() {
    return this.#stepsThen[this.#passed.length]?.name;
  }

  /** Whether the row can safely start again from its input, at the cost of only some work. */
  get isDisposable() {
    return !this.#isPatched && !this.hasPassedCheckpoint;
  }

  get hasPassedAny() {
    return this.#passed.length > 0;
  }

  get hasPassedCheckpoint() {
    return this.#passed.some((name) => this.#isCheckpoint(name));
  }

  /** @param {Row} root of the row as the source gives it now */
  hasOtherInputThan(root) {
    return inputOf(this.#definition, root) !== inputOf(this.#definition, this.#root);
  }

  /**
   * Makes the task that continues the row: at the first step where its history differs from the
   * pipeline, or at `from` if that is earlier. If a checkpoint would run again without `from`
   * asking for it, the task gets a `failure` that says so.
   * @param {number} [from] the index of a step
   */
  toTask(from = Infinity) {
    const definition = this.#definition;
    const { steps, types } = definition;
    let next = 0;
    while (next < from && next < steps.length && steps[next].name === this.#passed[next]) next++;
    let row = this.#stages[next];
    if (this.#hasChanged) row = definition.restore(definition.snapshotOf(row));
    const objection = this.#objectionTo(next, from);
    if (objection) row = types.failureOn(row, new Error(objection));
    const task = new Task(definition, this.key, row, next);
    task.isRestored = true;
    return task;
  }

  /**
   * @param {number} next
   * @param {number} from the steps from this one on were asked for
   */
  #objectionTo(next, from) {
    const definition = this.#definition;
    const undone = this.#passed.slice(next).filter((name) => this.#isCheckpoint(name));
    const gone = undone.find((name) => definition.indexOf(name) < 0);
    for (const { name, checkpoint } of definition.steps.slice(next, from)) {
      const remedy = `resume with from: '${name}' to allow that`;
      if (undone.includes(name))
        return `the steps have changed, and going on would run the checkpoint ${name} again; ${remedy}`;
      const isNew = !this.#stepsThen.some((step) => step.name === name);
      if (gone && checkpoint && isNew)
        return `the row has passed the checkpoint ${gone}, which would run again if ${name} is its new name; ${remedy}`;
    }
    return undefined;
  }

  /** @param {string} name */
  #isCheckpoint(name) {
    const steps = [...this.#stepsThen, ...this.#definition.steps];
    return steps.some((step) => step.name === name && step.checkpoint);
  }
}

/** @type {(row: object) => any} */
const propsOf = getProps;

/**
 * The instances before a failure, root first.
 * @param {object} failure
 * @returns {Row[]}
 */
function ancestorsOf(failure) {
  const rows = [];
  for (let row = propsOf(failure).__parent__; propsOf(row); row = propsOf(row).__parent__)
    rows.push(row);
  return rows.reverse();
}

/**
 * @param {Definition} definition
 * @param {string} outline
 */
function typesFor(definition, outline) {
  const known = earlierTypes.get(definition);
  if (known?.outline === outline) return known.types;
  const types = new RowTypes(definition.name, JSON.parse(outline));
  earlierTypes.set(definition, { outline, types });
  return types;
}

/**
 * A text that is the same for equal inputs. It has nothing of an omitted value.
 * @param {Definition} definition
 * @param {Row} root or a failure, which counts as no fields
 */
function inputOf(definition, root) {
  if (utils.isFailure(root)) return '';
  const { steps, shared } = definition.snapshotOf(root);
  return JSON.stringify(
    [steps.map((step) => ({ ...step, timestamp: undefined })), shared],
    withSortedKeys,
  );
}

/**
 * A restored object lists the keys of its unsaved values last, so their order must not count.
 * @param {string} _key
 * @param {unknown} value
 */
function withSortedKeys(_key, value) {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** @param {Snapshot} snapshot */
function isOfFailure({ steps, instances }) {
  return 'error' in steps[Number(instances)];
}

/**
 * Adds a failure to the snapshot of a row. Nothing is constructed, so no hook runs.
 * @param {Snapshot} snapshot
 * @param {string} message
 * @returns {Snapshot}
 */
function asFailed(snapshot, message) {
  const { format, instances, steps } = snapshot;
  const failed = {
    type: `${steps[0].type}.${RUN}`,
    parent: Number(instances),
    timestamp: steps[Number(instances)].timestamp,
    fields: {},
    error: { $: 'Error', value: { message } },
  };
  return {
    ...snapshot,
    format: format === 1 ? 2 : format,
    instances: steps.length,
    steps: [...steps, failed],
  };
}

module.exports = { SavedRow, asFailed, inputOf, isOfFailure };
