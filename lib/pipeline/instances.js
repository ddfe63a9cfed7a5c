'use strict';

// Makes mnemonica's instances from a row's log, when a user asks for one.

const { defineHidden } = require('../support/values.js');
const { api, internals, values } = require('./core.js');
const { separateGaps } = require('./gaps.js');
const { endsStep, fieldsAt, isShown, pathTo } = require('./log.js');

/** @import { Changes, Fields } from './fields.js' */
/** @import { Entry } from './log.js' */
/** @import { Row } from './row.js' */
/** @import { RowTypes } from './types.js' */

/**
 * The instance for an entry of the row's log. A missing value is simply absent.
 * @param {Row} row
 * @param {Entry} last
 * @param {RowTypes} [types]
 * @param {boolean} [keepsTraps] inside the fields' values
 * @returns {Fields}
 */
function instanceAt(row, last, types = row.plan.types, keepsTraps = false) {
  const isOwn = types === row.plan.types && !keepsTraps;
  /** @type {Fields | undefined} */
  let instance;
  let index = 0;
  for (const entry of pathTo(last)) {
    if (!isShown(entry)) continue;
    /** @type {RowTypes['root']} */
    const type = endsStep(entry) ? types.ofSteps[index++] : instance ? types.patch : types.root;
    if (isOwn && entry.instance) instance = entry.instance;
    else if (instance && entry.after && !entry.shadows && !row.hasGaps) {
      instance = type.instanceWith(instance, entry.after, entry.at);
      if (isOwn) entry.instance = instance;
    } else {
      const fields = entry.recordedFields;
      instance = type.begin(instance, instance ? [] : [{ ...fields }]).blank(entry.at);
      fill(row, instance, { fields, removed: entry.removed }, keepsTraps);
      const props = entry.instance ? internals.addedPropsOf(entry.instance) : entry.details?.props;
      if (props) api.setProps(instance, props);
      if (isOwn) entry.instance = instance;
    }
  }
  return /** @type {Fields} */ (instance);
}

/**
 * @param {Row} row
 * @param {Fields} instance
 * @param {Changes} changes
 */
function fill(row, instance, { fields, removed }, keepsTraps = false) {
  if (!row.hasGaps) internals.setFields(instance, fields);
  else {
    const { present, gaps } = separateGaps(fields);
    internals.setFields(instance, keepsTraps ? present : values().withoutTraps(present));
    // The step had a value of its own here, so an earlier one must not show through.
    for (const [name] of gaps) delete instance[name];
    const closed = [...Object.keys(present), ...(removed ?? [])].map(String);
    values().noteGaps(instance, gaps, closed);
  }
  if (removed) for (const name of removed) delete instance[name];
}

/**
 * The finished row as its user gets it. Reading a missing value from it throws, at any later time.
 * @param {Row} row
 */
function resultOf(row) {
  const types = row.storedCount > 0 ? typesFor(row, row.tip) : row.plan.types;
  if (!row.hasGaps) return instanceAt(row, row.tip, types);
  // The cached instances have no traps, because failures are built on them. So make a new chain.
  const result = instanceAt(row, row.tip, types, true);
  const { gaps } = separateGaps(row.fields);
  values().setTraps(result, gaps, (error) => row.noteMissedValue(error));
  return result;
}

/**
 * The types for the history of an entry, which may be of another version of the pipeline.
 * @param {Row} row
 * @param {Entry} last
 */
function typesFor(row, last) {
  const steps = pathTo(last).filter((entry) => endsStep(entry) || entry.outcome === 'failed');
  return row.plan.types.matching(steps.flatMap(({ step }) => step?.name ?? []));
}

/**
 * The failure for a failed entry.
 * @param {Row} row
 * @param {Entry} entry
 * @returns {any}
 */
function failureAt(row, entry) {
  if (entry.instance) return entry.instance;
  const { parent, step, details = {} } = entry;
  const before = parent ? pathTo(parent).filter(endsStep) : [];
  const types = typesFor(row, entry);
  const type = !parent ? types.root : step ? types.ofSteps[before.length] : types.run;
  const thrown =
    'thrown' in details
      ? details.thrown
      : values().unpackError(details.packedError, row.plan.saving);
  const construction = type.begin(parent && instanceAt(row, parent, types), []);
  return adoptFailure(entry, construction.failQuietly(thrown, entry.at));
}

/**
 * @param {Entry} entry
 * @param {Fields} failure
 */
function adoptFailure(entry, failure) {
  if (entry.step) nameInStack(failure, entry.step.name);
  return (entry.instance = failure);
}

/**
 * The failure as `where` and `patch` get it. No logger or framework sees this one, so it also shows
 * the row's fields that a failure usually hides, such as `code` and `status`.
 * @param {Row} row
 * @param {Entry} entry
 */
function failureToChooseBy(row, entry) {
  const failure = failureAt(row, entry);
  for (const [name, value] of Object.entries(plainFieldsAt(row, entry.parent)))
    if (!(name in failure)) defineHidden(failure, name, value);
  return failure;
}

/**
 * The second argument of `onFailure`, `where` and `patch`.
 * @template {object} Place
 * @param {Row} row
 * @param {Entry} failed
 * @param {Place} place
 * @returns {Place & { row: Fields }}
 */
function placeOf(row, failed, place) {
  /** @type {Fields | undefined} */
  let fields;
  // Not enumerable, so that a program which logs the place does not log the row's data.
  return Object.defineProperty(/** @type {any} */ (place), 'row', {
    get: () => (fields ??= plainFieldsAt(row, failed.parent)),
    configurable: true,
  });
}

/**
 * @param {Row} row
 * @param {Entry | undefined} entry
 * @returns {Fields}
 */
function plainFieldsAt(row, entry) {
  const fields = entry ? fieldsAt(entry) : {};
  return row.hasGaps ? values().withoutTraps(separateGaps(fields).present) : fields;
}

/**
 * Adds the step's name to a stack that lacks it, such as that of an error made in a callback.
 * @param {Fields} failure
 * @param {string} name
 */
function nameInStack(failure, name) {
  // Each failure has its own hidden class, so a plain `failure.stack` would only miss V8's caches.
  const stack = Reflect.get(failure, 'stack') ?? '';
  if (!String(stack).includes(name)) failure.stack = `${stack}\n    at ${name} (<anonymous>)`;
}

module.exports = {
  adoptFailure,
  failureAt,
  failureToChooseBy,
  fill,
  instanceAt,
  placeOf,
  resultOf,
};
