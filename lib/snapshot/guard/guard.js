'use strict';

// Stops a step that reads a value which its snapshot lacks.

const { construct } = require('../../construction/construct.js');
const { describe, wrongArgument } = require('../../lineage/messages.js');
const { InstanceRecord, recordOf } = require('../../model/record.js');
const { requireRecord } = require('../../reading/relatives.js');
const { isPromise } = require('../../support/host.js');
const { defineField, isObject } = require('../../support/values.js');
const { isOfSymbol, missingValueError, partialValues } = require('../../values/gaps/gap.js');
const gaps = require('../../values/gaps/restored.js');
const { state } = require('../../support/peek.js');
const { gapAt } = require('../../values/gaps/traps.js');
const { Trap } = require('./trap.js');

/** @import { Parent } from '../../model/record.js' */
/** @import { Type } from '../../registry/type.js' */
/** @import { RestoredGap, RestoredGaps, Part } from '../../values/gaps/restored.js' */

const { describeGap, gapsIn, gapsUpTo, noteStep, parts, stillOpen } = gaps;

/**
 * @param {Type} type
 * @param {string} complaint
 * @param {RestoredGap} gap
 */
function missingValue(type, complaint, gap) {
  return missingValueError(`[ ${type.path} ] ${complaint} ${describeGap(gap)}`);
}

/** The traps of one run of one step. */
class Guard {
  #type;
  /** @type {Set<Trap>} */
  #traps = new Set();
  /** @type {Set<object>} */
  #reached = new Set();
  /**
   * The errors that traps have thrown. Rows may share an object, so each error comes with its
   * suspects: the guards of all the steps that may have read the value.
   * @type {Map<unknown, Guard[]>}
   */
  #stops = new Map();

  /** @param {Type} type */
  constructor(type) {
    this.#type = type;
  }

  get isEmpty() {
    return this.#traps.size === 0;
  }

  /**
   * @param {object} holder
   * @param {RestoredGaps} open
   * @param {boolean} [isOfAncestor]
   */
  watch(holder, open, isOfAncestor = false) {
    // An instance from a pipeline's log has traps of its own for its symbols.
    const unwatched = [...open].filter(([key]) => !gapAt(holder, key)?.isOfSymbol);
    return unwatched.map(([key, gap]) => {
      if (isOfSymbol(key, gap.fault) && !isOfAncestor)
        throw missingValue(this.#type, 'may read', gap);
      const trap = Trap.at(holder, key, gap, isOfAncestor);
      // A frozen ancestor cannot take a trap, but the step reads it through `this`, which has one.
      if (!trap.isInPlace && !isOfAncestor)
        throw missingValue(this.#type, 'has a locked object, and may read', gap);
      if (!trap.isInPlace) return trap;
      this.#traps.add(trap);
      trap.guards.add(this);
      return trap;
    });
  }

  /**
   * Watches a chain, and all that its steps hold.
   * @param {Parent} last
   * @param {unknown[]} [args]
   */
  watchChain(last, args = []) {
    /** @type {(Part | undefined)[]} */
    const left = args.map((argument) => (isObject(argument) ? parts.get(argument) : undefined));
    this.#watchAncestors(last, left);
    for (const part of left) {
      if (part === undefined || !this.#reach(part)) continue;
      for (const holder of part.holders)
        this.watch(holder, gapsIn(holder), this.#reached.has(holder));
      for (const used of part.uses) left.push(used);
      for (const instance of part.instances) {
        const record = requireRecord(instance);
        if (this.#reached.has(record) || record.details?.failure) continue;
        this.watch(instance, stillOpen(instance, gapsUpTo(record)));
        this.#watchAncestors(record, left);
      }
    }
  }

  /**
   * @param {Parent} step
   * @param {(Part | undefined)[]} left takes their parts
   */
  #watchAncestors(step, left) {
    for (; step instanceof InstanceRecord; step = step.parent) {
      if (!this.#reach(step)) return;
      if (step.self && !step.details?.subject)
        this.watch(step.self, stillOpen(step.self, gapsUpTo(step)), true);
      left.push(step.details && parts.get(step.details));
    }
    const fault = partialValues.get(step.end);
    const path = { from: undefined, keys: ['root'] };
    if (fault)
      throw missingValue(this.#type, 'may read', { path, fault, isHidden: false, value: step.end });
    this.#reach(step.end);
    left.push(parts.get(step.end));
  }

  /**
   * Marks `thing` as visited, and says whether this is the first time.
   * @param {object} thing
   */
  #reach(thing) {
    return this.#reached.size < this.#reached.add(thing).size;
  }

  /**
   * Makes the error for a read of `gap`. We cannot tell which of `guards` is running the reader, so
   * all of them note it.
   * @param {RestoredGap} gap
   * @param {Set<Guard>} guards
   */
  stop(gap, guards) {
    const error = missingValue(this.#type, 'reads', gap);
    const suspects = [...guards];
    for (const guard of suspects) guard.#stops.set(error, suspects);
    return error;
  }

  /**
   * Runs a step's work. It fails if it has read a gap, even if it caught the trap's error.
   * @param {() => any} work
   * @param {() => void} passed
   */
  run(work, passed) {
    /** @param {unknown} thrown */
    const fail = (thrown) => {
      this.release();
      const suspects = this.#stops.get(thrown);
      // This step read the missing value, so clear the other suspects.
      for (const guard of suspects ?? []) guard.#stops.delete(thrown);
      throw suspects || this.#stops.size === 0 ? thrown : this.#firstStop;
    };
    /** @param {unknown} result */
    const pass = (result) => {
      if (this.#stops.size > 0) fail(this.#firstStop);
      passed();
      return result;
    };
    let result;
    try {
      result = work();
    } catch (thrown) {
      fail(thrown);
    }
    return isPromise(result) && !recordOf(result) ? result.then(pass, fail) : pass(result);
  }

  get #firstStop() {
    return this.#stops.keys().next().value;
  }

  release() {
    for (const trap of this.#traps) {
      const { holder, key } = trap;
      const left = trap.isInPlace ? undefined : new Map(gapsIn(holder));
      if (left?.delete(key)) gaps.setGaps(holder, left);
      trap.leave(this);
    }
    this.#traps.clear();
  }
}

/**
 * A flat step does not copy its parent's traps. Where a trap hides a partly saved value, such as an
 * object with an omitted property, give the step that value.
 * @param {object} instance
 * @param {RestoredGaps} open
 */
function withPartialValues(instance, open) {
  for (const [key, { value }] of open)
    if (value !== undefined && !Object.hasOwn(instance, key)) defineField(instance, key, value);
  return open;
}

/** @param {Trap[]} traps */
function closedAmong(traps) {
  return traps.filter((trap) => !trap.isInPlace).map(({ key }) => key);
}

/**
 * Runs `action`, and stops it if it reads a value that `row` lacks because a snapshot did.
 * @param {any} row
 * @param {unknown} action
 */
function guarded(row, action) {
  const record = requireRecord(row);
  if (typeof action !== 'function')
    throw wrongArgument(`the second argument should be a function, not ${describe(action)}`);
  if (!state.hasGaps) return action();
  const guard = new Guard(record.type);
  /** @type {Trap[]} */
  let own = [];
  const work = () => {
    const open = stillOpen(row, gapsUpTo(record));
    own = guard.watch(row, record.type.options.flat ? withPartialValues(row, open) : open);
    guard.watchChain(record);
    return action();
  };
  return guard.run(work, () => {
    if (own.length > 0) noteStep(record, closedAmong(own));
    guard.release();
  });
}

/**
 * Makes an instance as `construct` does, with its handler and its hooks guarded.
 * @param {Type} type
 * @param {Parent} parent
 * @param {unknown[]} args
 */
function constructGuarded(type, parent, args) {
  if (!state.hasGaps) return construct(type, parent, args);
  const guard = new Guard(type);
  const open = stillOpen(
    parent instanceof InstanceRecord ? parent.self : parent.end,
    gapsUpTo(parent),
  );
  /** @type {any} */
  let outcome;
  /** @param {InstanceRecord} record */
  const run = (record) => (outcome = runGuarded(guard, record, open));
  try {
    guard.watchChain(parent, args);
    return construct(type, parent, args, guard.isEmpty && open.size === 0 ? undefined : { run });
  } finally {
    // An async step's hooks already wait on this promise, so they run before the release.
    const release = () => guard.release();
    if (isPromise(outcome) && !recordOf(outcome)) outcome.then(release, release);
    else release();
  }
}

/**
 * Sets the traps on `this` for a flat step, and on its unshared prototype for a chained one.
 * @param {Guard} guard
 * @param {InstanceRecord} record
 * @param {RestoredGaps} open
 */
function runGuarded(guard, record, open) {
  const { type, layers } = record;
  /** @type {Trap[]} */
  let own = [];
  /** @param {any} instance */
  const watchFlat = (instance) => {
    own = [
      ...own,
      ...guard.watch(instance, stillOpen(instance, withPartialValues(instance, open))),
    ];
  };
  const work = () => {
    if (type.options.flat) return type.builder.run(record, watchFlat);
    const { link } = layers;
    guard.watch(link, new Map([...open].filter(([key]) => !Object.hasOwn(link, key))));
    return type.builder.run(record);
  };
  return guard.run(work, () => {
    const isAssigned = (/** @type {string} */ key) => Object.hasOwn(record.self ?? {}, key);
    noteStep(record, type.options.flat ? closedAmong(own) : [...open.keys()].filter(isAssigned));
  });
}

module.exports = { Guard, guarded, constructGuarded, missingValue };
