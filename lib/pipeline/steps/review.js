'use strict';

// Decides what becomes of the rows that a call has failed. In this order, a row is:
//
// 1. left unfinished, if the run was aborted;
// 2. sent again without using an attempt, if the error means an outage (`pauseIf`);
// 3. sent again with half of its batch (`splitIf`);
// 4. given another attempt (`attempts`, `retryIf`, `backoff`);
// 5. failed.

const { retryAfterIn } = require('../gates/outage.js');
const { describe, faultyOption } = require('../messages.js');
const { isDelay } = require('../options.js');

/** @import { Attempt } from '../attempt.js' */
/** @import { Limit } from '../gates/limit.js' */
/** @import { Ticket } from '../gates/ticket.js' */
/** @import { Entry } from '../log.js' */
/** @import { Step } from '../plan.js' */
/** @import { Call } from './call.js' */
/** @import { Round } from './rounds.js' */

/** @typedef {Attempt & { failure: Entry }} Failed */
/** @typedef {{ error: unknown, milliseconds?: number }} Pause */

/**
 * Ends the call's ticket, and gives the calls that are to follow.
 * @param {Call} call
 * @param {Ticket | undefined} ticket
 * @returns {Promise<Round[]>}
 */
async function review(call, ticket) {
  const { step, number, hasThrown } = call;
  let failed = /** @type {Failed[]} */ (call.attempts.filter(({ failure }) => failure));
  /** @type {(attempts: Failed[], own?: Ticket) => Round} */
  const again = (attempts, own = ticket) => ({
    rows: attempts.map(({ row }) => row),
    number,
    ticket: own,
  });
  /** @type {Round[]} */
  const rounds = [];

  // One row's missing value has made the whole batch throw. The others are not to blame.
  if (hasThrown && failed.some(({ hasMissedValue }) => hasMissedValue)) {
    ticket?.end();
    for (const attempt of failed) if (attempt.hasMissedValue) giveUp(attempt);
    return [again(failed.filter(({ hasMissedValue }) => !hasMissedValue))];
  }

  const isInterrupted = failed.length > 0 && failed.every(isAborted);
  failed = failed.filter((attempt) => {
    attempt.row.isInterrupted = isAborted(attempt);
    return mayGoOn(attempt) || void giveUp(attempt);
  });

  if (ticket) {
    const { pauses, paused } = await findPauses(step, failed);
    const isTurnedAway = ticket.end(isInterrupted ? undefined : (limit) => pauses.get(limit));
    if (isTurnedAway) rounds.push(again([...paused]));
    failed = failed.filter(
      (attempt) => attempt.row.isUnderWay && !(isTurnedAway && paused.has(attempt)),
    );
  }

  const { splitIf } = step.options;
  if (splitIf && hasThrown && failed.length > 1) {
    const isSplit = await ask(step, 'splitIf', failed, () => splitIf(failed[0].error));
    const middle = Math.ceil(failed.length / 2);
    const halves = [failed.slice(0, middle), failed.slice(middle)];
    if (isSplit) return [...rounds, ...halves.map((half) => again(half, ticket?.forPart()))];
    failed = failed.filter(({ row }) => row.isUnderWay);
  }

  const retry = await chooseRetries(step, number, failed);
  if (!retry) return rounds;
  // Rows that an outage has turned away keep the ticket.
  return [...rounds, { ...retry, ticket: rounds.length > 0 ? ticket?.forPart() : ticket }];
}

/**
 * Whether an abort interrupted the attempt. A `final` failure is still a failure: the step chose
 * it.
 * @param {Failed} attempt
 */
function isAborted({ row, failure }) {
  return row.scope.cancellation.isAborted && !failure.details?.isFinal;
}

/** @param {Failed} attempt */
function mayGoOn({ row, isHopeless }) {
  return !isHopeless && !row.isInterrupted && !row.halt;
}

/** @param {Failed} attempt */
function giveUp({ row, failure }) {
  row.fail(failure);
}

/**
 * @param {Step} step
 * @param {Failed[]} failed
 */
async function findPauses(step, failed) {
  /** @type {Map<Limit, Pause>} */
  const pauses = new Map();
  /** @type {Set<Failed>} */
  const paused = new Set();
  for (const [error, attempts] of byError(failed)) {
    for (const limit of attempts[0].failure.details?.isFinal ? [] : step.limits) {
      const { pauseIf } = limit;
      const answer = pauseIf && (await ask(step, 'pauseIf', attempts, () => pauseIf(error)));
      if (!answer && answer !== 0) continue;
      const milliseconds = typeof answer === 'number' ? answer : retryAfterIn(error);
      if ((milliseconds ?? 0) >= (pauses.get(limit)?.milliseconds ?? 0))
        pauses.set(limit, { error, milliseconds });
      for (const attempt of attempts) paused.add(attempt);
    }
  }
  return { pauses, paused };
}

/**
 * Fails the rows that get no further attempt, and returns the next round for the others.
 * @param {Step} step
 * @param {number} number
 * @param {Failed[]} failed
 * @returns {Promise<Round | undefined>}
 */
async function chooseRetries(step, number, failed) {
  const { attempts: allowed = 1, retryIf, backoff = 0 } = step.options;
  let milliseconds = 0;
  for (const [error, attempts] of byError(failed)) {
    const isWorthIt =
      number < allowed &&
      !attempts[0].failure.details?.isFinal &&
      (!retryIf || (await ask(step, 'retryIf', attempts, () => retryIf(error))));
    const delay = isWorthIt
      ? await ask(step, 'backoff', attempts, () => delayBy(backoff, number, error))
      : undefined;
    if (delay !== undefined) milliseconds = Math.max(milliseconds, delay);
    else for (const attempt of attempts) if (!attempt.row.failure) giveUp(attempt);
  }
  const retried = failed.filter(({ row }) => row.isUnderWay);
  if (retried.length === 0) return undefined;
  for (const { row, failure } of retried) row.append(failure);
  const failures = retried.map(({ failure }) => failure);
  const rows = retried.map(({ row }) => row);
  return { rows, number: number + 1, backoff: { milliseconds, failures } };
}

/**
 * @param {NonNullable<Step['options']['backoff']>} backoff
 * @param {number} number
 * @param {unknown} error
 */
function delayBy(backoff, number, error) {
  const delay = typeof backoff === 'function' ? backoff(number, error) : backoff;
  if (isDelay(delay)) return delay;
  throw new TypeError(`what it gives should be milliseconds, and is ${describe(delay)}`);
}

/**
 * Asks one of the user's options about an error. If the option throws, the rows fail with their own
 * error, and the run stops.
 * @template T
 * @param {Step} step
 * @param {string} option
 * @param {Failed[]} attempts
 * @param {() => T} question
 * @returns {Promise<Awaited<T> | undefined>}
 */
async function ask(step, option, attempts, question) {
  try {
    return await question();
  } catch (thrown) {
    const cause = faultyOption(step.name, option, thrown);
    for (const attempt of attempts) {
      if (!attempt.row.failure) giveUp(attempt);
      attempt.row.halt ??= { cause };
    }
    return undefined;
  }
}

/**
 * The rows of a batch often share one error, about which each option is asked once.
 * @param {Failed[]} failed
 */
function byError(failed) {
  /** @type {Map<unknown, Failed[]>} */
  const groups = new Map();
  for (const attempt of failed) {
    const group = groups.get(attempt.error);
    if (group) group.push(attempt);
    else groups.set(attempt.error, [attempt]);
  }
  return groups;
}

module.exports = { review };
