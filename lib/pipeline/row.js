'use strict';

const { putField } = require('../support/values.js');
const { values } = require('./core.js');
const { mergeFields, omitFields } = require('./fields.js');
const { copyWithTraps } = require('./gaps.js');
const {
  Entry,
  KEPT_ATTEMPTS,
  endsStep,
  fieldsAt,
  pathTo,
  withoutOldAttempts,
} = require('./log.js');

/** @import { Shadow } from '../values/index.js' */
/** @import { Cancellation } from './cancellation.js' */
/** @import { Fields } from './fields.js' */
/** @import { Details, Outcome, StepMark } from './log.js' */
/** @import { Plan } from './plan.js' */
/** @import { Store } from './stores/store.js' */
/** @import { StoredLog } from './stores/stored-log.js' */

/**
 * What the rows of one run share. In `one` and on BullMQ, each row has a scope of its own.
 * @typedef {object} Scope
 * @property {unknown} env
 * @property {Store} store
 * @property {Cancellation} cancellation
 * @property {boolean} [stopsOnAbort] no step starts after the abort
 * @property {boolean} [rerun]
 * @property {boolean} [final] children that have failed for good are tried again
 * @property {(error: unknown) => boolean} [isForCaller] the error must not be tried again here
 */

/** A row on its way through the steps: its log, and where in that log it stands. */
class Row {
  /** @type {Entry[]} */
  log = [];
  /** How many entries at the start of the log its store has. */
  storedCount = 0;
  /**
   * What the journal has been told of the checkpoints that were called for it.
   * @type {'nothing' | 'begun' | 'mayBeStored'}
   */
  announced = 'nothing';
  /** Set once a checkpoint has stored how the row ends. */
  isRecorded = false;
  /** Set if the store has entries that the log no longer starts with. */
  isRewritten = false;
  /**
   * What the store had of it and of its children.
   * @type {StoredLog | undefined}
   */
  stored = undefined;
  /** The entry that the next one builds on. */
  tip = /** @type {Entry} */ (/** @type {unknown} */ (undefined));
  /**
   * Its fields at the tip. Nothing changes this object, and only copies of it are handed out.
   * @type {Fields}
   */
  fields = {};
  /** The index of the step that comes next, or that failed. */
  next = 0;
  /** Where the engine counts it; see `gates/traffic.js`. */
  position = 0;
  /**
   * The last attempt of the step that it could not get past.
   * @type {Entry | undefined}
   */
  failure = undefined;
  /** Set if that attempt ended after an abort, so that the row is not to blame. */
  isInterrupted = false;
  /**
   * Set if something that is not the row's failure has stopped it, such as a hook or the store.
   * @type {{ cause: unknown } | undefined}
   */
  halt = undefined;
  hasGaps = false;
  /**
   * The error of the first trap that the current attempt has set off, even if it caught that error.
   * @type {Error | undefined}
   */
  missedValue = undefined;
  /**
   * Its input as canonical text, if the store compares inputs.
   * @type {string | undefined}
   */
  inputText = undefined;
  /**
   * The row whose `each` made this one.
   * @type {Row | undefined}
   */
  parent = undefined;
  /**
   * Its place among the rows whose secrets are looked for; see `stores/secrets.js`.
   * @type {import('./lineup.js').Place<import('./stores/secrets.js').Visit & { row: Row }> | undefined}
   */
  visit = undefined;
  /** A child's id in the store, such as `Lines/3/`. It is empty for a row from the source. */
  id = '';
  /**
   * The shadows of the objects in `fields`.
   * @type {Map<PropertyKey, Shadow> | undefined}
   */
  shadows = undefined;

  /**
   * @param {Plan} plan
   * @param {Scope} scope
   * @param {string} key
   */
  constructor(plan, scope, key) {
    this.plan = plan;
    this.scope = scope;
    this.key = key;
  }

  /**
   * The row that came from the source.
   * @returns {Row}
   */
  get root() {
    return this.parent?.root ?? this;
  }

  get isFiltered() {
    return this.tip.outcome === 'filtered';
  }

  /** Whether it has passed every step, or was filtered. */
  get hasEnded() {
    return !this.failure && (this.next === this.plan.steps.length || this.isFiltered);
  }

  /** The `split` entry, if the row is in the middle of an `each` and has not been patched since. */
  get split() {
    let entry = this.tip;
    while (entry.outcome === 'rewound' && entry.parent) entry = entry.parent;
    return entry.outcome === 'split' ? entry : undefined;
  }

  get isUnderWay() {
    return !this.failure && !this.halt && !this.hasEnded;
  }

  /** The step that comes next, or that failed. */
  get step() {
    return this.plan.steps[this.next];
  }

  /**
   * A new entry that builds on the tip. It is not yet in the log.
   * @param {Outcome} outcome
   * @param {StepMark} [step]
   * @param {Details} [details]
   */
  draft(outcome, step, details, at = Date.now()) {
    const entry = new Entry(outcome, step, outcome === 'input' ? undefined : this.tip, at);
    entry.details = details;
    return entry;
  }

  /**
   * Adds an entry to the log and, unless it is a failure, takes the row there.
   * @param {Entry} entry
   */
  append(entry) {
    entry.run = this.scope.store.run;
    this.log.push(entry);
    if (entry.outcome === 'failed') return this.#forgetOldAttempts();
    const isInput = entry.outcome === 'input';
    if (isInput) {
      this.shadows = undefined;
      this.next = 0;
    } else if (endsStep(entry)) this.next++;
    const before = this.fields;
    this.tip = entry;
    this.fields = entry.after ?? (isInput ? (entry.fields ?? {}) : applied(before, entry));
    if (!this.scope.store.keepsRows) this.shadows = undefined;
    else if (this.shadows || holdsObject(this.fields)) this.#shadowTip(before);
  }

  /**
   * Ends the row with this failed attempt.
   * @param {Entry} entry
   */
  fail(entry) {
    this.append(entry);
    this.failure = entry;
  }

  /**
   * Takes the row to another entry of its log.
   * @param {Entry} entry
   */
  moveTo(entry) {
    const path = pathTo(entry);
    // The steps to come may change the objects that these entries hold.
    if (this.scope.store.keepsRows)
      for (const it of path) it.shadows ??= this.#shadowsOf(it.fields ?? {});
    this.tip = entry;
    this.next = path.filter(endsStep).length;
    this.fields = fieldsAt(entry);
    this.shadows = this.scope.store.keepsRows ? this.#shadowsOf(this.fields) : undefined;
  }

  /**
   * Replaces the log by a part of it.
   * @param {Entry[]} log
   */
  rewrite(log) {
    this.isRewritten ||= this.storedCount > 0;
    this.storedCount = 0;
    this.log = log;
  }

  /**
   * Copies fields for the user's code.
   * @param {Fields} [fields]
   */
  copyOf(fields = this.fields) {
    if (!this.hasGaps) return mergeFields(fields);
    return copyWithTraps(fields, (error) => this.noteMissedValue(error));
  }

  /** @param {Error} error that a trap throws */
  noteMissedValue(error) {
    // The fields of a finished child are read by its parent's steps.
    if (this.parent && this.hasEnded) this.parent.noteMissedValue(error);
    else this.missedValue ??= error;
  }

  /** Whether something has changed inside an object in its fields. */
  get hasNestedChanges() {
    if (!this.shadows) return false;
    for (const shadow of this.shadows.values()) if (shadow.hasChanged()) return true;
    return false;
  }

  /**
   * Adds to `fields` each of the row's fields that has changed inside, as by `row.tags.push(tag)`.
   * @param {Fields} fields
   */
  addNestedChanges(fields) {
    for (const [name, shadow] of this.shadows ?? [])
      if (!Object.hasOwn(fields, name) && shadow.hasChanged())
        putField(fields, name, this.fields[name]);
  }

  /**
   * If a failed attempt has changed the row's objects, replaces them with copies of what they were.
   */
  undoNestedChanges() {
    const { shadows } = this;
    if (!shadows || !this.hasNestedChanges) return;
    const copies = new Map();
    const fields = mergeFields(this.fields);
    for (const [name, shadow] of shadows) putField(fields, name, shadow.revive(copies));
    this.fields = fields;
    this.shadows = this.#shadowsOf(fields);
  }

  /** Takes shadows before a step that may be retried. A row that a store keeps has them already. */
  prepareForRepeat() {
    if (!this.scope.store.keepsRows) this.shadows ??= this.#shadowsOf(this.fields);
  }

  /**
   * Shadows the objects that the tip has put in the row, and forgets those that it has replaced.
   * @param {Fields} before
   */
  #shadowTip(before) {
    const { tip, fields } = this;
    // An entry with explicit changes lists the fields that changed inside too, so shadow just
    // those.
    tip.shadows = tip.after ? this.#shadowsOf(fields, before) : this.#shadowsOf(tip.fields ?? {});
    for (const name of this.shadows?.keys() ?? [])
      if (fields[name] !== before[name]) this.shadows?.delete(name);
    for (const [name, shadow] of tip.shadows ?? [])
      if (Object.hasOwn(fields, name)) (this.shadows ??= new Map()).set(name, shadow);
  }

  /**
   * @param {Fields} fields
   * @param {Fields} [known] whose objects have their shadows already
   */
  #shadowsOf(fields, known) {
    /** @type {Map<PropertyKey, Shadow> | undefined} */
    let shadows;
    for (const name in fields) {
      const value = fields[name];
      if (typeof value !== 'object' || value === null || value === known?.[name]) continue;
      const shadow = values().Shadow.of(value, this.plan.saving);
      if (shadow) (shadows ??= new Map()).set(name, shadow);
    }
    return shadows;
  }

  #forgetOldAttempts() {
    // Prune only at twice the limit, so that the store need not rewrite the log at each failure.
    const failures = this.log.filter(({ outcome }) => outcome === 'failed');
    if (failures.length > 2 * KEPT_ATTEMPTS) this.rewrite(withoutOldAttempts(this.log));
  }
}

/**
 * @param {Fields} before
 * @param {Entry} entry
 */
function applied(before, { fields, removed }) {
  const merged = fields ? mergeFields(before, fields) : before;
  return removed ? omitFields(merged, removed) : merged;
}

/** @param {Fields} fields */
function holdsObject(fields) {
  for (const name in fields)
    if (typeof fields[name] === 'object' && fields[name] !== null) return true;
  return false;
}

module.exports = { Row };
