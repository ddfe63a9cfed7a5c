'use strict';

const { recordOf } = require('../../model/record.js');
const { isMap, isProxy, isSet } = require('../../support/host.js');
const { isError, isObject, isPlain, putField } = require('../../support/values.js');
const {
  classNameOf,
  partsOf,
  withoutException,
  withoutSteps,
} = require('../values/error-parts.js');
const {
  MAX_NESTING,
  TAG,
  TEXT_KINDS,
  countItems,
  isJsonScalar,
  plainTagOf,
} = require('../values/format.js');
const { Unfit, refusal, spell } = require('../../lineage/refusals.js');

/** @import { AnyObject } from '../../support/values.js' */
/** @import { Codec, SavingOptions } from '../options.js' */
/** @import { Forest } from '../../lineage/steps.js' */
/** @typedef {{ copy: unknown, fill?: () => unknown }} Opened a copy, and what puts its contents in */

/**
 * Where an object was first put, so that it can move to `shared` when it is met again.
 * @typedef {object} Place
 * @property {AnyObject} holder
 * @property {PropertyKey} key
 * @property {boolean} isInError
 * @property {number} [position] in `shared`
 */

const { propertyIsEnumerable } = Object.prototype;

const BOXES = ['Number', 'String', 'Boolean', 'BigInt'];
const REMEDY = '; carry it with codecs, name it in refs, or omit it';

/** Copies values into the JSON that a snapshot holds them as, or says why it cannot. */
class Packer {
  /**
   * The objects that were met more than once.
   * @type {unknown[]}
   */
  shared = [];
  /** The path of the type whose values are being packed. */
  owner = '';
  /** The oldest format that has all that was written. */
  format = 1;
  /** @type {Map<unknown, Place>} */
  #places = new Map();
  /**
   * The keys that lead from the step to the current value.
   * @type {PropertyKey[]}
   */
  #trail = [];
  /** An error must always travel, so inside one a note takes the place of what cannot. */
  #isInError = false;
  #hasLeftNotes = false;
  /**
   * Inside what a codec gave: the objects that enclose the current value. That data is a tree of
   * its own, so that it is complete when it is decoded.
   * @type {Set<unknown> | undefined}
   */
  #encoding;
  #forest;
  #options;

  /**
   * @param {Forest} forest takes the instances that values hold
   * @param {SavingOptions} options
   */
  constructor(forest, options) {
    this.#forest = forest;
    this.#options = options;
  }

  /**
   * Packs named values of a step.
   * @param {string} part
   * @param {AnyObject} source
   * @param {PropertyKey[]} keys
   */
  packFields(part, source, keys) {
    return this.#pack([part], () => this.#fillObject({}, source, keys));
  }

  /** @param {unknown[]} args */
  packArguments(args) {
    return this.#pack(['args'], () => this.#fillArray([], args));
  }

  /**
   * Packs the object that a step without a parent was built on.
   * @param {AnyObject} step
   * @param {AnyObject} root
   */
  packRoot(step, root) {
    const isNamed = this.#options.refNames.has(root);
    if (!isNamed && !plainTagOf(root) && !this.#pack(['root'], () => this.#codecOf(root))) {
      const name = root.constructor?.name || 'an unnamed class';
      throw this.refuse(`its root is an instance of ${name}, not a plain object; name it in refs`);
    }
    this.#pack([], () => this.#put(step, 'root', root));
  }

  /**
   * Packs what a step threw, which counts as an error whatever it is.
   * @param {AnyObject} step
   * @param {unknown} thrown
   */
  packThrown(step, thrown) {
    this.format = 2;
    const { refNames } = this.#options;
    const failure = {
      // A getter, so that it gives a note too if even looking at `thrown` throws.
      get error() {
        return refNames.has(thrown) ? thrown : withoutSteps(thrown);
      },
    };
    this.#pack(['failure'], () => this.#fillError(step, failure, ['error']));
  }

  /**
   * Packs properties of an errored instance.
   * @param {AnyObject} errored
   * @param {string[]} keys
   */
  packAdditions(errored, keys) {
    return this.#pack(['fields'], () => this.#fillError({}, errored, keys));
  }

  /**
   * @param {string} fault
   * @param {unknown} [cause]
   */
  refuse(fault, cause) {
    return refusal(`[ ${this.owner} ] cannot be saved: ${fault}`, cause);
  }

  /**
   * @template T
   * @param {PropertyKey[]} trail
   * @param {() => T} work
   */
  #pack(trail, work) {
    this.#trail = trail;
    try {
      return work();
    } catch (thrown) {
      if (!(thrown instanceof Unfit)) throw thrown;
      const { fault, further, remedy, cause } = thrown;
      throw this.refuse(`${spell([...trail, ...further])} ${fault}${remedy}`, cause);
    }
  }

  /**
   * Packs `source[from]` as `holder[key]`.
   * @param {AnyObject} holder
   * @param {PropertyKey} key
   * @param {AnyObject} source
   * @param {PropertyKey} [label] what a refusal calls the key
   */
  #copy(holder, key, source, label = key) {
    if (!this.#isInError) return this.#put(holder, key, source[key], label);
    const depth = this.#trail.length;
    try {
      this.#put(holder, key, source[key], label);
    } catch (thrown) {
      this.#trail.length = depth;
      this.#hasLeftNotes = true;
      const fault = thrown instanceof Unfit ? thrown.fault : 'could not be read';
      putField(holder, key, `[not saved: it ${fault}]`);
    }
  }

  /**
   * @param {AnyObject} holder
   * @param {PropertyKey} key
   * @param {unknown} value
   * @param {PropertyKey} [label]
   */
  #put(holder, key, value, label = key) {
    if (isJsonScalar(value)) return putField(holder, key, value);
    this.#trail.push(label);
    const name = this.#options.refNames.get(value);
    if (name !== undefined) putField(holder, key, this.#newer('ref', {}, name));
    else if (isObject(value) || typeof value === 'symbol') this.#putObject(holder, key, value);
    else putField(holder, key, packPrimitive(value));
    this.#trail.pop();
  }

  /**
   * The copy is put in its place before it is filled, because what it holds may lead back to it.
   * @param {AnyObject} holder
   * @param {PropertyKey} key
   * @param {any} given anything that has an identity
   */
  #putObject(holder, key, given) {
    const encoding = this.#encoding;
    const object = isPlain(given) ? given : withoutException(given);
    const position = encoding ? undefined : this.#share(object);
    if (position !== undefined) return putField(holder, key, tagged('shared', position));
    if (this.#isStep(object)) {
      if (encoding) throw new Unfit('is an instance, which a codec cannot carry');
      return putField(holder, key, tagged('instance', this.#forest.add(object)));
    }
    if (encoding?.has(object)) throw new Unfit('holds itself, which a codec cannot carry');
    if (this.#trail.length > MAX_NESTING)
      throw new Unfit(`is nested more than ${MAX_NESTING} levels deep`);

    const { copy, fill } = this.#open(object);
    putField(holder, key, copy);
    if (encoding) encoding.add(object);
    else if (isObject(copy)) this.#places.set(object, { holder, key, isInError: this.#isInError });
    fill?.();
    encoding?.delete(object);
  }

  /**
   * A type may extend `Error`. In an error its instances travel as errors do, since `restore`
   * could not make them.
   * @param {unknown} object
   */
  #isStep(object) {
    const record = isPlain(object) ? undefined : recordOf(object);
    if (record === undefined) return false;
    return record.details?.subject !== undefined || !(this.#isInError && isError(object));
  }

  /**
   * The position in `shared` of an object that was met before.
   * @param {unknown} object
   */
  #share(object) {
    const place = this.#places.get(object);
    // A copy that may have notes in it does not do for a field or an argument.
    if (place === undefined || (place.isInError && this.#hasLeftNotes && !this.#isInError))
      return undefined;
    if (place.position === undefined) {
      place.position = this.shared.push(place.holder[place.key]) - 1;
      putField(place.holder, place.key, tagged('shared', place.position));
    }
    return place.position;
  }

  /**
   * @param {any} object
   * @returns {Opened}
   */
  #open(object) {
    const plainTag = plainTagOf(object);
    if (plainTag !== undefined) return this.#openObject(object, plainTag);
    if (Array.isArray(object) && Array.isArray(Object.getPrototypeOf(object)))
      return this.#openArray(object);
    const codec = this.#codecOf(object);
    if (codec !== undefined) return this.#openEncoded(object, ...codec);
    if (typeof object !== 'object') throw new Unfit(`is a ${typeof object}`, { remedy: REMEDY });
    if (isError(object)) return this.#openError(object);

    const name = classNameOf(Object.getPrototypeOf(object));
    // This is how typeomatica hands out a primitive field.
    if (BOXES.includes(name) && isProxy(object))
      return { copy: packPrimitive(Object(object).valueOf()) };
    const opened = this.#openBuiltIn(object, name);
    if (opened === undefined) {
      const fault = name ? `is an instance of ${name}` : 'has a prototype of its own';
      throw new Unfit(fault, { remedy: REMEDY });
    }
    if (!ArrayBuffer.isView(object) && Object.keys(object).length > 0)
      throw new Unfit(`is a ${name} with properties of its own`, { remedy: REMEDY });
    return opened;
  }

  /**
   * @param {AnyObject} object
   * @param {'object' | 'dictionary'} tag
   */
  #openObject(object, tag) {
    const keys = Reflect.ownKeys(object).filter((key) => !this.#options.omitted.has(key));
    const odd = keys.find((key) => !propertyIsEnumerable.call(object, key));
    if (odd !== undefined) throw new Unfit('is not enumerable', { key: odd });
    const copy = {};
    return {
      copy: tag === 'object' && !Object.hasOwn(object, TAG) ? copy : tagged(tag, copy),
      fill: () => this.#fillObject(copy, object, keys),
    };
  }

  /** @param {unknown[]} array */
  #openArray(array) {
    const keys = Object.keys(array);
    const { length } = array;
    if (countItems(keys) !== length) throw new Unfit('is an array with holes');
    const named = keys.slice(length).filter((key) => !this.#options.omitted.has(key));
    if (named.length === 0) {
      /** @type {unknown[]} */
      const items = [];
      return { copy: items, fill: () => this.#fillArray(items, array) };
    }
    const properties = {};
    return {
      copy: this.#newer('array', {}, properties),
      fill: () => this.#fillObject(properties, array, [...keys.slice(0, length), ...named]),
    };
  }

  /** @param {AnyObject} error */
  #openError(error) {
    const { className, keys, hidden, fitsOwnTag } = partsOf(error, this.#options.omitted);
    const parts = {};
    return {
      copy: fitsOwnTag
        ? tagged(className, parts)
        : this.#newer('error', { class: className, hidden }, parts),
      fill: () => this.#fillError(parts, error, keys),
    };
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

  /** @param {unknown} object */
  #codecOf(object) {
    for (const entry of this.#options.codecs) {
      const [name, codec] = entry;
      if (askCodec(name, () => codec.is(object))) return entry;
    }
    return undefined;
  }

  /**
   * @param {unknown} object
   * @param {string} name
   * @param {Codec} codec
   */
  #openEncoded(object, name, codec) {
    const data = askCodec(name, () => codec.encode(object));
    const copy = this.#newer('codec', { name }, null);
    const [isInError, encoding] = [this.#isInError, this.#encoding];
    // `decode` could make nothing of a note, so the data travels whole or not at all.
    this.#isInError = false;
    this.#encoding = new Set(encoding).add(object);
    try {
      this.#put(copy, 'value', data, 'encoded');
    } finally {
      [this.#isInError, this.#encoding] = [isInError, encoding];
    }
    return { copy };
  }

  /**
   * @param {AnyObject} copy
   * @param {AnyObject} source
   * @param {PropertyKey[]} keys
   */
  #fillObject(copy, source, keys) {
    for (const key of keys) {
      if (typeof key === 'symbol') throw new Unfit('has a symbol as its key', { key });
      this.#copy(copy, key, source);
    }
    return copy;
  }

  /**
   * @param {AnyObject} copy
   * @param {AnyObject} error
   * @param {string[]} keys
   */
  #fillError(copy, error, keys) {
    const isInError = this.#isInError;
    this.#isInError = this.#encoding === undefined;
    try {
      return this.#fillObject(copy, error, keys);
    } finally {
      this.#isInError = isInError;
    }
  }

  /**
   * @param {unknown[]} copy
   * @param {unknown[]} source
   */
  #fillArray(copy, source) {
    for (let i = 0; i < source.length; i++) this.#copy(copy, i, source);
    return copy;
  }

  /**
   * @param {unknown[]} copy
   * @param {Map<unknown, unknown>} map
   */
  #fillEntries(copy, map) {
    for (const entry of map) {
      /** @type {unknown[]} */
      const pair = [];
      const position = copy.push(pair) - 1;
      this.#copy(pair, 0, entry, position);
      this.#copy(pair, 1, entry, position);
    }
  }

  /**
   * A value with a tag that format 1 lacks.
   * @param {string} tag
   * @param {object} details
   * @param {unknown} value
   */
  #newer(tag, details, value) {
    this.format = 2;
    return { [TAG]: tag, ...details, value };
  }
}

/**
 * @param {string} name
 * @param {() => unknown} call
 */
function askCodec(name, call) {
  try {
    return call();
  } catch (cause) {
    throw new Unfit(`made ${spell(['codecs', name])} throw`, { cause });
  }
}

/** @param {unknown} value neither an object nor a symbol */
function packPrimitive(value) {
  if (isJsonScalar(value)) return value;
  if (value === undefined) return { [TAG]: 'undefined' };
  return tagged(typeof value, TEXT_KINDS.get(typeof value)?.write(value));
}

/**
 * @param {string} tag
 * @param {unknown} value
 */
function tagged(tag, value) {
  return { [TAG]: tag, value };
}

module.exports = { Packer };
