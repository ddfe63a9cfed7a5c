'use strict';

// Calls a step until each of its rows has passed or has failed. A step that is not a batch is
// treated as a list of one row, so that all kinds of step share these rules.

const { onAbortOfAll } = require('../cancellation.js');
const { Ticket } = require('../gates/ticket.js');
const { nextTurn } = require('../turns.js');
const { Call } = require('./call.js');
const { costsOf } = require('./measures.js');
const { review } = require('./review.js');

/** @import { Engine } from '../engine.js' */
/** @import { Entry } from '../log.js' */
/** @import { Step } from '../plan.js' */
/** @import { Row } from '../row.js' */
/** @import { Store } from '../stores/store.js' */

/**
 * A call that is still to be made.
 * @typedef {object} Round
 * @property {Row[]} rows
 * @property {number} number of the attempt
 * @property {Ticket} [ticket] if the step has limits
 * @property {{ milliseconds: number, failures: Entry[] }} [backoff] with each row's last attempt
 */

/**
 * Gives a promise, unless all is done at once. The caller holds a slot.
 * @param {Engine} engine
 * @param {Step} step
 * @param {Row[]} rows
 * @returns {Promise<void> | undefined}
 */
function callUntilSettled(engine, step, rows) {
  if (step.checkpoint || step.limits.length > 0 || rows[0].scope.store.mayLoseRow) {
    const ticket = step.limits.length > 0 ? new Ticket(step.limits) : undefined;
    return playRounds(engine, step, [{ rows, number: 1, ticket }]);
  }
  // The fast path: with no checkpoint, limit or lock to check, a call that passes needs no more.
  const call = new Call(engine, step, rows, 1);
  return call.start(followUp);
}

/** @param {Call} call */
function followUp(call) {
  return call.hasFailure ? playRounds(call.engine, call.step, [], call) : undefined;
}

/**
 * @param {Engine} engine
 * @param {Step} step
 * @param {Round[]} rounds
 * @param {Call} [made] a first call that has been made already
 */
async function playRounds(engine, step, rounds, made) {
  if (made) rounds = await review(made, undefined);
  for (let round = rounds.shift(); round; round = rounds.shift()) {
    const { number, ticket } = round;
    if (round.backoff) await backOff(round.rows, round.backoff);
    const rows = await prepare(engine, step, round);
    if (rows.length === 0) continue;
    const call = new Call(engine, step, rows, number);
    await call.start();
    if (ticket || call.hasFailure) rounds.unshift(...(await review(call, ticket)));
    if (!step.checkpoint) continue;
    // A checkpoint that failed may still have had its side effect, so that is committed too.
    const settled = rows.filter((row) => row.failure || row.step !== step || row.isFiltered);
    await withStores(settled, (store, own) => store.checkpoint(own));
  }
}

/**
 * Does what must come before a call, and gives the rows that are still to be in it.
 * @param {Engine} engine
 * @param {Step} step
 * @param {Round} round
 */
async function prepare(engine, step, { rows, ticket }) {
  rows = rows.filter(isUnderWay);
  if (step.checkpoint) await withStores(rows, (store, own) => store.begin(own, step));
  if (ticket) {
    const costs = costsOf(step, rows.filter(isUnderWay));
    rows = rows.filter(isUnderWay);
    if (rows.length > 0) await ticket.admit(rows, costs, engine.slots).catch(haltAll(rows));
  }
  rows = rows.filter(isUnderWay);
  if (rows[0]?.scope.store.mayLoseRow) await withStores(rows, (store) => store.confirm());
  rows = rows.filter(isUnderWay);
  if (rows.length === 0) ticket?.end();
  return rows;
}

/** @param {Row} row */
const isUnderWay = (row) => row.isUnderWay;

/**
 * A pause that lasts too long ends the run as an abort does. The other rows would only wait again.
 * @param {Row[]} rows
 */
function haltAll(rows) {
  return (/** @type {unknown} */ cause) => {
    for (const row of rows) row.halt ??= { cause };
    for (const row of rows) row.scope.cancellation.abort(cause);
  };
}

/**
 * Waits before another attempt. A row that is aborted meanwhile ends with its last failure.
 * @param {Row[]} rows
 * @param {NonNullable<Round['backoff']>} backoff
 */
async function backOff(rows, { milliseconds, failures }) {
  await (milliseconds > 0 ? sleep(milliseconds, rows) : nextTurn());
  for (const [index, row] of rows.entries()) {
    if (!row.scope.cancellation.isAborted) continue;
    row.failure = failures[index];
    row.isInterrupted = true;
  }
}

/**
 * Waits, but no longer than until the rows are aborted.
 * @param {number} milliseconds
 * @param {Row[]} rows
 */
async function sleep(milliseconds, rows) {
  let stopListening = () => {};
  let timer;
  await new Promise((resolve) => {
    timer = setTimeout(resolve, milliseconds);
    stopListening = onAbortOfAll(rows, resolve);
  });
  clearTimeout(timer);
  stopListening();
}

/**
 * The jobs in a batch have a store each. If one of them fails, only its own rows are halted.
 * @param {Row[]} rows
 * @param {(store: Store, rows: Row[]) => Promise<unknown> | void} action
 */
function withStores(rows, action) {
  /** @type {Map<Store, Row[]>} */
  const byStore = new Map();
  for (const row of rows) {
    const own = byStore.get(row.scope.store);
    if (own) own.push(row);
    else byStore.set(row.scope.store, [row]);
  }
  /** @param {[Store, Row[]]} entry */
  const act = async ([store, own]) => {
    try {
      await action(store, own);
    } catch (cause) {
      for (const row of own) row.halt ??= { cause };
    }
  };
  return byStore.size === 1 ? act([...byStore][0]) : Promise.all(Array.from(byStore, act));
}

module.exports = { callUntilSettled };
