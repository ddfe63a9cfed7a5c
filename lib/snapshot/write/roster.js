'use strict';

const { Forest, holdersOf, stepsOf } = require('../../lineage/steps.js');
const { gapsNotedFor, gapsUpTo, stillOpen, NO_GAPS } = require('../../values/gaps/restored.js');
const { state } = require('../../support/peek.js');
const { obstacleToRestoring } = require('../restorable.js');
const { NO_PATHS } = require('../../values/omit/paths.js');

/** @import { InstanceRecord } from '../../model/record.js' */
/** @import { Type } from '../../registry/type.js' */
/** @import { RestoredGaps } from '../../values/gaps/restored.js' */
/** @import { Omissions } from '../../values/omit/omissions.js' */
/** @import { Paths } from '../../values/omit/paths.js' */

/**
 * A step that the snapshot is to have.
 * @typedef {object} Entry
 * @property {InstanceRecord} record
 * @property {number} position
 * @property {Entry | undefined} parent
 * @property {boolean} standsOnRef its chain starts at one of the refs
 * @property {RestoredGaps} gaps that it has had since it, or an ancestor, was restored
 */

/** The steps of one snapshot, and the order in which they are written. */
class Roster {
  /** @type {Entry[]} */
  entries = [];
  /** @type {Entry[]} */
  #queue = [];
  /**
   * The steps that only an error refers to. They are written last, since a field may hold them too.
   * @type {Set<Entry>}
   */
  #baggage = new Set();
  /** @type {Type | undefined} */
  #first;
  #forest;
  #refNames;
  #omissions;

  /**
   * @param {Map<unknown, string>} refNames
   * @param {Omissions} omissions
   */
  constructor(refNames, omissions) {
    this.#forest = new Forest(refNames);
    this.#refNames = refNames;
    this.#omissions = omissions;
  }

  /**
   * Adds an instance with its ancestors, and gives its position.
   * @param {unknown} instance
   * @param {boolean} [isBaggage]
   * @param {Paths} [paths] of `omit`, which have led to it
   */
  add(instance, isBaggage = false, paths = NO_PATHS) {
    const { entries } = this;
    const { steps } = this.#forest;
    const known = entries.length;
    const position = this.#forest.add(instance);
    for (let i = known; i < steps.length; i++) this.#enter(steps[i].record, steps[i].parent);

    /** @type {Entry | undefined} */
    let entry = position < known ? entries[position] : entries[known].parent;
    for (; entry && !isBaggage && this.#baggage.delete(entry); entry = entry.parent)
      this.#queue.push(entry);
    for (let i = known; i < entries.length; i++) {
      if (isBaggage) this.#baggage.add(entries[i]);
      else this.#queue.push(entries[i]);
    }
    for (entry = entries[position]; entry && paths.length > 0; entry = entry.parent)
      this.#omissions.pathsTo(entry.record.self, paths, entry.position < known);
    return position;
  }

  /**
   * @param {InstanceRecord} record
   * @param {number | undefined} parentPosition
   */
  #enter(record, parentPosition) {
    const refNames = this.#refNames;
    const parent = parentPosition === undefined ? undefined : this.entries[parentPosition];
    const standsOnRef =
      parent?.standsOnRef ?? (refNames.has(record.self) || refNames.has(record.rootParent.end));
    let gaps = NO_GAPS;
    if (state.hasGaps && !record.details?.failure)
      gaps = stillOpen(record.self, gapsNotedFor(record) ?? parent?.gaps ?? gapsUpTo(record));
    const entry = { record, position: this.entries.length, parent, standsOnRef, gaps };
    this.entries.push(entry);
    if (record.details?.failure) this.#omissions.expectRetry();
  }

  /**
   * Visits each step once. Writing a step adds the instances in its values, which are visited too.
   * @param {(entry: Entry, isBaggage: boolean) => void} visit
   */
  forEach(visit) {
    for (const entry of this.#queue) visit(entry, false);
    for (const entry of this.#baggage) visit(entry, true);
  }

  /**
   * Why a step cannot be saved, whatever values it has.
   * @param {InstanceRecord} record
   */
  obstacleToStep(record) {
    const { type, details, parent } = record;
    const obstacle = this.#obstacleToNaming(type);
    if (obstacle) return obstacle;
    const { subclass } = (details?.failure?.handlerRecord ?? record).layers.members;
    if (subclass) return `it was made by the class ${subclass.name}, which is not a type`;
    if (details?.subject && !details.failure)
      return 'it is an errored instance that exception() made, not a failed step; save its .instance';
    if (!details?.failure && holdersOf(record) === undefined) return 'its prototype was replaced';
    // The root parent of `Type.call(null)` inherits from the type's prototype.
    if ('end' in parent && !parent.isDefault && parent.end === type.proto)
      return 'its root is null, not a plain object';
    return undefined;
  }

  /**
   * Checks that the type's path still leads to this type, so that it will load as the same one.
   * @param {Type} type
   */
  #obstacleToNaming(type) {
    const { collection, path } = type;
    const first = (this.#first ??= type);
    if (first.collection !== collection)
      return `it is of another collection than ${first.path}, and a snapshot has only one`;
    if (collection.typeAtPath(path) === type) return undefined;
    return 'its type was removed or defined again, so no path leads to it';
  }

  /**
   * Why a chain could not be saved, or not be restored.
   * @param {unknown} instance
   */
  obstacleTo(instance) {
    for (const step of stepsOf(instance)) {
      if (this.#refNames.has(step.self)) break;
      const { type, previous, details } = step;
      const isMisplaced = type.options.strictChain && type.parent && previous?.type !== type.parent;
      const obstacle =
        this.obstacleToStep(step) ??
        (isMisplaced ? 'it stands on a parent that strictChain forbids' : undefined) ??
        (details?.failure ? undefined : obstacleToRestoring(type));
      if (obstacle) return obstacle;
    }
    return undefined;
  }
}

module.exports = { Roster };
