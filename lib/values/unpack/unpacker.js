'use strict';

const { defineField, defineHidden, isObject, isPlain } = require('../../support/values.js');
const { isEscapedName, unescapeName, unescapeText } = require('../format/text.js');
const { partialValues } = require('../gaps/gap.js');
const { state } = require('../../support/peek.js');
const { Tree } = require('./tree.js');
const { HIDDEN_PARTS, TAGGED_CLASSES, blankError } = require('../format/error-parts.js');
const {
  TAG,
  TEXT_KINDS,
  countItems,
  isGapMark,
  isIndex,
  isJsonScalar,
  tagOf,
} = require('../format/tags.js');
const { describe, spell } = require('../../lineage/messages.js');

/** @import { AnyObject } from '../../support/values.js' */
/** @import { Codec } from '../pack/kinds.js' */
/** @import { Cursor } from './cursor.js' */

/**
 * A value that was omitted or not saved, or that is partial.
 * @typedef {object} Missing
 * @property {string | number} key in its holder
 * @property {string | undefined} fault
 * @property {boolean} isHidden
 * @property {boolean} isPartial
 * @property {unknown} value what there is of a partial one
 */

/**
 * The snapshot or the log that the values are in. The cursor is at the value that a call is about.
 * @typedef {object} Surroundings
 * @property {boolean} isLog
 * @property {(position: number) => void} [enterShared] that shared value is unpacked next
 * @property {(position: number) => void} noteShared the current value is that shared one
 * @property {(holder: AnyObject, missing: Missing[]) => void} noteMissing
 * @property {(position: unknown, receive: (instance: object) => void) => void} [awaitInstance]
 */

/** @typedef {{ value: any, fill?: () => void }} Opened a value, and what puts its contents in */

const TAGGED_KEYS = [TAG, 'value'];
const CODEC_KEYS = [...TAGGED_KEYS, 'name'];

/** The tags that came with format 2, and the keys of each. */
const NEWER_TAGS = new Map([
  ['array', TAGGED_KEYS],
  ['error', [...TAGGED_KEYS, 'class', 'hidden']],
  ['codec', CODEC_KEYS],
  ['ref', TAGGED_KEYS],
]);

/** The tags that can be `partial` in format 3. */
const PARTIAL_TAGS = ['object', 'dictionary', 'Set', 'Map', 'codec'];

const HIDDEN_PART_SET = new Set(HIDDEN_PARTS);

/** Stands for a member of a Set or a Map that the snapshot lacks. */
const MISSING = Symbol('missing');

/** Checks packed data, and makes fresh values from it. */
class Unpacker {
  #cursor;
  #tree;
  #format;
  #options;
  #surroundings;
  /** Whether the current value is a codec's data, which must be complete when it is decoded. */
  #isEncoded = false;
  /** @type {any[]} */
  #packedShared = [];
  /** @type {Opened[]} */
  #shared = [];
  /**
   * The values that came from a ref or a codec, and so may be of any class.
   * @type {Set<unknown> | undefined}
   */
  #supplied;

  /**
   * @param {Cursor} cursor
   * @param {number} format
   * @param {{ codecs: Map<unknown, Codec>, refs?: Map<unknown, unknown> }} options
   * @param {Surroundings} surroundings
   */
  constructor(cursor, format, options, surroundings) {
    this.#cursor = cursor;
    this.#tree = new Tree(cursor);
    this.#format = format;
    this.#options = options;
    this.#surroundings = surroundings;
    /** @type {(written: string) => string} */
    this.nameOf = format === 3 ? unescapeName : asItIs;
  }

  /** @param {unknown[]} shared */
  unpackShared(shared) {
    this.#packedShared = shared;
    // They may hold each other, so all of them exist before any is filled.
    for (let position = 0; position < shared.length; position++) {
      this.#cursor.at('shared', position);
      this.#shared.push(this.#open(shared[position]));
    }
    for (let position = 0; position < shared.length; position++) {
      this.#cursor.at('shared', position);
      this.#surroundings.enterShared?.(position);
      this.#shared[position].fill?.();
    }
  }

  /**
   * @param {unknown} packed values by name
   * @param {boolean} mustCopy otherwise `packed` itself is returned, if it has only scalars
   * @returns {AnyObject}
   */
  unpackFields(packed, mustCopy) {
    const source = this.#cursor.object(packed);
    if (this.#hasEscapedNames(source)) return filled(this.#openObject(source));
    const keys = keysToUnpack(source);
    const fields = keys.length > 0 || mustCopy ? { ...source } : source;
    this.#resolve(fields, keys, source);
    return fields;
  }

  /** @param {unknown} packed what a step threw */
  unpackThrown(packed) {
    // The packer counts the thrown value as one level of nesting, as it does a field.
    this.#tree.enter({});
    const thrown = this.unpack(packed);
    this.#tree.leave();
    return thrown;
  }

  /**
   * @param {any} packed
   * @returns {unknown}
   */
  unpack(packed, tag = tagOf(packed)) {
    if (tag !== 'shared') return filled(this.#open(packed));
    const target = this.#targetOf(packed, 'shared');
    const position = this.#cursor.position(target, 'shared', this.#shared.length);
    this.#surroundings.noteShared(position);
    return this.#shared[position].value;
  }

  /** @param {unknown} value */
  wasSupplied(value) {
    return Boolean(this.#supplied?.has(value));
  }

  /**
   * @param {AnyObject} packed a reference
   * @param {string} list that it points into
   */
  #targetOf(packed, list) {
    const cursor = this.#cursor;
    if (this.#isEncoded) throw cursor.invalid(`is data for a codec, and cannot point into ${list}`);
    return cursor.only(packed, TAGGED_KEYS).value;
  }

  /**
   * @param {any} packed
   * @returns {Opened}
   */
  #open(packed) {
    if (isJsonScalar(packed)) return { value: packed };
    if (Array.isArray(packed)) return this.#openArray(packed);
    if (!isPlain(packed)) throw this.#cursor.mismatch('JSON data', packed);
    if (!Object.hasOwn(packed, TAG)) return this.#openObject(packed);

    const tag = packed[TAG];
    if (this.#format === 3 && tag === 'text') return { value: this.#textIn(packed) };
    if (this.#format === 3 && PARTIAL_TAGS.includes(tag) && Object.hasOwn(packed, 'partial'))
      return this.#openPartial(packed);
    if (tag === 'sparse' && this.#surroundings.isLog) return this.#openSparse(packed);
    const newerKeys = this.#format > 1 ? NEWER_TAGS.get(tag) : undefined;
    if (newerKeys) return this.#openNewer(this.#cursor.only(packed, newerKeys));
    const { value } = this.#cursor.only(packed, tag === 'undefined' ? [TAG] : TAGGED_KEYS);
    if (tag === 'undefined') return { value: undefined };
    if (tag === 'object') return this.#openObject(value);
    if (tag === 'dictionary') return this.#openObject(value, Object.create(null));
    if (tag === 'Set') return this.#openSet(value);
    if (tag === 'Map') return this.#openMap(value);
    if (TAGGED_CLASSES.has(tag)) return this.#openError(tag, HIDDEN_PARTS, value);
    return { value: this.#readText(packed) };
  }

  /** @param {AnyObject} packed with the tag `text` */
  #textIn(packed) {
    const { value } = this.#cursor.only(packed, TAGGED_KEYS);
    if (typeof value !== 'string') throw this.#cursor.mismatch('escaped text', value);
    this.#tree.visit(packed);
    return unescapeText(value);
  }

  /** @param {AnyObject} packed */
  #openPartial(packed) {
    const { partial, ...rest } = packed;
    this.#tree.visit(packed);
    const opened =
      rest[TAG] === 'codec' && this.#surroundings.isLog
        ? { value: this.#decode(this.#cursor.only(rest, CODEC_KEYS), true) }
        : this.#open(rest);
    if (typeof partial !== 'string') throw this.#cursor.mismatch('partial for a reason', partial);
    if (isObject(opened.value)) partialValues.set(opened.value, partial);
    state.hasGaps = true;
    return opened;
  }

  /** @param {AnyObject} packed */
  #openSparse(packed) {
    const cursor = this.#cursor;
    const { length, value } = cursor.only(packed, [...TAGGED_KEYS, 'length']);
    if (typeof length !== 'number' || length !== length >>> 0)
      throw cursor.mismatch('of a length that an array can have', length);
    const keys = Object.keys(cursor.object(value)).map(this.nameOf);
    if (keys.some((key) => key === 'length' || (isIndex(key) && Number(key) >= length)))
      throw cursor.invalid('has an item beyond its length');
    return this.#openObject(value, Object.assign([], { length }));
  }

  /**
   * @param {AnyObject} packed
   * @returns {Opened}
   */
  #openNewer(packed) {
    const cursor = this.#cursor;
    const { [TAG]: tag, value } = packed;
    if (tag === 'error')
      return this.#openError(packed.class, cursor.names(packed.hidden).map(this.nameOf), value);
    if (tag === 'array') {
      const keys = Object.keys(cursor.object(value)).map(this.nameOf);
      if (countItems(keys) < 0 || keys.includes('length'))
        throw cursor.invalid('should be an array without holes or a length');
      return this.#openObject(value, []);
    }
    const found =
      tag === 'ref'
        ? cursor.supplied('ref', this.#options.refs ?? new Map(), value)
        : this.#decode(packed);
    (this.#supplied ??= new Set()).add(found);
    return { value: found };
  }

  /**
   * @param {AnyObject} packed
   * @param {boolean} [mayFail] the data has parts missing, and no step will see the value
   */
  #decode(packed, mayFail = false) {
    const { name } = packed;
    const codec = this.#cursor.supplied('codec', this.#options.codecs, name);
    const isEncoded = this.#isEncoded;
    const box = { value: packed.value };
    this.#isEncoded = true;
    this.#resolve(box, ['value'], packed);
    this.#isEncoded = isEncoded;
    try {
      return codec.decode(box.value);
    } catch (cause) {
      if (mayFail) return undefined;
      throw this.#cursor.invalid(`made ${spell(['codecs', name])} throw`, cause);
    }
  }

  /**
   * @param {unknown} className
   * @param {string[]} hidden the keys that are not enumerable
   * @param {unknown} packed
   */
  #openError(className, hidden, packed) {
    const error = blankError(className, isPlain(packed) ? Object.keys(packed) : []);
    if (error === undefined) throw this.#cursor.mismatch('of a built-in error class', className);
    return this.#openObject(packed, error, hidden);
  }

  /** @param {AnyObject} packed */
  #readText(packed) {
    const { [TAG]: tag, value } = packed;
    const text = this.#format === 3 && tagOf(value) === 'text' ? this.#textIn(value) : value;
    const kind = TEXT_KINDS.get(tag);
    if (kind === undefined) throw this.#cursor.invalid(`cannot have the tag ${describe(tag)}`);
    this.#tree.visit(packed);
    try {
      if (typeof text === 'string') return kind.read(text);
    } catch {
      // Each reader throws its own kind of error. The one below also names the place.
    }
    throw this.#cursor.mismatch(`valid ${tag} text`, text);
  }

  /**
   * @param {unknown} packed
   * @param {AnyObject} [blank] what takes the properties, unless that is a plain object
   * @param {string[]} [hidden] the keys that are not enumerable
   */
  #openObject(packed, blank, hidden) {
    const source = this.#cursor.object(packed);
    if (blank === undefined && !this.#hasEscapedNames(source)) {
      const clone = { ...source };
      return { value: clone, fill: () => this.#resolve(clone, keysToUnpack(clone), source) };
    }
    const value = blank ?? {};
    const hiddenKeys = hidden === HIDDEN_PARTS ? HIDDEN_PART_SET : new Set(hidden);
    const keys = Object.keys(source).map((written) => {
      const key = this.nameOf(written);
      if (!hiddenKeys.has(key)) defineField(value, key, source[written]);
      else if (Object.hasOwn(value, key)) value[key] = source[written];
      else defineHidden(value, key, source[written]);
      return key;
    });
    const distinct = this.#format === 3 ? [...new Set(keys)] : keys;
    return { value, fill: () => this.#resolve(value, distinct, source) };
  }

  /** @param {AnyObject} source */
  #hasEscapedNames(source) {
    return this.#format === 3 && Object.keys(source).some(isEscapedName);
  }

  /** @param {unknown} packed */
  #openArray(packed) {
    const value = this.#itemsOf(packed);
    return { value, fill: () => this.#resolve(value, undefined, /** @type {object} */ (packed)) };
  }

  /**
   * Copies an array up to its first hole. The hole is refused later, and the length may be huge.
   * @param {unknown} packed
   */
  #itemsOf(packed) {
    const source = this.#cursor.array(packed);
    const items = [];
    for (let i = 0; i < source.length; i++) {
      items.push(source[i]);
      if (source[i] === undefined) break;
    }
    return items;
  }

  /** @param {unknown} packed */
  #openSet(packed) {
    const members = this.#itemsOf(packed);
    const set = new Set();
    const assemble = () => {
      for (const member of members) if (member !== MISSING) set.add(member);
    };
    const fill = () => this.#resolve(members, undefined, /** @type {object} */ (packed), assemble);
    return { value: set, fill };
  }

  /** @param {unknown} packed */
  #openMap(packed) {
    const source = this.#cursor.array(packed);
    const map = new Map();
    /** @type {unknown[]} */
    const flat = [];
    const assemble = () => {
      for (let i = 0; i < flat.length; i += 2)
        if (flat[i] !== MISSING && flat[i + 1] !== MISSING) map.set(flat[i], flat[i + 1]);
    };
    const fill = () => {
      for (const entry of source) {
        if (!Array.isArray(entry) || entry.length !== 2)
          throw this.#cursor.invalid('should be a Map whose entries are pairs');
        flat.push(entry[0], entry[1]);
      }
      this.#resolve(flat, undefined, source, assemble);
    };
    return { value: map, fill };
  }

  /**
   * Unpacks the values of `holder` in place. It is a shallow copy of a part of the snapshot. Where
   * it refers to an instance, it has `undefined` until that instance has been made.
   * @param {AnyObject} holder
   * @param {string[] | undefined} keys none for the items of an array
   * @param {object} original that part
   * @param {() => void} [assemble] makes a Set or a Map of the items, once they are all there
   */
  #resolve(holder, keys, original, assemble) {
    const { trail } = this.#cursor;
    const mayLack = this.#format === 3 && !this.#isEncoded;
    this.#tree.enter(original);
    let awaited = 0;
    /** @type {Missing[] | undefined} */
    let missing;
    const { length } = keys ?? holder;
    for (let i = 0; i < length; i++) {
      const key = keys ? keys[i] : i;
      const packed = holder[key];
      if (isJsonScalar(packed)) continue;
      trail.push(key);
      const tag = tagOf(packed);
      if (tag === 'instance' && this.#surroundings.awaitInstance) {
        holder[key] = undefined;
        awaited++;
        this.#surroundings.awaitInstance(this.#targetOf(packed, 'steps'), (instance) => {
          holder[key] = instance;
          if (--awaited === 0) assemble?.();
        });
      } else if (mayLack && tag !== undefined && isGapMark(packed)) {
        (missing ??= []).push(this.#readMark(key, packed));
        holder[key] = assemble && MISSING;
      } else {
        const value = (holder[key] = this.unpack(packed, tag));
        const whole = tag === 'shared' ? this.#packedShared[packed.value] : packed;
        const fault = mayLack && tagOf(whole) !== undefined ? whole.partial : undefined;
        if (fault !== undefined)
          (missing ??= []).push({ key, fault, isHidden: false, isPartial: true, value });
      }
      trail.pop();
    }
    this.#tree.leave();
    if (missing && !assemble) this.#surroundings.noteMissing(holder, missing);
    if (awaited === 0) assemble?.();
  }

  /**
   * @param {string | number} key
   * @param {AnyObject} mark with the tag `omitted` or `unsaved`
   * @returns {Missing}
   */
  #readMark(key, mark) {
    const isOmitted = mark[TAG] === 'omitted';
    const keys = isOmitted ? [TAG, 'hidden'] : [TAG, 'value', 'hidden'];
    const { value: fault, hidden } = this.#cursor.object(mark, keys);
    if (!isOmitted && typeof fault !== 'string') throw this.#cursor.mismatch('described', fault);
    return { key, fault, isHidden: hidden === true, isPartial: false, value: undefined };
  }
}

/** @param {string} name */
function asItIs(name) {
  return name;
}

/**
 * The keys whose values are not plain scalars. V8 reads values fastest in a `for...in`.
 * @param {AnyObject} object
 */
function keysToUnpack(object) {
  const keys = [];
  for (const key in object)
    if (!isJsonScalar(object[key]) && Object.hasOwn(object, key)) keys.push(key);
  return keys;
}

/** @param {Opened} opened */
function filled({ value, fill }) {
  fill?.();
  return value;
}

module.exports = { Unpacker };
