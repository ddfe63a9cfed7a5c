'use strict';

// Asks the registry for a plan, and puts objects in the place of its names and positions.

/** @import { MoaInjection, MoaStep } from '../native/runtime.js' */
/** @import { Catalog, Cell, Type } from './catalog.js' */
/** @import { Entry } from './wiring.js' */

/**
 * @typedef {object} Step obtains the value of an entry: from `cell` if that is built, else from
 *   `routine` if there is one, else from `value`
 * @property {Type} owner
 * @property {Entry} entry
 * @property {number} edition the catalog's edition when this was planned. Plan again if it changes
 * @property {Cell | undefined} cell
 * @property {Routine | undefined} routine
 * @property {unknown} value
 */

/** @typedef {{ type: Type, steps: (Step | typeof CONSTRUCT)[] }} Routine builds one instance */

const CONSTRUCT = null;

/**
 * @param {Type} type
 * @param {Type | Entry} sharer
 */
function cellOf(type, sharer) {
  const cell = type.cells.get(sharer) ?? { type, isBuilt: false, value: undefined, depth: 0 };
  type.cells.set(sharer, cell);
  return cell;
}

/**
 * @param {Catalog} catalog
 * @param {Type} owner
 * @param {Entry} entry
 * @param {MoaStep} planned
 * @param {Routine[]} routines
 * @returns {Step}
 */
function link(catalog, owner, entry, { op, routine }, routines) {
  const target = () => catalog.type(entry.injection?.target);
  const sharer = () => (entry.injection?.sharing === 'type' ? target() : entry);
  return {
    owner,
    entry,
    edition: catalog.edition,
    cell: op === 'singleton' ? cellOf(target(), sharer()) : undefined,
    routine: routine === undefined ? undefined : routines[routine],
    value: op === 'constructor' ? target().Ctor : entry.value,
  };
}

/**
 * Plans an entry that is not a literal, or throws the first fault of the graph behind it.
 * @param {Catalog} catalog
 * @param {Type} owner need not be registered any more
 * @param {Entry} entry
 * @param {string} requested the name that was passed to `resolve`
 * @returns {Step}
 */
function plan(catalog, owner, entry, requested) {
  const injection = /** @type {MoaInjection} */ (entry.injection);
  // The registry does not know which entry this is, so it cannot know that its singleton exists.
  if (catalog.types.get(injection.target)?.cells.get(entry)?.isBuilt) {
    return link(catalog, owner, entry, { op: 'singleton' }, []);
  }
  const planned = catalog.registry.plan(injection, requested);
  if (typeof planned === 'string') throw new Error(planned);

  /** @type {Routine[]} */
  const routines = [];
  for (const { name, steps } of planned.routines) {
    const type = catalog.type(name);
    /** @param {MoaStep} step */
    const linked = (step) =>
      step.entry === undefined
        ? CONSTRUCT
        : link(catalog, type, type.entries[step.entry], step, routines);
    routines.push({ type, steps: steps.map(linked) });
  }
  return link(catalog, owner, entry, planned.root, routines);
}

module.exports = { CONSTRUCT, plan };
