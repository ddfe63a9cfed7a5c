'use strict';

const { onAbortOfAll } = require('../cancellation.js');

/** @import { Row } from '../row.js' */
/** @import { Limit, Parked, Waiter } from './limit.js' */
/** @import { Suspicion } from './outage.js' */
/** @import { Slots } from './slots.js' */

/**
 * A parked call keeps its rows in memory while the source gives more, so their number is limited.
 */
const MOST_PARKED = 16;

/** Takes one call through the limits of its step, as often as an outage makes it try again. */
class Ticket {
  /** @type {Map<Limit, ReturnType<Limit['start']>>} */
  #started = new Map();
  /** @type {Map<Limit, Suspicion>} */
  #suspicions = new Map();
  /**
   * The limit whose probe this call has just failed.
   * @type {Limit | undefined}
   */
  #failedProbeOf;
  /**
   * The limit that has woken this call, and wakes no other until this one has been tried.
   * @type {Limit | undefined}
   */
  #wokenBy;
  #wasTurnedAway = false;
  /** Set once it is clear that the call's rows cause the error, and not an outage. */
  isBlamed = false;
  #limits;

  /** @param {Limit[]} limits */
  constructor(limits) {
    this.#limits = limits;
  }

  /**
   * A ticket for some of the call's rows, as after a split. It inherits the suspicions, but no
   * strikes.
   */
  forPart() {
    const ticket = new Ticket(this.#limits);
    for (const [limit, suspicion] of this.#suspicions)
      ticket.#suspicions.set(limit, { ...suspicion, strikes: 0 });
    return ticket;
  }

  /**
   * Resolves when the call may start. Rejects if its rows are aborted, or after `maxPause`. The
   * caller holds a slot before and after.
   * @param {Row[]} rows
   * @param {number[]} costs for each limit
   * @param {Slots} slots
   */
  async admit(rows, costs, slots) {
    const failedProbeOf = this.#failedProbeOf;
    const isFirstInLine = this.#wasTurnedAway && !failedProbeOf;
    [this.#failedProbeOf, this.#wasTurnedAway] = [undefined, false];
    if (failedProbeOf && failedProbeOf.parkedCount < MOST_PARKED) {
      const parked = this.#park(failedProbeOf, rows);
      slots.release();
      await parked.finally(() => slots.acquire());
    }
    await this.#queue(rows, costs, isFirstInLine).catch((error) => {
      queueMicrotask(() => this.end());
      throw error;
    });
  }

  /**
   * Ends the call. Gives whether it is to be made again, without using an attempt.
   * @param {(limit: Limit) => { error: unknown, milliseconds?: number } | undefined} [pauseFor]
   *   tells whether the call met a limit's `pauseIf`. Without it, the call told nothing
   */
  end(pauseFor) {
    const started = [...this.#started];
    this.#started.clear();
    for (const [limit, call] of started) {
      call.end();
      const pause = pauseFor?.(limit);
      if (!pauseFor || (pause && this.isBlamed)) limit.outage.abandoned(call);
      else if (!pause) limit.outage.answered(call);
      else this.#turnAway(limit, call, pause);
    }
    if (this.#wokenBy) this.#wokenBy.isTryingParked = false;
    this.#wokenBy = undefined;
    for (const limit of this.#limits) limit.serve();
    return this.#wasTurnedAway;
  }

  /**
   * @param {Limit} limit
   * @param {ReturnType<Limit['start']>} call
   * @param {{ error: unknown, milliseconds?: number }} pause
   */
  #turnAway(limit, call, { error, milliseconds }) {
    const earlier = this.#suspicions.get(limit);
    const suspicion = limit.outage.turnedAway(call, earlier, error, milliseconds);
    if (!suspicion) return void (this.isBlamed = true);
    this.#suspicions.set(limit, suspicion);
    this.#wasTurnedAway = true;
    if (call.isProbe) this.#failedProbeOf = limit;
  }

  /**
   * @param {Limit} limit
   * @param {Row[]} rows
   */
  #park(limit, rows) {
    return waitAt([limit], rows, (leave, giveUp) => {
      /** @type {Parked} */
      const call = {
        wake: () => {
          this.#wokenBy = limit;
          limit.isTryingParked = true;
          leave(call);
        },
        giveUp: (error) => giveUp(call, error),
      };
      limit.park(call);
      return call;
    });
  }

  /**
   * The call starts in all its limits at once. Holding one while it waits for another could deadlock.
   * @param {Row[]} rows
   * @param {number[]} costs
   * @param {boolean} isFirstInLine
   */
  #queue(rows, costs, isFirstInLine) {
    const limits = this.#limits;
    return waitAt(limits, rows, (leave, giveUp) => {
      /** @type {Waiter} */
      const waiter = {
        costFor: (limit) => costs[limits.indexOf(limit)],
        giveUp: (error) => giveUp(waiter, error),
        tryToStart: () => {
          if (!limits.every((limit, i) => limit.allows(costs[i]))) return;
          for (const [i, limit] of limits.entries())
            this.#started.set(limit, limit.start(costs[i]));
          leave(waiter);
        },
      };
      for (const limit of limits) limit.enqueue(waiter, isFirstInLine);
      return waiter;
    });
  }
}

/**
 * Waits until the call that `join` has added to these limits leaves them.
 * @template {Waiter | Parked} Call
 * @param {Limit[]} limits
 * @param {Row[]} rows
 * @param {(leave: (call: Call) => void, giveUp: (call: Call, error: unknown) => void) => Call} join
 * @returns {Promise<void>}
 */
function waitAt(limits, rows, join) {
  return new Promise((resolve, reject) => {
    let stopListening = () => {};
    /** @param {Call} call */
    const remove = (call) => {
      stopListening();
      for (const limit of limits) limit.remove(call);
      for (const limit of limits) limit.holdProcess();
    };
    /** @type {(call: Call, error: unknown) => void} */
    const giveUp = (call, error) => {
      remove(call);
      reject(error);
      // The other calls of an aborted run are about to leave too, and must not start.
      queueMicrotask(() => limits.forEach((limit) => limit.noteDeparture()));
    };
    const call = join((it) => (remove(it), resolve()), giveUp);
    stopListening = onAbortOfAll(rows, (reason) => giveUp(call, reason));
    for (const limit of limits) limit.serve();
  });
}

module.exports = { Ticket };
