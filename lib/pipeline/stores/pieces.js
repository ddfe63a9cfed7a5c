'use strict';

// A log is stored in pieces. Each has the entries that were new when the row was saved, so a
// checkpoint costs the same however many steps came before. docs/formats.md describes a piece.

const { putField } = require('../../support/values.js');
const { internals, values } = require('../core.js');
const { namesOf } = require('../fields.js');
const { Entry, pathTo } = require('../log.js');

/** @import { Fields } from '../fields.js' */
/** @import { Row } from '../row.js' */

/** @typedef {Record<string, any>} PackedEntry */
/** @typedef {{ format: number, entries: PackedEntry[], shared?: unknown[], carried?: Fields }} Piece */

/** The details of an entry that are JSON as they are, each with its key in a piece. */
const PLAIN_DETAILS = /** @type {const} */ ([
  ['repeats', 'repeats'],
  ['from', 'from'],
  ['isRetake', 'retake'],
  ['isReused', 'reused'],
  ['inputText', 'inputText'],
  ['keys', 'keys'],
  ['packedError', 'error'],
  ['isFinal', 'final'],
  ['isOfGap', 'missing'],
]);

/**
 * Packs the entries that the row's store lacks.
 * @param {Row} row
 */
function pieceOf(row) {
  const { log, storedCount } = row;
  /** @type {Fields[]} */
  const records = [];
  /**
   * Where each record goes once it is packed.
   * @type {[holder: any, key: string | number][]}
   */
  const slots = [];
  /** @type {(holder: any, key: string | number, record: Fields) => void} */
  const pack = (holder, key, record) => {
    records.push(record);
    slots.push([holder, key]);
  };

  const entries = [];
  for (let index = storedCount; index < log.length; index++) {
    const entry = log[index];
    const packed = headOf(entry, log, index, index === storedCount);
    const { recordedFields, details, instance, outcome } = entry;
    if (namesOf(recordedFields).length > 0) pack(packed, 'fields', recordedFields);
    const hasProps = instance && outcome !== 'failed';
    const props = hasProps ? internals.addedPropsOf(instance) : details?.props;
    if (props) pack(packed, 'props', props);
    const shadow = details?.inputsShadow;
    const inputs = shadow?.hasChanged()
      ? /** @type {Fields[]} */ (shadow.revive(new Map()))
      : details?.inputs;
    if (inputs) packed.inputs = [];
    inputs?.forEach((input, position) => pack(packed.inputs, position, input));
    entries.push(packed);
  }
  /** @type {Piece} */
  const piece = { format: 1, entries };
  const carried = storedCount > 0 ? carriedFieldsOf(row) : undefined;
  if (carried) pack(piece, 'carried', carried);

  const {
    format,
    shared,
    unsaved,
    records: packed,
  } = values().packRecords(records, row.plan.saving);
  slots.forEach(([holder, key], position) => (holder[key] = packed[position]));
  piece.format = format;
  if (shared.length > 0) piece.shared = shared;
  return { piece, unsaved };
}

/**
 * All of an entry but its values. What is the same as in the entry before is left out.
 * @param {Entry} entry
 * @param {Entry[]} log
 * @param {number} index
 * @param {boolean} isFirst of its piece
 */
function headOf(
  { outcome, step, parent, at, run, attempt, removed, details },
  log,
  index,
  isFirst,
) {
  const before = log[index - 1];
  /** @type {PackedEntry} */
  const packed = {};
  if (outcome !== 'set') packed.outcome = outcome;
  if (step) packed.step = step.name;
  if (parent && parent !== before) packed.parent = log.lastIndexOf(parent, index);
  if (isFirst || at !== before.at) packed.at = at;
  if (isFirst || run !== before.run) packed.run = run;
  if (attempt > 1) packed.attempt = attempt;
  if (step?.version !== undefined) packed.version = step.version;
  if (step?.checkpoint) packed.checkpoint = true;
  if (step?.childSteps !== undefined) packed.childSteps = step.childSteps;
  if (removed) packed.removed = removed.map(String);
  if (details)
    for (const [name, key] of PLAIN_DETAILS) if (details[name]) packed[key] = details[name];
  return packed;
}

/**
 * The older fields that must be written again. Objects are shared only within a piece, so if a new
 * field holds an object of an older field, both have to be in this piece to share it after loading.
 * @param {Row} row
 */
function carriedFieldsOf({ shadows, fields, log, storedCount }) {
  if (!shadows || shadows.size < 2) return undefined;
  const isNew = (/** @type {PropertyKey} */ name) =>
    log.slice(storedCount).some((entry) => entry.fields && Object.hasOwn(entry.fields, name));
  const older = new Map([...shadows].filter(([name]) => !isNew(name)));
  const written = [...shadows].filter(([name]) => !older.has(name)).map(([, shadow]) => shadow);
  /** @type {Fields | undefined} */
  let carried;
  for (const shadow of older.size > 0 ? written : []) {
    const objects = new Set(shadow.objects);
    for (const [name, other] of older) {
      if (![...other.objects].some((object) => objects.has(object))) continue;
      putField((carried ??= {}), name, fields[name]);
      older.delete(name);
      written.push(other);
    }
  }
  return carried;
}

/**
 * Adds the entries of these pieces to the row's log. Throws if one cannot be read.
 * @param {Row} row
 * @param {Piece[]} pieces
 */
function readPieces(row, pieces) {
  const { log } = row;
  for (const { format, entries, shared, carried } of pieces) {
    const packed = entries.flatMap(({ fields, props, inputs = [] }) => [fields, props, ...inputs]);
    const { records, gaps } = values().unpackRecords(
      { format, shared, records: [...packed, carried].filter(Boolean) },
      row.plan.saving,
      (error) => row.noteMissedValue(error),
    );
    row.hasGaps ||= gaps.length > 0;
    const unread = records.values();
    const next = () => /** @type {Fields} */ (unread.next().value);
    for (const entry of entries) log.push(entryFrom(entry, log, next));
    if (carried) carry(next(), log[log.length - 1]);
  }
  if (log.length === 0) throw new Error('its log is empty');
  row.storedCount = log.length;
}

/**
 * @param {PackedEntry} packed
 * @param {Entry[]} log the entries before it
 * @param {() => Fields} nextRecord
 */
function entryFrom(packed, log, nextRecord) {
  const { outcome = 'set', step: name, version, checkpoint, childSteps } = packed;
  const before = log.at(-1);
  const parent = outcome === 'input' ? undefined : log[packed.parent ?? log.length - 1];
  if (!parent && outcome !== 'input') throw new Error('an entry of its log builds on nothing');
  const step = name === undefined ? undefined : { name, version, checkpoint, childSteps };
  const entry = new Entry(outcome, step, parent, packed.at ?? before?.at);
  entry.run = packed.run ?? before?.run;
  entry.attempt = packed.attempt ?? 1;
  entry.setChanges({ fields: packed.fields && nextRecord(), removed: packed.removed });
  if (packed.props) (entry.details ??= {}).props = nextRecord();
  if (packed.inputs) (entry.details ??= {}).inputs = packed.inputs.map(nextRecord);
  for (const [detail, key] of PLAIN_DETAILS)
    if (key in packed) (entry.details ??= {})[detail] = packed[key];
  return entry;
}

/**
 * Replaces each carried field's earlier copy, in the entry that set it, with the shared one.
 * @param {Fields} carried
 * @param {Entry} last
 */
function carry(carried, last) {
  const path = pathTo(last);
  for (const name of Object.keys(carried)) {
    const setter = path.findLast(({ fields }) => fields && Object.hasOwn(fields, name));
    if (setter?.fields) putField(setter.fields, name, carried[name]);
  }
}

module.exports = { pieceOf, readPieces };
