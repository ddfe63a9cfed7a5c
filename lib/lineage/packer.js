'use strict';

const { recordOf } = require('../instance/record.js');
const { isMap, isNativeError, isProxy, isSet } = require('../support/host.js');
const { isObject, isPlain, putField } = require('../support/values.js');
const format = require('./format.js');
const { refusal, spell } = require('./refusals.js');

/** @import { AnyObject } from '../support/values.js' */
/** @import { Forest } from './steps.js' */

const { ERROR_CLASSES, ERROR_PARTS, MAX_NESTING, TAG, TEXT_KINDS, isJsonScalar } = format;
const { propertyIsEnumerable } = Object.prototype;

const BOXES = ['Number', 'String', 'Boolean', 'BigInt'];

/** Copies values into the JSON that a snapshot holds them as, or says why it cannot. */
class Packer {
  /**
   * The objects that were met more than once.
   * @type {unknown[]}
   */
  shared = [];
  /** The path of the type whose values are being packed. */
  owner = '';
  /**
   * Where each object was first put, so that it can move to `shared` when it is met again.
   * @type {Map<object, { holder: AnyObject, key: PropertyKey, position?: number }>}
   */
  #places = new Map();
  /**
   * The keys that lead from the step to the current value.
   * @type {PropertyKey[]}
   */
  #trail = [];
  #forest;
  #omitted;

  /**
   * @param {Forest} forest takes the instances that values hold
   * @param {Set<PropertyKey>} omitted
   */
  constructor(forest, omitted) {
    this.#forest = forest;
    this.#omitted = omitted;
  }

  /**
   * Packs named values of a step.
   * @param {string} part
   * @param {AnyObject} source
   * @param {PropertyKey[]} keys
   */
  packFields(part, source, keys) {
    this.#trail = [part];
    return this.#fillObject({}, source, keys);
  }

  /** @param {unknown[]} args */
  packArguments(args) {
    this.#trail = ['args'];
    return this.#fillArray([], args);
  }

  /**
   * Packs `value` as `holder[key]`.
   * @param {AnyObject} holder
   * @param {PropertyKey} key
   * @param {unknown} value
   */
  packInto(holder, key, value) {
    this.#trail = [];
    this.#put(holder, key, value);
  }

  /** @param {string} cause */
  refuse(cause) {
    return refusal(`[ ${this.owner} ] cannot be saved: ${cause}`);
  }

  /**
   * @param {AnyObject} holder
   * @param {PropertyKey} key
   * @param {unknown} value
   * @param {PropertyKey} [label] what a refusal calls the key
   */
  #put(holder, key, value, label = key) {
    if (isJsonScalar(value)) return putField(holder, key, value);
    this.#trail.push(label);
    if (typeof value === 'object') this.#putObject(holder, key, /** @type {object} */ (value));
    else putField(holder, key, this.#packPrimitive(value));
    this.#trail.pop();
  }

  /** @param {unknown} value */
  #packPrimitive(value) {
    if (isJsonScalar(value)) return value;
    if (value === undefined) return { [TAG]: 'undefined' };
    const kind = TEXT_KINDS.get(typeof value);
    if (kind === undefined) throw this.#refuseValue(`is a ${typeof value}`);
    return tagged(typeof value, kind.write(value));
  }

  /**
   * The copy is put in its place before it is filled, because what it holds may lead back to it.
   * @param {AnyObject} holder
   * @param {PropertyKey} key
   * @param {AnyObject} object
   */
  #putObject(holder, key, object) {
    const place = this.#places.get(object);
    if (place !== undefined) {
      if (place.position === undefined) {
        place.position = this.shared.push(place.holder[place.key]) - 1;
        putField(place.holder, place.key, tagged('shared', place.position));
      }
      return putField(holder, key, tagged('shared', place.position));
    }
    if (!isPlain(object) && recordOf(object))
      return putField(holder, key, tagged('instance', this.#forest.add(object)));
    if (this.#trail.length > MAX_NESTING)
      throw this.#refuseValue(`is nested more than ${MAX_NESTING} levels deep`);

    const { copy, fill } = this.#open(object);
    putField(holder, key, copy);
    if (isObject(copy)) this.#places.set(object, { holder, key });
    fill?.();
  }

  /**
   * @param {AnyObject} object
   * @returns {{ copy: unknown, fill?: () => unknown }}
   */
  #open(object) {
    const prototype = Object.getPrototypeOf(object);
    if (prototype === null) return this.#openObject(object, 'dictionary');
    if (isPlain(object))
      return this.#openObject(object, Object.hasOwn(object, TAG) ? 'object' : undefined);
    if (Array.isArray(object) && Array.isArray(prototype)) return this.#openArray(object);

    const name = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value?.name;
    if (ERROR_CLASSES.has(name) && isNativeError(object))
      return this.#openObject(object, name, ERROR_PARTS);
    // This is how typeomatica hands out a primitive field.
    if (BOXES.includes(name) && isProxy(object))
      return { copy: this.#packPrimitive(Object(object).valueOf()) };
    const opened = this.#openBuiltIn(object, name);
    if (opened === undefined)
      throw this.#refuseValue(name ? `is an instance of ${name}` : 'has a prototype of its own');
    if (!ArrayBuffer.isView(object) && Object.keys(object).length > 0)
      throw this.#refuseValue(`is a ${name} with properties of its own`);
    return opened;
  }

  /**
   * @param {AnyObject} object
   * @param {string | undefined} tag
   * @param {PropertyKey[]} [hidden] the keys that need not be enumerable
   */
  #openObject(object, tag, hidden = []) {
    const keys = Reflect.ownKeys(object).filter((key) => !this.#omitted.has(key));
    const odd = keys.find(
      (key) => !propertyIsEnumerable.call(object, key) && !hidden.includes(key),
    );
    if (odd !== undefined) throw this.#refuseValue('is not enumerable', odd);
    const copy = {};
    return {
      copy: tag === undefined ? copy : tagged(tag, copy),
      fill: () => this.#fillObject(copy, object, keys),
    };
  }

  /** @param {unknown[]} array */
  #openArray(array) {
    const keys = Object.keys(array);
    const last = array.length - 1;
    if (keys.length !== array.length || (last >= 0 && keys[last] !== String(last)))
      throw this.#refuseValue('is an array with holes or with named properties');
    /** @type {unknown[]} */
    const copy = [];
    return { copy, fill: () => this.#fillArray(copy, array) };
  }

  /**
   * @param {object} object
   * @param {string} name of its class
   */
  #openBuiltIn(object, name) {
    const kind = TEXT_KINDS.get(name);
    if (kind?.is(object)) return { copy: tagged(name, kind.write(object)) };
    /** @type {unknown[]} */
    const items = [];
    const copy = tagged(name, items);
    if (name === 'Set' && isSet(object))
      return { copy, fill: () => this.#fillArray(items, [...object]) };
    if (name === 'Map' && isMap(object))
      return { copy, fill: () => this.#fillEntries(items, object) };
    return undefined;
  }

  /**
   * @param {AnyObject} copy
   * @param {AnyObject} source
   * @param {PropertyKey[]} keys
   */
  #fillObject(copy, source, keys) {
    for (const key of keys) {
      if (typeof key === 'symbol') throw this.#refuseValue('has a symbol as its key', key);
      this.#put(copy, key, source[key]);
    }
    return copy;
  }

  /**
   * @param {unknown[]} copy
   * @param {unknown[]} source
   */
  #fillArray(copy, source) {
    for (let i = 0; i < source.length; i++) this.#put(copy, i, source[i]);
    return copy;
  }

  /**
   * @param {unknown[]} copy
   * @param {Map<unknown, unknown>} map
   */
  #fillEntries(copy, map) {
    for (const [key, value] of map) {
      /** @type {unknown[]} */
      const entry = [];
      const position = copy.push(entry) - 1;
      this.#put(entry, 0, key, position);
      this.#put(entry, 1, value, position);
    }
  }

  /**
   * @param {string} fault
   * @param {PropertyKey[]} further keys below the current value
   */
  #refuseValue(fault, ...further) {
    return this.refuse(`${spell([...this.#trail, ...further])} ${fault}`);
  }
}

/**
 * @param {string} tag
 * @param {unknown} value
 */
function tagged(tag, value) {
  return { [TAG]: tag, value };
}

module.exports = { Packer };
