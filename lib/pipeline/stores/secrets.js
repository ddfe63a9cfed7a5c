'use strict';

const { values } = require('../core.js');
const { Lineup } = require('../lineup.js');

/** @import { Fields } from '../fields.js' */
/** @import { Entry } from '../log.js' */
/** @import { Saving } from '../plan.js' */
/** @import { Row } from '../row.js' */

/** A row that hangs must not make us keep the secrets of every row that fails meanwhile. */
const MOST_LINGERING = 10_000;

/** @typedef {{ entered: number, left?: number, learned: Entry | undefined, texts: string[] }} Visit */

/**
 * The omitted values of the rows in flight. The values of all rows at a step are blanked in each
 * error there, since the error of a bulk insert quotes its other rows too. A failed row's values
 * are kept until the rows that were in flight with it have left.
 */
class KnownSecrets {
  #secrets = new (values().Secrets)();
  /** @type {Lineup<Visit & { row: Row }>} */
  #inFlight = new Lineup();
  /** @type {Set<Visit>} */
  #lingering = new Set();
  #events = 0;
  #saving;

  /** @param {Saving} saving */
  constructor(saving) {
    this.#saving = saving;
  }

  /** @param {Row} row */
  enter(row) {
    row.visit = this.#inFlight.add({ row, entered: ++this.#events, learned: undefined, texts: [] });
  }

  /** @param {Row} row */
  leave(row) {
    if (!row.visit) return;
    const visit = row.visit.value;
    this.#inFlight.remove(row.visit);
    row.visit = undefined;
    const { entered, texts } = visit;
    if (row.failure)
      this.#lingering.add({ entered, left: ++this.#events, learned: undefined, texts });
    else this.#forget(visit);
    if (this.#lingering.size === 0) return;
    const oldest = this.#inFlight.first;
    for (const earlier of this.#lingering) {
      const isNeeded = oldest && oldest.entered < Number(earlier.left);
      if (isNeeded && this.#lingering.size <= MOST_LINGERING) break;
      this.#lingering.delete(earlier);
      this.#forget(earlier);
    }
  }

  /**
   * Keeps the secrets of a row that has left, as if it had failed just now.
   * @param {Row} row
   */
  recall(row) {
    const visit = { entered: 0, left: ++this.#events, learned: undefined, texts: [] };
    this.#learn(row, visit);
    this.#lingering.add(visit);
  }

  /**
   * Calls `action` with all the secrets that an error of this row may quote. Most runs have no
   * failure, so they are looked for only now.
   * @template T
   * @param {Row} row
   * @param {Fields[]} records that are not in its log
   * @param {(secrets: import('../../values/index.js').Secrets) => T} action
   */
  with(row, records, action) {
    const { step } = row;
    this.#inFlight.forEach((visit) => visit.row.step === step && this.#learn(visit.row, visit));
    for (let above = row.parent; above; above = above.parent) {
      if (above.visit) this.#learn(above, above.visit.value);
    }
    /** @type {Visit} */
    const own = { entered: 0, learned: undefined, texts: [] };
    if (!row.visit) this.#learn(row, own);
    for (const record of records) this.#add(record, own);
    try {
      return action(this.#secrets);
    } finally {
      this.#forget(own);
    }
  }

  /**
   * @param {Row} row
   * @param {Visit} visit
   */
  #learn({ log }, visit) {
    for (let index = log.length - 1; index >= 0 && log[index] !== visit.learned; index--) {
      const { fields, details } = log[index];
      if (fields) this.#add(fields, visit);
      for (const input of details?.inputs ?? []) this.#add(input, visit);
    }
    visit.learned = log[log.length - 1];
  }

  /**
   * @param {Fields} record
   * @param {Visit} visit
   */
  #add(record, { texts }) {
    for (const text of values().secretsIn(record, this.#saving)) {
      texts.push(text);
      this.#secrets.add(text);
    }
  }

  /** @param {Visit} visit */
  #forget({ texts }) {
    for (const text of texts) this.#secrets.delete(text);
  }
}

module.exports = { KnownSecrets };
