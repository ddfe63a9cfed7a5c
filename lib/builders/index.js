'use strict';

// How an instance is made and tied to its parent. The floors above know only this interface, and
// a builder knows nothing of hooks, errors or async steps.

const { ChainedBuilder } = require('./chained.js');
const { FlatBuilder } = require('./flat.js');

/** @import { InstanceRecord, Parent } from '../model/record.js' */
/** @import { Type } from '../registry/type.js' */

/**
 * Each type has one.
 * @typedef {object} Builder
 * @property {() => Parent} defaultParent what `new Type()` builds on
 * @property {(value: unknown) => Parent} parentFor what `Type.call(value)` builds on
 * @property {(parent: Parent, args: unknown[], isWatched: boolean, subclass?: Function) => InstanceRecord} begin
 *   prepares a step, up to the run of its handler. Somebody may write to the prototypes of a watched
 *   one. `subclass` extends the type, and this is its `super()`
 * @property {(record: InstanceRecord) => any} run runs the handler, and gives its result
 * @property {(parent: Parent, args: unknown[] | undefined, timestamp: number, isWatched?: boolean) => any} createBlank
 *   an instance for which none of the user's code has run: no factory, handler or hook
 */

/**
 * What instances inherit besides their members. Subtypes and `fork` start new constructions, so
 * the top floor supplies them.
 * @typedef {object} InstanceApi
 * @property {Map<PropertyKey, (instance: any) => unknown>} readers of the library's properties
 * @property {(instance: unknown, name: PropertyKey) => unknown} readSubtype
 */

/**
 * @param {Type} type
 * @param {InstanceApi} api
 * @returns {Builder}
 */
function createBuilder(type, api) {
  return type.options.flat ? new FlatBuilder(type, api) : new ChainedBuilder(type, api);
}

module.exports = { createBuilder };
