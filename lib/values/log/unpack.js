'use strict';

// Unpacks the records and the errors of a pipeline's log.

const { describe, spell } = require('../../lineage/messages.js');
const { putField } = require('../../support/values.js');
const { FORMATS } = require('../format/tags.js');
const { Gap } = require('../gaps/gap.js');
const { setTraps } = require('../gaps/traps.js');
const { Cursor } = require('../unpack/cursor.js');
const { Unpacker } = require('../unpack/unpacker.js');
const { settingsOf } = require('./settings.js');

/** @import { AnyObject } from '../../support/values.js' */
/** @import { OnRead } from '../gaps/traps.js' */
/** @import { Missing, Surroundings } from '../unpack/unpacker.js' */
/** @import { LogOptions } from './settings.js' */
/**
 * A property path. It starts at `shared[from]`, or without `from` at a record.
 * @typedef {{ from: number | undefined, keys: PropertyKey[] }} Path
 */

/**
 * Turns the marks of a log into Gaps and traps.
 * @implements {Surroundings}
 */
class LogGaps {
  isLog = true;
  /** @type {Map<Gap, Path>} */
  #found = new Map();
  /**
   * By position, the path to a place that holds a shared value.
   * @type {Path[]}
   */
  #pathsToShared = [];
  #cursor;
  #onRead;

  /**
   * @param {Cursor} cursor
   * @param {OnRead} [onRead]
   */
  constructor(cursor, onRead) {
    this.#cursor = cursor;
    this.#onRead = onRead;
  }

  /** @param {number} position */
  noteShared(position) {
    const known = this.#pathsToShared[position];
    const path = this.#path();
    const isBetter = known === undefined || (known.from !== undefined && path.from === undefined);
    if (isBetter && path.from !== position) this.#pathsToShared[position] = path;
  }

  /**
   * @param {AnyObject} holder
   * @param {Missing[]} missing
   */
  noteMissing(holder, missing) {
    const { from, keys } = this.#path();
    const isRecord = from === undefined && keys.length === 0;
    for (const { key, fault, isHidden, value } of missing) {
      const gap = new Gap(String(key), fault, isHidden);
      gap.value = value;
      this.#found.set(gap, { from, keys: [...keys, key] });
      if (gap.isOfSymbol && !isRecord) delete holder[key];
      if (isRecord) putField(holder, key, gap);
      else setTraps(holder, [[gap.name, gap]], this.#onRead);
    }
  }

  /** Sets each gap's `place`. For a gap in a shared value, that is known only at the end. */
  finish() {
    for (const [gap, path] of this.#found) {
      const paths = new Set([path]);
      for (const { from } of paths)
        if (from !== undefined && this.#pathsToShared[from]) paths.add(this.#pathsToShared[from]);
      gap.place = spell([...paths].reverse().flatMap(({ keys }) => keys));
    }
    return [...this.#found.keys()];
  }

  /** @returns {Path} */
  #path() {
    const [list, position, ...keys] = this.#cursor.trail;
    return { from: list === 'shared' ? Number(position) : undefined, keys };
  }
}

/**
 * @param {unknown} packed
 * @param {LogOptions | undefined} options
 * @param {OnRead} [onRead]
 */
function startUnpacking(packed, options, onRead) {
  const cursor = new Cursor('log');
  const { format, shared = [] } = cursor.object(packed);
  if (!FORMATS.includes(format))
    throw cursor.invalid(`has values of the unknown format ${describe(format)}`);
  const gaps = new LogGaps(cursor, onRead);
  const unpacker = new Unpacker(cursor, format, settingsOf(options), gaps);
  unpacker.unpackShared(cursor.at('shared').array(shared));
  return { cursor, gaps, unpacker };
}

/**
 * A field that is missing has a Gap as its value. Deeper down, a trap stands in each gap.
 * @param {{ format: number, records: unknown[], shared?: unknown[] }} packed
 * @param {LogOptions} [options]
 * @param {OnRead} [onRead]
 * @returns {{ records: AnyObject[], gaps: Gap[] }}
 */
function unpackRecords(packed, options, onRead) {
  const { cursor, gaps, unpacker } = startUnpacking(packed, options, onRead);
  const records = Array.from(cursor.at('records').array(packed.records), (record, position) => {
    cursor.at('records', position);
    return unpacker.unpackFields(record, true);
  });
  return { records, gaps: gaps.finish() };
}

/**
 * @param {import('./pack.js').PackedError} packed
 * @param {LogOptions} [options]
 * @returns {unknown} what was thrown
 */
function unpackError(packed, options) {
  const { cursor, unpacker } = startUnpacking(packed, options);
  cursor.at('error', 'value');
  return unpacker.unpackThrown(packed.value);
}

module.exports = { unpackRecords, unpackError };
