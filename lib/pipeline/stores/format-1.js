'use strict';

// Format 1 of the journal and of a BullMQ job kept a row as a snapshot. This turns such snapshots
// into the pieces of a log.

const { putField } = require('../../support/values.js');
const { PATCH, RUN } = require('../types.js');
const { Relocation } = require('./relocate.js');

/** @import { Fields } from '../fields.js' */
/** @import { StepOutline } from '../plan.js' */
/** @import { PackedEntry, Piece } from './pieces.js' */

/** @typedef {{ format: number, instances: number, steps: any[], shared?: any[] }} Snapshot */

/**
 * @param {{ snapshot: Snapshot, run: number, steps: StepOutline[] }[]} saved the row's earlier
 *   attempts, and then the row as it was saved last
 * @returns {Piece[]}
 */
function piecesOf(saved) {
  // Mark checkpoints only in the last snapshot. An earlier attempt may have passed one that `from`
  // has since allowed to run again.
  return saved.map(({ snapshot, run, steps }, index) =>
    pieceFrom(snapshot, run, index === saved.length - 1 ? steps : []),
  );
}

/**
 * @param {Snapshot} snapshot
 * @param {number} run
 * @param {StepOutline[]} outline
 * @returns {Piece}
 */
function pieceFrom(snapshot, run, outline) {
  /** @type {unknown[]} */
  const shared = [];
  const relocation = relocationFrom(snapshot, shared);
  const entries = chainTo(snapshot, snapshot.instances).map((step, index) => {
    const name = step.type.split('.').at(-1);
    /** @type {PackedEntry} */
    const entry = { at: step.timestamp, run };
    if (index > 0 && name !== PATCH && name !== RUN) entry.step = name;
    if (outline.some((it) => it.name === entry.step && it.checkpoint)) entry.checkpoint = true;
    if ('error' in step) return { ...entry, outcome: 'failed', error: errorOf(snapshot, step) };
    if (!entry.step) entry.outcome = index === 0 ? 'input' : 'patched';
    entry.fields = relocation.fields(step.fields);
    if (step.props) entry.props = relocation.fields(step.props);
    return step.removed ? { ...entry, removed: step.removed } : entry;
  });
  return { format: snapshot.format, entries, shared };
}

/**
 * The failure's own fields, such as its stack, become those of its error.
 * @param {Snapshot} snapshot
 * @param {any} step
 */
function errorOf(snapshot, step) {
  const thrown = step.error?.$ === 'shared' ? snapshot.shared?.[step.error.value] : step.error;
  const isError = /^error$|Error$/.test(thrown?.$);
  /** @type {unknown[]} */
  const shared = [];
  const value = relocationFrom(snapshot, shared).value(
    isError ? { ...thrown, value: { ...thrown.value, ...step.fields } } : thrown,
  );
  return { format: snapshot.format, value, shared };
}

/**
 * A log has no instances among its values, so each becomes a plain object of its fields.
 * @param {Snapshot} snapshot
 * @param {unknown[]} target
 */
function relocationFrom(snapshot, target) {
  /** @type {Map<number, unknown>} */
  const standIns = new Map();
  /** @type {Relocation} */
  const relocation = new Relocation(snapshot.shared, target, ({ $: tag, value: position }) => {
    if (tag !== 'instance') return undefined;
    if (!standIns.has(position)) standIns.set(position, standInFor(snapshot, position));
    return relocation.share(standIns.get(position));
  });
  return relocation;
}

/**
 * @param {Snapshot} snapshot
 * @param {number} position
 */
function standInFor(snapshot, position) {
  const { error } = snapshot.steps[position];
  if (error !== undefined) return error?.$ === 'shared' ? snapshot.shared?.[error.value] : error;
  /** @type {Fields} */
  const fields = {};
  for (const step of chainTo(snapshot, position)) {
    for (const name of step.removed ?? []) delete fields[name];
    for (const name of Object.keys(step.fields)) putField(fields, name, step.fields[name]);
  }
  return { $: 'object', value: fields };
}

/**
 * @param {Snapshot} snapshot
 * @param {number} position
 */
function chainTo({ steps }, position) {
  const chain = [];
  for (let step = steps[position]; step; step = steps[step.parent]) {
    if (chain.push(step) > steps.length) throw new Error('its snapshot has an endless chain');
  }
  return chain.reverse();
}

module.exports = { piecesOf };
