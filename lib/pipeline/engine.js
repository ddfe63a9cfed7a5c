'use strict';

// Takes rows through the steps of a plan. `one`, `run`, `resume`, `diff` and BullMQ all use it. They
// differ in where their rows come from, and in their store.

const { Attempt } = require('./attempt.js');
const { Slots } = require('./gates/slots.js');
const { Traffic } = require('./gates/traffic.js');
const { Lineup } = require('./lineup.js');
const { BatchStep } = require('./steps/batch.js');
const { NO_CHANGES } = require('./steps/call.js');
const { runEach } = require('./steps/each.js');
const { failBeforeCall } = require('./steps/measures.js');
const { reuseResult } = require('./steps/reuse.js');
const { callUntilSettled } = require('./steps/rounds.js');

/** @import { Plan, Step } from './plan.js' */
/** @import { Row } from './row.js' */

class Engine {
  /**
   * The calls whose promise has not settled.
   * @type {Lineup<{ step: Step, rows: Row[] }>}
   */
  pendingCalls = new Lineup();
  /** @type {Map<Step, BatchStep> | undefined} */
  #batchSteps = undefined;

  /**
   * @param {Plan} plan
   * @param {number} concurrency
   */
  constructor(plan, concurrency) {
    this.slots = new Slots(concurrency);
    /** Only a batch needs to know where the rows are. */
    this.traffic = plan.hasBatch ? new Traffic(plan.end) : undefined;
  }

  /**
   * Runs the row's remaining steps, until it has ended or has a `failure` or a `halt`. The caller
   * holds a slot for it before and after.
   * @param {Row} row
   * @returns {Promise<void> | undefined} nothing if no step had to wait. It never rejects
   */
  finish(row) {
    this.traffic?.enter(row, row.step?.position ?? row.plan.end);
    row.scope.store.enter(row);
    const waiting = this.#advance(row);
    return waiting && this.#finishAfter(waiting, row);
  }

  /**
   * @param {Promise<void> | undefined} waiting
   * @param {Row} row
   */
  async #finishAfter(waiting, row) {
    for (; waiting; waiting = this.#advance(row)) {
      try {
        await waiting;
      } catch (cause) {
        row.halt ??= { cause };
      }
    }
  }

  /**
   * Runs steps until one has to wait, and gives its promise.
   * @param {Row} row
   */
  #advance(row) {
    const { traffic } = this;
    try {
      while (row.isUnderWay) {
        const { step } = row;
        traffic?.move(row, step.position);
        const waiting = step.when ? this.#takeIfWanted(row, step) : this.#take(row, step);
        if (waiting) return waiting;
      }
    } catch (cause) {
      row.halt ??= { cause };
    }
    row.scope.store.leave(row);
    traffic?.leave(row);
    return undefined;
  }

  /**
   * Calls `action` with the value of `promise`. Until then, a batch waits as if a source were open,
   * since `action` may bring a row.
   * @template T, R
   * @param {PromiseLike<T>} promise
   * @param {(value: T) => R} action
   */
  async expect(promise, action) {
    this.traffic?.countSource(1);
    try {
      return action(await promise);
    } finally {
      this.traffic?.countSource(-1);
    }
  }

  /**
   * @param {Row} row
   * @param {Step} step
   * @returns {Promise<void> | undefined}
   */
  #take(row, step) {
    if (step.kind === 'each') return runEach(this, step, row);
    if (step.checkpoint) {
      const { store } = row.scope;
      if (store.keepsHistory && reuseResult(row, step)) return undefined;
      if (!store.allowsCheckpoint(row, step)) return undefined;
    }
    if (step.kind === 'batch') return this.#batchStepFor(step).take(row);
    return callUntilSettled(this, step, [row]);
  }

  /**
   * @param {Row} row
   * @param {Step} step
   */
  async #takeIfWanted(row, step) {
    let isWanted;
    try {
      row.missedValue = undefined;
      // A row that was saved in the middle of an `each` has passed its `when` already.
      isWanted = row.split ?? (await step.when?.(row.copyOf()));
      if (row.missedValue) throw row.missedValue;
    } catch (thrown) {
      return failBeforeCall(row, step, thrown);
    }
    if (isWanted) return this.#take(row, step);
    const attempt = new Attempt(row, step, 1);
    if (attempt.isOpen) attempt.record(NO_CHANGES, 'bypassed');
    if (attempt.failure) row.fail(attempt.failure);
  }

  /** @param {Step} step */
  #batchStepFor(step) {
    let batchStep = (this.#batchSteps ??= new Map()).get(step);
    if (batchStep) return batchStep;
    this.#batchSteps.set(step, (batchStep = new BatchStep(this, step)));
    this.traffic?.batchers.push(batchStep.batcher);
    return batchStep;
  }
}

module.exports = { Engine };
