'use strict';

const { errors } = require('../errors/classes.js');
const { traced } = require('../errors/stack.js');
const { defineField, isObject } = require('../support/values.js');
const { recordOf } = require('./record.js');
const { instanceBehind } = require('./stand-in.js');

/** @import { AnyObject } from '../support/values.js' */
/** @import { InstanceRecord } from './record.js' */

/** A live view of a record. Its own properties are those that `setProps` added. */
class Props {
  #record;

  /** @param {InstanceRecord} record */
  constructor(record) {
    this.#record = record;
  }

  get __type__() {
    return this.#record.type.publicObject;
  }

  get __creator__() {
    return this.__type__;
  }

  get __parent__() {
    const { hidesHistory, parent } = this.#record;
    return hidesHistory ? undefined : parent.self;
  }

  get __self__() {
    return this.#record.self;
  }

  get __args__() {
    return this.#record.args;
  }

  get __timestamp__() {
    return this.#record.timestamp;
  }

  get __subtypes__() {
    return this.#record.type.subtypes;
  }

  get __collection__() {
    return this.#record.type.collection.publicObject;
  }

  get __namespace__() {
    return this.#record.type.collection.namespace.publicObject;
  }

  get __proto_proto__() {
    return this.#record.layers.link;
  }

  /** The call stack says little about an async step, so it also shows the steps before it. */
  get __stack__() {
    const { details } = this.#record;
    if (details?.site === undefined) return undefined;
    const sections = [];
    /** @type {InstanceRecord | undefined} */
    let record = this.#record;
    for (; record !== undefined; record = details.isDeferred ? record.previous : undefined) {
      const site = record.details?.site;
      if (site) sections.push(traced('creation', record.type.name, site));
    }
    return sections.join('');
  }
}

const INTERNAL_NAMES = Object.getOwnPropertyNames(Props.prototype).filter(
  (name) => name !== 'constructor',
);

/**
 * What `getProps` tells about library errors, which have no record.
 * @type {WeakMap<object, AnyObject>}
 */
const errorProps = new WeakMap();

/**
 * @param {any} instance
 * @returns {AnyObject | undefined}
 */
function getProps(instance) {
  const record = recordOf(instance) ?? recordOf(instanceBehind(instance));
  if (record === undefined) return errorProps.get(instance);
  const details = (record.details ??= {});
  return (details.props ??= Object.assign(new Props(record), details.facts));
}

/**
 * Adds to an instance's props. Of the internal ones only the timestamp can be changed.
 * @param {unknown} instance
 * @param {unknown} values
 * @returns {string[] | false} the keys that were set, or `false` if this is no instance
 */
function setProps(instance, values) {
  const props = getProps(instance);
  if (props === undefined) return false;
  if (!isObject(values)) throw new errors.WRONG_ARGUMENTS_USED('props should be an object');
  const record = recordOf(instanceBehind(instance));
  const entries = Object.entries(values).filter(
    ([key]) => key === '__timestamp__' || !INTERNAL_NAMES.includes(key),
  );
  if (entries.some(([key, value]) => key === '__timestamp__' && !Number.isFinite(value))) {
    throw new errors.WRONG_ARGUMENTS_USED('__timestamp__ should be a finite number');
  }
  for (const [key, value] of entries) {
    if (record && key === '__timestamp__') record.timestamp = value;
    else defineField(props, key, value);
  }
  return entries.map(([key]) => key);
}

module.exports = { INTERNAL_NAMES, getProps, setProps, errorProps };
