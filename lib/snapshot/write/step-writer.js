'use strict';

const { FACT_NAMES } = require('../../construction/errored-facts.js');
const { describe } = require('../../lineage/messages.js');
const { changesOf, holdersOf, stepsOf } = require('../../lineage/steps.js');
const { InstanceRecord, MAX_PROTOTYPES, ownRecordOf } = require('../../model/record.js');
const { fieldSourceOf } = require('../../reading/parent-fields.js');
const {
  isError,
  isObject,
  isObjectPrototype,
  putField,
  readQuietly,
} = require('../../support/values.js');
const { NO_GAPS, gapsIn, gapsUpTo } = require('../../values/gaps/restored.js');
const { withoutSteps } = require('../../values/format/error-parts.js');
const { TAG, isGapMark, plainTagOf } = require('../../values/format/tags.js');
const { codecOf } = require('../../values/pack/kinds.js');
const { OMITTED } = require('../../values/pack/stand-ins.js');
const { Unfit } = require('../../values/pack/unfit.js');
const { follow } = require('../../values/omit/paths.js');
const { BAGGAGE, DATA, ERROR } = require('../../values/pack/site.js');
const { Locks } = require('./locks.js');

/** @import { Failure } from '../../model/record.js' */
/** @import { AnyObject } from '../../support/values.js' */
/** @import { RestoredGaps } from '../../values/gaps/restored.js' */
/** @import { SavingOptions } from '../options.js' */
/** @import { Omissions } from '../../values/omit/omissions.js' */
/** @import { Packer } from '../../values/pack/packer.js' */
/** @import { Site } from '../../values/pack/site.js' */
/** @import { Paths } from '../../values/omit/paths.js' */
/** @import { Entry } from './roster.js' */

/** Writes the steps of one snapshot. */
class StepWriter {
  #zone = DATA;
  /**
   * The paths of `omit` that start at the current step's fields, at its root and at each argument.
   * @type {Paths}
   */
  #paths = [];
  #packer;
  #notation;
  #options;
  #omissions;

  /**
   * @param {Packer} packer
   * @param {SavingOptions} options
   * @param {Omissions} omissions
   */
  constructor(packer, options, omissions) {
    this.#packer = packer;
    this.#notation = packer.notation;
    this.#options = options;
    this.#omissions = omissions;
    for (const value of options.refNames.keys()) omissions.search(value);
  }

  /**
   * @param {string} ref
   * @param {InstanceRecord} record
   */
  writeRef(ref, record) {
    this.#notation.need(2);
    if (!this.#options.omit.isEmpty)
      for (const { self } of stepsOf(record.self).slice(1)) this.#omissions.search(self);
    return { ref };
  }

  /**
   * @param {Entry} entry
   * @param {boolean} isBaggage
   */
  write(entry, isBaggage) {
    const { record, parent } = entry;
    const { timestamp, details } = record;
    this.#zone = isBaggage ? BAGGAGE : DATA;
    this.#paths = this.#omissions.pathsTo(record.self, this.#options.omit.paths, false);
    /** @type {AnyObject} */
    const step = {
      type: record.type.path,
      parent: parent?.position ?? null,
      timestamp: Number.isNaN(timestamp) ? null : timestamp,
      fields: null,
    };
    if (details?.failure) this.#writeFailure(step, record, details.failure);
    else this.#writeInstance(step, entry);
    return step;
  }

  /** @param {string} part of the current step */
  #siteOf(part) {
    return this.#packer.siteFor(this.#zone, this.#paths, part);
  }

  /**
   * @param {AnyObject} step
   * @param {Entry} entry
   */
  #writeInstance(step, entry) {
    const packer = this.#packer;
    const { record } = entry;
    const { self } = record;
    const holders = /** @type {object[]} */ (holdersOf(record));
    const keys = keysOf(holders);
    const locks = new Locks(holders, keys);
    const changes = record.type.options.flat
      ? flatChangesOf(record, keys, locks)
      : { keys, removed: [] };
    const gaps = settleGaps(entry, changes);
    step.fields = packer.packFields(self, changes.keys, this.#siteOf('fields'), gaps);
    const removed = this.#hideOmitted(step.fields, entry, changes);
    if (removed.length > 0) {
      step.removed = removed.map((name) => this.#notation.name(name));
      this.#notation.need(2);
    }
    this.#writeRoot(step, record);
    this.#writeArguments(step, record, (key) =>
      holders.some((holder) => Object.hasOwn(holder, key)) ? [readQuietly(self, key)] : [],
    );
    this.#writeProps(step, record.details?.props, []);
    locks.writeTo(step);
  }

  /**
   * An omitted field without a mark is simply absent after loading. But if the step is built on a
   * ref, the live ancestor's value would show through, so the field must be written as removed.
   * @param {AnyObject} fields packed
   * @param {Entry} entry
   * @param {Changes} changes
   * @returns {string[]} the names to write as removed
   */
  #hideOmitted(fields, { record, standsOnRef }, { keys, removed }) {
    const { omit } = this.#options;
    if (omit.isEmpty || this.#omissions.marksGaps) return removed;
    /** @param {PropertyKey} key */
    const isOmitted = (key) => omit.covers(key, follow(this.#paths, key));
    if (!standsOnRef) return removed.filter((name) => !isOmitted(name));
    const hidden = keys.filter((key) => typeof key === 'string').filter(isOmitted);
    if (record.type.options.flat) return [...removed, ...hidden];
    for (const name of hidden) putField(fields, this.#notation.name(name), { [TAG]: 'undefined' });
    return removed;
  }

  /**
   * Writes a failed step. Its fields are what the caller added to the error, and not what the
   * handler set before it threw.
   * @param {AnyObject} step
   * @param {InstanceRecord} record the errored instance, or one that stands for the same failure
   * @param {Failure} failure
   */
  #writeFailure(step, record, { thrown, errored, handlerRecord, isAmbiguous }) {
    const packer = this.#packer;
    const { refNames, omit } = this.#options;
    this.#omissions.search(handlerRecord?.self);
    this.#writeRoot(step, record);
    // An empty list leaks nothing, and it lets the step be retried without `args: true`.
    if (record.args?.length === 0) step.args = [];
    else
      this.#writeArguments(step, record, (key) =>
        [record.parent, handlerRecord].map((it) => it?.self && readQuietly(it.self, key)),
      );
    const added = errored ? additionsTo(errored, thrown) : [];
    step.fields = packer.packFields(
      errored ?? {},
      added,
      packer.siteFor(ERROR, omit.paths, 'fields'),
    );
    this.#notation.need(isAmbiguous ? 3 : 2);
    const error = refNames.has(thrown) ? thrown : withoutSteps(thrown);
    const site = packer.siteFor(ERROR, omit.paths, 'failure').below('error', omit.paths);
    packer.pack(step, 'error', [error], 0, site);
    if (isAmbiguous) step.ambiguous = true;
    if (errored === undefined) return;
    this.#writeProps(step, ownRecordOf(errored)?.details?.props, FACT_NAMES);
    new Locks([errored], added).writeTo(step);
  }

  /**
   * The object that a root was built on, with `Type.call(object)` or a merge.
   * @param {AnyObject} step
   * @param {InstanceRecord} record
   */
  #writeRoot(step, { parent }) {
    if (parent instanceof InstanceRecord || parent.isDefault) return;
    const { end: root } = parent;
    const site = this.#siteOf('root');
    const canSave = this.#canSave(root, site);
    if (canSave) this.#packer.pack(step, 'root', [root], 0, site);
    else if (!site.isLenient)
      throw new Unfit(`its root is ${instanceOf(root)}, not a plain object; name it in refs`);
    if (!canSave || isGapMark(step.root)) step.root = this.#packForeignRoot(root);
  }

  /**
   * @param {object} root
   * @param {Site} site
   */
  #canSave(root, site) {
    const { refNames, codecs } = this.#options;
    try {
      return refNames.has(root) || Boolean(plainTagOf(root) ?? codecOf(root, codecs));
    } catch (thrown) {
      if (site.isLenient) return false;
      if (thrown instanceof Unfit) thrown.trail = site.trail;
      throw thrown;
    }
  }

  /**
   * A root that cannot be saved becomes a plain object. It has the root's own fields, and a gap for
   * each other name that the steps could read from it.
   * @param {AnyObject} root
   */
  #packForeignRoot(root) {
    const packer = this.#packer;
    const site = this.#siteOf('root').with({ zone: BAGGAGE });
    const keys = Object.keys(root);
    const fields = packer.packFields(root, keys, site);
    const gap = { fault: `belongs to the root, which is ${instanceOf(root)}`, isHidden: true };
    let holder = root;
    for (let left = MAX_PROTOTYPES; holder && !isObjectPrototype(holder) && left > 0; left--) {
      for (const name of Object.getOwnPropertyNames(holder))
        if (name !== 'constructor' && !keys.includes(name))
          putField(fields, this.#notation.name(name), packer.standIns.forGap(gap, site));
      holder = Object.getPrototypeOf(holder);
    }
    return Object.hasOwn(fields, TAG) ? this.#notation.tagged('object', fields) : fields;
  }

  /**
   * An argument has no name that `omit` could match. So it counts as secret if it is the value of
   * an omitted field, or contains an omitted text.
   * @param {AnyObject} step
   * @param {InstanceRecord} record
   * @param {(key: PropertyKey) => unknown[]} valuesOf
   */
  #writeArguments(step, { args }, valuesOf) {
    const { savesArguments, refNames, omit } = this.#options;
    const omissions = this.#omissions;
    if (!args) return;
    if (!savesArguments) {
      for (const argument of omit.isEmpty ? [] : args) omissions.search(argument, this.#paths);
      return;
    }
    const packer = this.#packer;
    const list = this.#siteOf('args');
    const gaps = gapsIn(args);
    step.args = [];
    for (const [position, argument] of args.entries()) {
      const site = list.below(position, this.#paths);
      const isDistinctive = argument && argument !== true && !refNames.has(argument);
      const mayHaveTwin = isDistinctive && !omit.isEmpty;
      const twin = mayHaveTwin && [...omit.names].find((key) => valuesOf(key).includes(argument));
      const hasTwin = mayHaveTwin && twin !== undefined;
      if (hasTwin && !site.isLenient)
        throw new Unfit(`would give away the omitted ${describe(twin)}`, { trail: site.trail });
      const gap = gaps.size > 0 ? gaps.get(String(position)) : undefined;
      if (gap && !isObject(gap.value)) step.args.push(packer.standIns.forGap(gap, site));
      else if (hasTwin || omissions.isGivenAwayBy(argument))
        step.args.push(packer.standIns.forGap(OMITTED, site));
      else packer.pack(step.args, position, args, position, site);
    }
  }

  /**
   * @param {AnyObject} step
   * @param {AnyObject | undefined} props
   * @param {PropertyKey[]} except
   */
  #writeProps(step, props, except) {
    if (props === undefined) return;
    const keys = Reflect.ownKeys(props).filter((key) => !except.includes(key));
    const gaps = gapsIn(props);
    if (keys.length + gaps.size === 0) return;
    const site = this.#siteOf('props').with({ paths: this.#options.omit.paths });
    const packed = this.#packer.packFields(props, keys, site, gaps);
    if (Object.keys(packed).length > 0) step.props = packed;
  }
}

/** @typedef {{ keys: PropertyKey[], removed: string[] }} Changes what a step sets and deletes */

/** @param {AnyObject} object */
function instanceOf(object) {
  return `an instance of ${readQuietly(object, 'constructor')?.name || 'an unnamed class'}`;
}

/** @param {object[]} holders */
function keysOf(holders) {
  if (holders.length === 1) return Reflect.ownKeys(holders[0]);
  return [...new Set(holders.flatMap((holder) => Reflect.ownKeys(holder)))];
}

/**
 * The changes that turn a copy of the parent's fields into this flat step. Beyond those that
 * `lineage` reports, they include every property that a copy would not reproduce.
 * @param {InstanceRecord} record
 * @param {PropertyKey[]} ownKeys
 * @param {Locks} locks
 * @returns {Changes}
 */
function flatChangesOf(record, ownKeys, locks) {
  const { fields, removed = [] } = changesOf(record);
  // Symbols come last.
  if (!locks.attributesOff && typeof ownKeys.at(-1) !== 'symbol' && !record.isWrapper)
    return { keys: fields, removed };
  const inherited = fieldSourceOf(record.parent);
  const changed = new Set(fields);
  /** @param {PropertyKey} key */
  const differs = (key) =>
    typeof key === 'string' ? changed.has(key) : !hasSame(inherited, record.self, key);
  const keys = ownKeys.filter((key) => differs(key) || locks.attributesOff?.has(key));
  return { keys, removed: removed.filter((name) => !keys.includes(name)) };
}

/**
 * Corrects the changes of a restored step for its gaps, which a comparison of values cannot see.
 * @param {Entry} entry
 * @param {Changes} changes
 * @returns {RestoredGaps} those that start at this step
 */
function settleGaps({ record, parent, gaps }, changes) {
  const before = parent?.gaps ?? gapsUpTo(record.parent);
  if (gaps.size === 0 && before.size === 0) return NO_GAPS;
  /** @param {any} key */
  const isInherited = (key) => gaps.has(key) && gaps.get(key) === before.get(key);
  changes.keys = changes.keys.filter((key) => !isInherited(key));
  changes.removed = changes.removed.filter((name) => !gaps.has(name));
  for (const name of record.type.options.flat ? before.keys() : []) {
    const list = Object.hasOwn(record.self, name) ? changes.keys : changes.removed;
    if (!gaps.has(name) && !list.includes(name)) list.push(name);
  }
  return new Map([...gaps].filter(([key]) => !isInherited(key)));
}

/**
 * The properties in which an errored instance differs from the error that it was made from.
 * @param {AnyObject} errored
 * @param {unknown} thrown
 */
function additionsTo(errored, thrown) {
  // If a non-error was thrown, skip `message` and `stack`: they quote it with nothing omitted.
  const keys = Object.keys(errored);
  if (isError(thrown)) keys.push(...['message', 'stack'].filter((key) => !keys.includes(key)));
  /** @param {string} key */
  const isData = (key) => 'value' in (Object.getOwnPropertyDescriptor(errored, key) ?? {});
  return keys.filter((key) => isData(key) && !(isObject(thrown) && hasSame(thrown, errored, key)));
}

/**
 * @param {AnyObject} source
 * @param {AnyObject} copy
 * @param {PropertyKey} key
 */
function hasSame(source, copy, key) {
  return key in source && Object.is(readQuietly(source, key), readQuietly(copy, key));
}

module.exports = { StepWriter };
