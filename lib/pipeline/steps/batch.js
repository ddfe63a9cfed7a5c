'use strict';

const { Batcher } = require('../gates/batcher.js');
const { boundsOf } = require('./measures.js');
const { callUntilSettled } = require('./rounds.js');

/** @import { Engine } from '../engine.js' */
/** @import { Step } from '../plan.js' */
/** @import { Row } from '../row.js' */

/** @typedef {{ row: Row, goOn(): void }} Member */

/** A step of the kind `batch`, in one engine. */
class BatchStep {
  #engine;
  #step;
  #bounds;

  /**
   * @param {Engine} engine
   * @param {Step} step
   */
  constructor(engine, step) {
    this.#engine = engine;
    this.#step = step;
    this.#bounds = boundsOf(step);
    const capacities = this.#bounds.map(({ capacity }) => capacity);
    /** @type {Batcher<Member>} */
    this.batcher = new Batcher(
      { position: step.position, capacities, wait: step.options.wait },
      (members) => void this.#call(members),
    );
  }

  /**
   * Adds a row to the batch. The row gives up its slot, and has one again when the promise
   * resolves.
   * @param {Row} row
   * @returns {Promise<void> | undefined}
   */
  take(row) {
    const loads = this.#bounds.map(({ loadOf }) => loadOf(row));
    if (!row.isUnderWay) return undefined;
    const { slots, traffic } = this.#engine;
    return new Promise((goOn) => {
      this.batcher.add({ row, goOn }, loads);
      traffic?.move(row, this.#step.nextPosition);
      slots.release();
    });
  }

  /**
   * The slot is held until the outcome is committed. So a kill repeats at most `concurrency` calls.
   * @param {Member[]} members
   */
  async #call(members) {
    const { slots } = this.#engine;
    const rows = members.map(({ row }) => row);
    await slots.acquire();
    try {
      await callUntilSettled(this.#engine, this.#step, rows);
    } catch (cause) {
      for (const row of rows) row.halt ??= { cause };
    }
    for (const { goOn } of members) slots.grantTo(goOn);
    slots.release();
  }
}

module.exports = { BatchStep };
