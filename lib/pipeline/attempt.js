'use strict';

const { isPlain } = require('../support/values.js');
const { api, internals } = require('./core.js');
const {
  assignFields,
  changesBetween,
  mergeFields,
  omitFields,
  pickFields,
} = require('./fields.js');
const { isFinal } = require('./final.js');
const { changesBesideTraps, gapsOfSymbolsAmong, isOfMissingValue } = require('./gaps.js');
const { adoptFailure, fill, instanceAt } = require('./instances.js');
const { describe } = require('./messages.js');

/** @import { StagedConstruction } from '../construction/staged.js' */
/** @import { Changes, Fields } from './fields.js' */
/** @import { Entry, Outcome } from './log.js' */
/** @import { Step } from './plan.js' */
/** @import { Row } from './row.js' */

/**
 * One try of one step on one row. It gives the step a copy of the row, and turns what the step did
 * into an entry of the log. The hooks of the step's type run around it.
 */
class Attempt {
  /**
   * Set if it has failed. Whoever made the attempt decides whether that goes into the log.
   * @type {Entry | undefined}
   */
  failure = undefined;
  /** What the step threw. If that was another pipeline's failure, this is its original error. */
  error = /** @type {unknown} */ (undefined);
  /** Set if another try could only repeat the step's side effects. */
  isHopeless = false;
  /** Set if it failed because it read a value that its row lacks. */
  hasMissedValue = false;
  /** @type {Fields | undefined} */
  #copy = undefined;
  /** @type {Fields | undefined} */
  #given = undefined;
  /** @type {Fields | undefined} */
  #instance = undefined;
  /**
   * Set if the step has hooks.
   * @type {StagedConstruction | undefined}
   */
  #construction = undefined;
  #at;
  #step;
  #base;
  #number;

  /**
   * @param {Row} row
   * @param {Step} step
   * @param {number} number
   */
  constructor(row, step, number, at = Date.now()) {
    this.#at = at;
    this.row = row;
    this.#step = step;
    this.#base = row.tip;
    this.#number = number;
    row.missedValue = undefined;
    if (step.mayBeRepeated) row.prepareForRepeat();
    if (step.type.hasHooks && !row.scope.store.isDry) this.#announce();
  }

  /** Whether it has yet to pass or fail. */
  get isOpen() {
    return !this.failure && !this.row.halt;
  }

  /** The row as the step gets it: a plain object that nothing else changes. */
  get copy() {
    if (this.#copy) return this.#copy;
    const { row } = this;
    const { reads } = this.#step;
    this.#given = reads ? pickFields(row.fields, reads) : row.fields;
    return (this.#copy = internals.makeStandIn(row.copyOf(this.#given), this));
  }

  /** The instance that the copy stands in for. It is made when `utils` is asked about the copy. */
  get instance() {
    const { row } = this;
    this.#instance ??= this.#step.type.begin(instanceAt(row, this.#base), []).blank(this.#at);
    if (row.tip === this.#base) fill(row, this.#instance, this.#assigned());
    return this.#instance;
  }

  /**
   * Adds the step to the row's log, with the fields that it returned.
   * @param {unknown} result
   */
  pass(result) {
    const { row } = this;
    if (row.missedValue) return this.fail(row.missedValue);
    let changes;
    try {
      if (this.#isPlainPass(result)) return this.#passPlainly(result);
      changes = this.changesBy(result);
    } catch (thrown) {
      return this.failForGood(thrown);
    }
    this.record(changes, 'set');
  }

  /**
   * Whether the fast path applies: the row's next fields are just its copy plus the result, and
   * nobody needs to know yet which of them changed.
   * @param {unknown} result
   * @returns {result is Fields | undefined}
   */
  #isPlainPass(result) {
    const { row } = this;
    if (row.hasGaps || this.#construction || this.#instance || this.#given !== row.fields)
      return false;
    return (
      (result === undefined || isPlain(result)) &&
      !(row.scope.store.keepsRows && row.hasNestedChanges)
    );
  }

  /** @param {Fields | undefined} result */
  #passPlainly(result) {
    const { row } = this;
    const { drop } = this.#step;
    const merged = mergeFields(/** @type {Fields} */ (this.#copy), result);
    const entry = this.#draft('set');
    entry.setByDifference(row.fields, drop ? omitFields(merged, drop) : merged);
    row.append(entry);
  }

  /**
   * All that the step did to the row. Throws if it returned something that is not fields.
   * @param {unknown} result
   */
  changesBy(result) {
    const { row } = this;
    const { name } = this.#step;
    const changes = this.#assigned();
    if (result !== undefined && result !== this.#copy) {
      // Copying the fields of anything else, such as a Map or an ORM's entity, would lose data.
      if (!isPlain(result)) {
        throw new TypeError(
          `the step ${name} should return a plain object of fields, or nothing, and returned ${describe(result)}`,
        );
      }
      assignFields(changes.fields, result);
      changes.removed = changes.removed?.filter((field) => !Object.hasOwn(result, field));
    }
    if (row.shadows) row.addNestedChanges(changes.fields);
    return this.withDrops(changes);
  }

  /**
   * Adds the fields that the step drops to those that it has deleted.
   * @param {Changes} changes
   * @returns {Changes}
   */
  withDrops(changes) {
    const { row } = this;
    const { drop } = this.#step;
    if (drop) changes.removed = [...(changes.removed ?? []), ...drop];
    if (row.hasGaps) {
      const touched = [...Reflect.ownKeys(changes.fields), ...(changes.removed ?? [])];
      changes.removed = [...(changes.removed ?? []), ...gapsOfSymbolsAmong(row.fields, touched)];
    }
    if (!changes.removed) return changes;
    const removed = changes.removed.filter((field) => Object.hasOwn(row.fields, field));
    const fields = omitFields(changes.fields, changes.removed);
    return { fields, removed: removed.length > 0 ? removed : undefined };
  }

  /**
   * @param {Changes} changes
   * @param {Outcome} outcome
   * @param {Entry['details']} [details]
   */
  record(changes, outcome, details) {
    const entry = this.#draft(outcome);
    entry.setChanges(changes);
    const props = this.#instance && internals.addedPropsOf(this.#instance);
    entry.details = props ? { ...details, props } : details;
    if (this.#construction) this.#confirm(entry, this.#construction);
    if (!this.failure) this.row.append(entry);
  }

  /** @param {unknown} thrown */
  fail(thrown) {
    const { missedValue } = this.row;
    const cause = missedValue ?? thrown;
    this.hasMissedValue = missedValue !== undefined;
    this.#noteFailure(
      cause,
      this.#runHooks(() => this.#construction?.fail(cause)),
    );
  }

  /**
   * Fails it in a way that rules out another try.
   * @param {unknown} thrown
   */
  failForGood(thrown) {
    this.isHopeless = true;
    this.fail(thrown);
  }

  /** @returns {Changes} what the step has assigned to its copy, or deleted from it */
  #assigned() {
    const [copy, given] = [this.#copy, this.#given];
    if (!copy || !given) return { fields: {}, removed: undefined };
    return this.row.hasGaps ? changesBesideTraps(copy, given) : changesBetween(copy, given);
  }

  /** @param {Outcome} outcome */
  #draft(outcome) {
    const step = this.#step.kind === 'patch' ? undefined : this.#step;
    const entry = this.row.draft(outcome, step, undefined, this.#at);
    entry.attempt = this.#number;
    return entry;
  }

  /**
   * @param {any} thrown
   * @param {Fields | undefined} failure if the hooks have made it already
   */
  #noteFailure(thrown, failure) {
    const { row } = this;
    const error = (this.error = api.utils.isFailure(thrown) ? thrown.originalError : thrown);
    const entry = (this.failure = this.#draft('failed'));
    entry.details = { thrown, isFinal: isFinal(error), isOfGap: isOfMissingValue(error) };
    this.isHopeless ||= Boolean(entry.details.isOfGap || row.scope.isForCaller?.(error));
    if (failure) adoptFailure(entry, failure);
    row.scope.store.packFailure(row, entry, () => this.#assigned().fields);
    row.undoNestedChanges();
  }

  #announce() {
    const construction = this.#step.type.begin(instanceAt(this.row, this.#base), []);
    this.#construction = construction;
    const failure = this.#runHooks(() => construction.announce());
    if (failure) this.#noteFailure(failure.originalError, failure);
  }

  /**
   * Shows the instance to the `postCreation` hooks. What they change in it counts as the step's work.
   * @param {Entry} entry
   * @param {StagedConstruction} construction
   */
  #confirm(entry, construction) {
    const instance = construction.blank(this.#at);
    fill(this.row, instance, { fields: entry.fields ?? {}, removed: entry.removed });
    if (entry.details?.props) api.setProps(instance, entry.details.props);
    const before = { ...instance };
    const failure = this.#runHooks(() => construction.confirm(instance));
    if (failure) return this.#noteFailure(failure.originalError, failure);
    takeHooksChanges(entry, instance, before);
  }

  /**
   * Runs one phase of hooks. If a hook itself throws, that stops the run and does not fail the row.
   * @param {() => Fields | undefined} stage
   */
  #runHooks(stage) {
    try {
      return stage();
    } catch (cause) {
      this.row.halt ??= { cause };
      return undefined;
    }
  }
}

/**
 * @param {Entry} entry
 * @param {Fields} instance that hooks have seen
 * @param {Fields} before its fields until then
 */
function takeHooksChanges(entry, instance, before) {
  const { fields, removed } = changesBetween({ ...instance }, before);
  const kept = entry.removed?.filter((name) => !Object.hasOwn(fields, name)) ?? [];
  entry.setChanges({
    fields: omitFields({ ...entry.fields, ...fields }, removed ?? []),
    removed: removed || kept.length > 0 ? [...kept, ...(removed ?? [])] : undefined,
  });
  entry.instance = instance;
}

module.exports = { Attempt, takeHooksChanges };
