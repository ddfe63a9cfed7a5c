'use strict';

// A row that is too large to save fails, and is saved without its large values.

const { isObject, putField } = require('../../support/values.js');
const { values } = require('../core.js');
const { isGap } = require('../gaps.js');
const { formatCount } = require('../messages.js');

/** @import { Row } from '../row.js' */

/** V8 allows a text of some 536 million characters, and SQLite a value of 1,000 million bytes. */
const MOST_CHARACTERS = 300_000_000;
const SHORT_TEXT = 1000;

/**
 * The JSON of what `make` gives, unless that is too long.
 * @param {() => unknown} make
 */
function jsonWithinLimit(make) {
  try {
    const text = JSON.stringify(make());
    return text.length <= MOST_CHARACTERS ? text : undefined;
  } catch (error) {
    // Under Jest, V8's own errors are of another realm.
    if (/** @type {any} */ (error)?.name === 'RangeError') return undefined;
    throw error;
  }
}

/**
 * Leaves only small values in the entries that the store lacks. Gives the error to fail the row with.
 * @param {Row} row
 */
function shrink(row) {
  const { Gap, describeError, packError } = values();
  const failure = row.failure?.details?.packedError;
  const reason = failure && describeError(failure).message.slice(0, SHORT_TEXT);
  for (const entry of row.log.slice(row.storedCount)) {
    const fields = { ...entry.fields };
    for (const [name, value] of Object.entries(fields)) {
      const isLarge = isObject(value) ? !isGap(value) : String(value).length > SHORT_TEXT;
      if (isLarge) putField(fields, name, new Gap(name, 'is in a row that is too large to save'));
    }
    entry.setChanges({ fields, removed: entry.removed });
    const { repeats, from, isRetake, keys, thrown, isFinal, packedError } = entry.details ?? {};
    entry.details = { repeats, from, isRetake, keys, thrown, isFinal };
    if (!packedError) continue;
    const { name, message } = describeError(packedError);
    entry.details.packedError = packError(
      Object.assign(new Error(message.slice(0, SHORT_TEXT)), { name }),
    );
  }
  row.hasGaps = true;
  row.moveTo(row.tip);
  return new RangeError(
    `the row ${row.key} is too large to save: the limit is ${formatCount(MOST_CHARACTERS)} characters of JSON${reason ? `; it had failed with: ${reason}` : ''}`,
  );
}

module.exports = { jsonWithinLimit, shrink };
