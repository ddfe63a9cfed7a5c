'use strict';

const loadAddon = require('../../native/load-journal.js');
const { warn } = require('../../support/host.js');
const { formatCount } = require('../messages.js');
const { Row } = require('../row.js');
const { StoredLog } = require('../stores/stored-log.js');
const { load } = require('../take-up.js');

/** @import { History, HistoryQuery } from '../../native/journal.js' */
/** @import { Plan } from '../plan.js' */
/** @import { Scope } from '../row.js' */

/** The rows whose logs a journal keeps. Reading them writes nothing, and needs no lock. */
class KeptRows {
  #plan;
  #query;

  /**
   * Throws if the file is no journal of this pipeline, or keeps no history.
   * @param {Plan} plan
   * @param {Omit<HistoryQuery, 'pipeline'>} query
   */
  constructor(plan, query) {
    this.#plan = plan;
    this.#query = { ...query, pipeline: plan.name };
    const { kept, notKept } = loadAddon().countHistories(this.#query);
    this.count = kept;
    if (notKept === 0) return;
    warn(
      `${query.file} has no history of ${formatCount(notKept)} of its rows, which ended before keep: 'history' was given. They are left out.`,
      'MNEMONICA_HISTORY_NOT_KEPT',
    );
  }

  /**
   * Yields the rows, in the order of their keys as text.
   * @param {number} [most] how many to give, spread evenly
   */
  *histories(most = Infinity) {
    const stride = Math.max(1, Math.floor(this.count / most));
    for (let after = ''; most > 0;) {
      const page = loadAddon().readHistories(this.#query, after, stride).slice(0, most);
      if (page.length === 0) return;
      yield* page;
      most -= page.length;
      after = page[page.length - 1].key;
    }
  }

  /**
   * @param {History} history
   * @param {Scope} scope
   */
  load({ key, pieces }, scope) {
    const row = new Row(this.#plan, scope, key);
    try {
      load(
        row,
        StoredLog.ofTexts(pieces, () => []),
      );
      return row;
    } catch (cause) {
      throw new Error(`the row ${key} in ${this.#query.file} cannot be loaded: ${cause}`, {
        cause,
      });
    }
  }
}

module.exports = { KeptRows };
