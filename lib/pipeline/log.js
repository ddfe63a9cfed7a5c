'use strict';

// A row's log: what each step did to it. The log only grows. Each entry names the one that it builds
// on, so a row that goes back to an earlier step starts a new branch, and forgets nothing.

const { assignFields, changesBetween, omitFields } = require('./fields.js');

/** @import { Shadow } from '../values/index.js' */
/** @import { Changes, Fields } from './fields.js' */

/**
 * - `input`: the row starts, or starts afresh
 * - `set`, `bypassed`, `filtered`: a step passed, was skipped by its `when`, or ended the row
 * - `patched`: the option `patch` changed the row
 * - `split`: `each` found the row's children
 * - `begun`: a checkpoint is about to be called, so its earlier result no longer holds
 * - `rewound`: `from` or `rerun` took the row back
 * - `failed`: an attempt failed
 * @typedef {'input' | 'set' | 'bypassed' | 'filtered' | 'patched' | 'split' | 'begun' | 'rewound' | 'failed'} Outcome
 */

/**
 * What only some entries have.
 * @typedef {object} Details
 * @property {string[]} [repeats] the checkpoints that may run again from here on
 * @property {string} [from] the step that was asked for. The results from there on are not used again
 * @property {boolean} [isRetake] `rerun` has started the row afresh
 * @property {boolean} [isReused] the checkpoint was not called, and this is an earlier call's result
 * @property {string} [inputText] the canonical text of the input, if a hook may have changed that
 * @property {Fields[]} [inputs] of the children
 * @property {Shadow} [inputsShadow] what was in those at the time
 * @property {string[]} [keys] of the children
 * @property {Fields} [props] what `setProps` added to the instance
 * @property {unknown} [thrown]
 * @property {any} [packedError] the same, as it is stored
 * @property {boolean} [isFinal]
 * @property {string} [nextStep] of the failure that stands for being unfinished
 * @property {boolean} [isOfGap] the attempt failed because it read a missing value
 */

/**
 * What the log remembers of a step.
 * @typedef {object} StepMark
 * @property {string} name
 * @property {string | number} [version]
 * @property {boolean} [checkpoint]
 * @property {string} [childSteps] of `each`: the names and versions of the child's steps
 */

/** How many failed attempts of a row are kept, besides the last. */
const KEPT_ATTEMPTS = 20;

class Entry {
  /** The id of the run that made it. */
  run = 0;
  attempt = 1;
  /**
   * All the row's fields after it, if they are at hand. Nothing changes this object.
   * @type {Fields | undefined}
   */
  after = undefined;
  /** @type {Fields | undefined} */
  #before = undefined;
  /** @type {Partial<Changes> | undefined} */
  #changes = undefined;
  /**
   * For each of its fields that holds an object, what was in that object at the time.
   * @type {Map<PropertyKey, Shadow> | undefined}
   */
  shadows = undefined;
  /** @type {Details | undefined} */
  details = undefined;
  /**
   * The instance or the failure, once it has been made.
   * @type {Fields | undefined}
   */
  instance = undefined;

  /**
   * @param {Outcome} outcome
   * @param {StepMark | undefined} step
   * @param {Entry | undefined} parent
   * @param {number} at milliseconds since the epoch
   */
  constructor(outcome, step, parent, at) {
    this.outcome = outcome;
    this.step = step;
    this.parent = parent;
    this.at = at;
  }

  /** The fields that it sets. */
  get fields() {
    return this.#foundChanges?.fields;
  }

  get removed() {
    return this.#foundChanges?.removed;
  }

  /** @param {Partial<Changes>} changes */
  setChanges(changes) {
    this.#changes = changes;
    this.#before = this.after = this.shadows = this.instance = undefined;
  }

  /**
   * Keeps the fields before and after, and leaves the comparison until it is needed. Most rows
   * pass, and nobody asks what each step did.
   * @param {Fields} before
   * @param {Fields} after
   */
  setByDifference(before, after) {
    this.#before = before;
    this.after = after;
  }

  get #foundChanges() {
    const [before, after] = [this.#before, this.after];
    return (this.#changes ??= before && after && changesBetween(after, before));
  }

  /** Its fields as they were at the time, whatever has been changed inside them since. */
  get recordedFields() {
    const { fields = {}, shadows } = this;
    if (!shadows || ![...shadows.values()].some((shadow) => shadow.hasChanged())) return fields;
    const recorded = assignFields({}, fields);
    const copies = new Map();
    for (const [name, shadow] of shadows) recorded[name] = shadow.revive(copies);
    return recorded;
  }
}

/**
 * Whether the row has got past the entry's step.
 * @param {{ outcome: Outcome }} entry
 */
function endsStep({ outcome }) {
  return outcome === 'set' || outcome === 'bypassed' || outcome === 'filtered';
}

/**
 * Whether the entry is a step of the history that users see.
 * @param {{ outcome: Outcome }} entry
 */
function isShown(entry) {
  return endsStep(entry) || entry.outcome === 'input' || entry.outcome === 'patched';
}

/**
 * The entries that lead to `last`, the input first.
 * @param {Entry} last
 */
function pathTo(last) {
  const path = [last];
  for (let entry = last.parent; entry; entry = entry.parent) path.push(entry);
  return path.reverse();
}

/**
 * The fields that the row had after `last`.
 * @param {Entry} last
 */
function fieldsAt(last) {
  /** @type {Fields} */
  let fields = {};
  for (const { recordedFields, removed } of pathTo(last)) {
    assignFields(fields, recordedFields);
    if (removed) fields = omitFields(fields, removed);
  }
  return fields;
}

/**
 * The checkpoints that the row has passed, on any branch, and has not been allowed to repeat.
 * @param {Entry[]} log
 */
function spentCheckpoints(log) {
  /** @type {Map<string, Entry>} */
  const spent = new Map();
  for (const entry of log) {
    const { outcome, step, details } = entry;
    for (const name of details?.repeats ?? []) spent.delete(name);
    if (outcome === 'set' && step?.checkpoint) spent.set(step.name, entry);
  }
  return spent;
}

/**
 * The last call of a checkpoint, if it passed and its result still holds.
 * @param {Entry[]} log
 * @param {string} name
 */
function lastPassOf(log, name) {
  for (let i = log.length - 1; i >= 0; i--) {
    const { outcome, step, details } = log[i];
    if (details?.from && details.repeats?.includes(name)) return undefined;
    if (step?.name !== name) continue;
    return outcome === 'set' && step.checkpoint ? log[i] : undefined;
  }
  return undefined;
}

/** @param {Entry[]} log */
function lastFailureIn(log) {
  return log.findLast(({ outcome }) => outcome === 'failed');
}

/**
 * The log without its oldest failed attempts, and without the branches that only they needed. A row
 * that fails in every run must not fill the disk.
 * @param {Entry[]} log
 */
function withoutOldAttempts(log) {
  const failures = log.filter(({ outcome }) => outcome === 'failed');
  // Whether a checkpoint may run again depends on its last entry of each outcome, and on the last
  // entry that allowed it to repeat. So those are kept.
  /** @type {Map<string, Entry>} */
  const facts = new Map();
  for (const entry of log) {
    const { outcome, step, details } = entry;
    if (step?.checkpoint) facts.set(`${outcome} ${step.name}`, entry);
    for (const name of details?.repeats ?? [])
      facts.set(`${Boolean(details?.from)} ${name}`, entry);
  }
  const needed = [...failures.slice(-KEPT_ATTEMPTS - 1), ...facts.values(), ...log.slice(-1)];
  const kept = new Set(needed.flatMap(pathTo));
  return log.filter((entry) => kept.has(entry));
}

module.exports = {
  KEPT_ATTEMPTS,
  Entry,
  endsStep,
  fieldsAt,
  isShown,
  lastFailureIn,
  lastPassOf,
  pathTo,
  spentCheckpoints,
  withoutOldAttempts,
};
