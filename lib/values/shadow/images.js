'use strict';

// An image is a shallow copy of one container. There is a class for each kind of container.

const { ownRecordOf } = require('../../model/record.js');
const { isError, isObject } = require('../../support/values.js');
const { blankError, nearestBuiltInOf } = require('../format/error-parts.js');
const { bytesOf, viewOf } = require('../format/tags.js');
const { gapAt } = require('../gaps/traps.js');
const { INSTANCES_AS_FIELDS } = require('../log/instances.js');
const { packWith } = require('../log/pack.js');
const { settingsOf } = require('../log/settings.js');
const { unpackRecords } = require('../log/unpack.js');
const { rulesFor } = require('../omit/rules.js');
const { kindOf } = require('../pack/kinds.js');
const { ownKeysOf } = require('../pack/layouts.js');
const { Unfit } = require('../pack/unfit.js');

/** @import { AnyObject } from '../../support/values.js' */
/** @import { Codec } from '../pack/kinds.js' */
/** @import { LogOptions } from '../log/settings.js' */
/** @typedef {(value: unknown) => unknown} CopyOf */

/**
 * @typedef {object} Image
 * @property {object} object the container
 * @property {readonly unknown[]} values what it held
 * @property {() => boolean} isCurrent whether it is still the same
 * @property {() => object} create makes a copy, as yet without those values
 * @property {(copy: any, copyOf: CopyOf) => void} [fill]
 */

/** @type {readonly unknown[]} */
const NO_VALUES = [];

/** An object, an error, or an array that has more to it than items. */
class PropertiesImage {
  /** @type {unknown[]} */
  values = [];
  #keys;
  /** @type {PropertyDescriptor[]} */
  #descriptors = [];

  /**
   * @param {AnyObject} object
   * @param {() => object} create
   */
  constructor(object, create) {
    this.object = object;
    this.create = create;
    this.#keys = ownKeysOf(object);
    for (const key of this.#keys) {
      const descriptor = descriptorOf(object, key);
      this.#descriptors.push(descriptor);
      this.values.push(descriptor.value);
    }
  }

  isCurrent() {
    const { object, values } = this;
    const keys = ownKeysOf(object);
    if (keys.length !== values.length) return false;
    for (let i = 0; i < keys.length; i++) {
      const key = keys[i];
      if (key !== this.#keys[i]) return false;
      const { get } = this.#descriptors[i];
      if (get ? descriptorOf(object, key).get !== get : !Object.is(object[key], values[i]))
        return false;
    }
    return true;
  }

  /**
   * @param {object} copy
   * @param {CopyOf} copyOf
   */
  fill(copy, copyOf) {
    for (const [i, key] of this.#keys.entries()) {
      const descriptor = this.#descriptors[i];
      const value = 'value' in descriptor && { value: copyOf(descriptor.value) };
      Object.defineProperty(copy, key, { ...descriptor, ...value });
    }
  }
}

/**
 * @param {AnyObject} object
 * @param {PropertyKey} key
 * @returns {PropertyDescriptor}
 */
function descriptorOf(object, key) {
  const descriptor = Object.getOwnPropertyDescriptor(object, key) ?? {};
  // V8's accessor for the stack would give a copy nothing.
  if (key !== 'stack' || !descriptor.get || !isError(object)) return descriptor;
  return { value: object.stack, writable: true, configurable: true };
}

/** An array with nothing but items. It avoids listing keys, which makes a string of each index. */
class ItemsImage {
  /**
   * @param {unknown[]} array
   * @param {unknown[]} items
   */
  constructor(array, items) {
    this.object = array;
    this.values = items;
  }

  isCurrent() {
    const { object, values } = this;
    if (object.length !== values.length) return false;
    for (let i = 0; i < values.length; i++) if (!Object.is(object[i], values[i])) return false;
    // A named property that was added since would show as an extra value.
    return Object.values(object).length === values.length;
  }

  create() {
    return [];
  }

  /**
   * @param {unknown[]} copy
   * @param {CopyOf} copyOf
   */
  fill(copy, copyOf) {
    for (const item of this.values) copy.push(copyOf(item));
  }
}

class SetImage {
  /** @param {Set<unknown>} set */
  constructor(set) {
    this.object = set;
    this.values = [...set];
  }

  isCurrent() {
    let i = 0;
    if (this.object.size !== this.values.length) return false;
    for (const member of this.object) if (!Object.is(member, this.values[i++])) return false;
    return true;
  }

  create() {
    return new Set();
  }

  /**
   * @param {Set<unknown>} copy
   * @param {CopyOf} copyOf
   */
  fill(copy, copyOf) {
    for (const member of this.values) copy.add(copyOf(member));
  }
}

class MapImage {
  /** @param {Map<unknown, unknown>} map */
  constructor(map) {
    this.object = map;
    /** The keys, and then their values. */
    this.values = [...map.keys(), ...map.values()];
  }

  isCurrent() {
    const { object, values } = this;
    let i = 0;
    if (object.size * 2 !== values.length) return false;
    for (const key of object.keys()) if (!Object.is(key, values[i++])) return false;
    for (const value of object.values()) if (!Object.is(value, values[i++])) return false;
    return true;
  }

  create() {
    return new Map();
  }

  /**
   * @param {Map<unknown, unknown>} copy
   * @param {CopyOf} copyOf
   */
  fill(copy, copyOf) {
    const { values } = this;
    const size = values.length / 2;
    for (let i = 0; i < size; i++) copy.set(copyOf(values[i]), copyOf(values[size + i]));
  }
}

class BytesImage {
  values = NO_VALUES;
  #tag;
  #bytes;

  /**
   * @param {object} object
   * @param {string} tag
   */
  constructor(object, tag) {
    this.object = object;
    this.#tag = tag;
    this.#bytes = bytesOf(object).slice();
  }

  isCurrent() {
    const [now, then] = [bytesOf(this.object), this.#bytes];
    if (globalThis.Buffer) return globalThis.Buffer.compare(now, then) === 0;
    return now.length === then.length && now.every((byte, i) => byte === then[i]);
  }

  create() {
    return viewOf(this.#tag, this.#bytes.slice().buffer);
  }
}

/** An object whose whole state is one scalar: a Date, a URL, or a codec's data as JSON text. */
class ScalarImage {
  values = NO_VALUES;
  #read;
  #build;

  /**
   * @param {object} object
   * @param {(object: any) => unknown} read
   * @param {(scalar: any) => object} build
   */
  constructor(object, read, build) {
    this.object = object;
    this.#read = read;
    this.#build = build;
    this.scalar = read(object);
  }

  isCurrent() {
    return Object.is(this.#read(this.object), this.scalar);
  }

  create() {
    return this.#build(this.scalar);
  }
}

/**
 * @param {object} object
 * @param {Codec} codec that takes it
 * @param {LogOptions | undefined} options
 */
function encodedImageOf(object, codec, options) {
  // Most codecs give a text, as for a Decimal, and that needs no packing to be compared.
  const plain = new ScalarImage(
    object,
    (value) => codec.encode(value),
    (data) => /** @type {object} */ (codec.decode(data)),
  );
  if (!isObject(plain.scalar)) return plain;
  const settings = { ...settingsOf(options), omit: rulesFor([]) };
  /** @param {object} value */
  const read = (value) => {
    const { format, records, unsaved } = packWith([{ value }], settings);
    if (unsaved.length > 0) throw new Unfit(unsaved[0].fault);
    return JSON.stringify({ format, records });
  };
  /** @param {string} text */
  const build = (text) => unpackRecords(JSON.parse(text), options).records[0].value;
  return new ScalarImage(object, read, build);
}

/** @param {unknown[]} array */
function arrayImageOf(array) {
  const values = Object.values(array);
  const isItem = (/** @type {unknown} */ value, /** @type {number} */ i) =>
    value === undefined ? i in array && !gapAt(array, i) : i in array;
  if (values.length === array.length && values.every(isItem)) return new ItemsImage(array, values);
  return new PropertiesImage(array, () => []);
}

/** @param {AnyObject} error */
function errorImageOf(error) {
  const className = nearestBuiltInOf(error);
  // Its name and message are in internal slots, which a copy would not have.
  if (className === 'DOMException') return undefined;
  const prototype = Object.getPrototypeOf(error);
  return new PropertiesImage(error, () => Object.setPrototypeOf(blankError(className), prototype));
}

/**
 * @param {any} object
 * @param {LogOptions | undefined} options
 * @returns {Image | undefined}
 */
function imageByKind(object, options) {
  if (ownRecordOf(object))
    return INSTANCES_AS_FIELDS.obstacleTo(object) ? undefined : new PropertiesImage(object, Object);
  const kind = kindOf(object, settingsOf(options).codecs);
  if (kind instanceof Unfit) return undefined;
  if (typeof kind !== 'string') return encodedImageOf(object, kind[1], options);
  switch (kind) {
    case 'object':
    case 'dictionary': {
      const prototype = Object.getPrototypeOf(object);
      return new PropertiesImage(object, () => Object.create(prototype));
    }
    case 'array':
      return arrayImageOf(object);
    case 'error':
      return errorImageOf(object);
    case 'Set':
      return new SetImage(object);
    case 'Map':
      return new MapImage(object);
    case 'Date':
      return new ScalarImage(object, timeOf, (time) => new Date(time));
    case 'URL':
      return new ScalarImage(object, String, (text) => new URL(text));
    case 'box':
    case 'RegExp':
      return undefined;
    default:
      return new BytesImage(object, kind);
  }
}

/** @param {Date} date */
function timeOf(date) {
  return date.getTime();
}

/**
 * @param {AnyObject} object
 * @param {LogOptions | undefined} options
 * @returns {Image | undefined} nothing if it cannot be saved, or cannot change
 */
function imageOf(object, options) {
  try {
    return imageByKind(object, options);
  } catch {
    // A Proxy or a codec has thrown, and will for the packer too.
    return undefined;
  }
}

module.exports = { imageOf };
