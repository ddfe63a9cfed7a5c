'use strict';

const { defineField, defineHidden, isObject, isPlain } = require('../../support/values.js');
const { isEscapedName, unescapeName, unescapeText } = require('../values/text.js');
const { Cursor } = require('./cursor.js');
const { GapReader } = require('./gap-reader.js');
const { Tree } = require('./tree.js');
const { HIDDEN_PARTS, TAGGED_CLASSES, blankError } = require('../values/error-parts.js');
const {
  TAG,
  TEXT_KINDS,
  countItems,
  isGapMark,
  isIndex,
  isJsonScalar,
} = require('../values/format.js');
const { describe, spell } = require('../../lineage/refusals.js');

/** @import { AnyObject } from '../../support/values.js' */
/** @import { Gap } from '../gaps/gaps.js' */
/** @import { LoadingOptions } from '../options.js' */
/** @import { Links } from './links.js' */
/** @typedef {{ value: any, fill?: () => void }} Opened a value, and what puts its contents in */

const TAGGED_KEYS = [TAG, 'value'];

/** The tags that came with format 2, and the keys of each. */
const NEWER_TAGS = new Map([
  ['array', TAGGED_KEYS],
  ['error', [...TAGGED_KEYS, 'class', 'hidden']],
  ['codec', [...TAGGED_KEYS, 'name']],
  ['ref', TAGGED_KEYS],
]);

/** The tags that can be `partial` in format 3. */
const PARTIAL_TAGS = ['object', 'dictionary', 'Set', 'Map', 'codec'];

const HIDDEN_PART_SET = new Set(HIDDEN_PARTS);

/** Among the members of a Set or a Map, one that the snapshot lacks. */
const MISSING = Symbol('missing');

/**
 * Checks the JSON of a snapshot, and makes fresh values from it. This happens before any instance
 * is built, so a value that holds instances is complete only when `Links` has been given them all.
 *
 * Keep it under 16 fields: beyond that, V8 may make slow dictionaries of its instances.
 */
class Unpacker {
  #cursor = new Cursor();
  #tree = new Tree(this.#cursor);
  #format;
  #links;
  #options;
  #step = 0;
  #isFailure = false;
  /** Whether the current value is a codec's data, which must be complete when it is decoded. */
  #isEncoded = false;
  /** @type {Opened[]} */
  #shared = [];
  /**
   * The values that came from a ref or a codec, and so may be of any class.
   * @type {Set<unknown> | undefined}
   */
  #supplied;
  /** @type {GapReader | undefined} */
  #gaps;

  /**
   * @param {number} format
   * @param {Links} links
   * @param {unknown[]} shared
   * @param {LoadingOptions} options
   */
  constructor(format, links, shared, options) {
    this.#format = format;
    this.#links = links;
    this.#options = options;
    /** @type {(written: string) => string} */
    this.nameOf = format === 3 ? unescapeName : asItIs;
    this.#gaps = format === 3 ? new GapReader(this.#cursor, shared) : undefined;
    // They may hold each other, so all of them exist before any is filled.
    for (let position = 0; position < shared.length; position++) {
      this.#cursor.at('shared', position);
      this.#shared.push(this.#open(shared[position]));
    }
    for (let position = 0; position < shared.length; position++) {
      this.#start(links.stepCount + position, position, ['shared', position]);
      this.#shared[position].fill?.();
    }
  }

  /**
   * Names the step whose parts come next.
   * @param {number} step
   * @param {boolean} isFailure
   */
  startStep(step, isFailure) {
    this.#step = step;
    this.#isFailure = isFailure;
    this.#gaps?.startStep();
    return this.#gaps?.step;
  }

  /**
   * @param {'fields' | 'props'} part
   * @param {unknown} packed
   * @returns {AnyObject}
   */
  unpackFields(part, packed) {
    // A replay needs them only where it runs no constructor.
    const trail = ['steps', this.#step, part];
    if (this.#isFailure) this.#start(this.#step, 'error', trail);
    else this.#start(undefined, 'part', trail);
    const source = this.#cursor.object(packed);
    if (this.#hasEscapedNames(source)) return filled(this.#openObject(source));
    // They are only read, so need no copy unless a value has to be replaced, or unless a replay
    // will read them after an `await`.
    const keys = keysToUnpack(source);
    const fields = keys.length > 0 || this.#isFailure ? { ...source } : source;
    this.#resolve(fields, keys, source);
    return fields;
  }

  /**
   * @param {unknown} packed
   * @returns {unknown[]}
   */
  unpackArguments(packed) {
    this.#start(this.#step, 'input', ['steps', this.#step, 'args']);
    const args = filled(this.#openArray(packed));
    for (const argument of args) this.#gaps?.noteInput(argument);
    return args;
  }

  /** @param {unknown} packed */
  unpackRoot(packed) {
    this.#start(this.#step, 'input', ['steps', this.#step, 'root']);
    const root = this.#unpack(packed);
    if (this.#supplied?.has(root) && isObject(root)) return root;
    this.#gaps?.noteInput(root);
    return this.#cursor.object(root);
  }

  /**
   * @param {unknown} packed what a step threw
   * @returns {{ error: unknown }}
   */
  unpackFailure(packed) {
    this.#start(this.#step, 'error', ['steps', this.#step, 'error']);
    if (tagOf(packed) === 'instance')
      throw this.#cursor.at('steps', this.#step).refuse('has an instance as its error');
    // The writer counts it as one level, as it does a field.
    this.#tree.enter({});
    const error = this.#unpack(packed);
    this.#tree.leave();
    return { error };
  }

  /**
   * @param {number | undefined} holder
   * @param {Parameters<GapReader['enter']>[0]} part
   * @param {PropertyKey[]} trail
   */
  #start(holder, part, trail) {
    this.#gaps?.enter(part);
    this.#links.holder = holder;
    this.#cursor.trail = trail;
  }

  /** @param {any} packed */
  #unpack(packed, tag = tagOf(packed)) {
    if (tag !== 'shared') return filled(this.#open(packed));
    const position = this.#reference(packed, 'shared', this.#shared.length, this.#links.stepCount);
    this.#gaps?.noteShared(position);
    return this.#shared[position].value;
  }

  /**
   * @param {AnyObject} packed
   * @param {string} list
   * @param {number} length of that list
   * @param {number} offset where its numbers start among the links
   */
  #reference(packed, list, length, offset) {
    const cursor = this.#cursor;
    if (this.#isEncoded) throw cursor.refuse(`is data for a codec, and cannot point into ${list}`);
    const position = cursor.position(cursor.only(packed, TAGGED_KEYS).value, list, length);
    this.#links.note(offset + position);
    return position;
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
    const opened = this.#open(rest);
    this.#gaps?.notePartial(opened.value, partial);
    return opened;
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
        throw cursor.refuse('should be an array without holes or a length');
      return this.#openObject(value, []);
    }
    const found =
      tag === 'ref' ? cursor.supplied('ref', this.#options.refs, value) : this.#decode(packed);
    (this.#supplied ??= new Set()).add(found);
    return { value: found };
  }

  /** @param {AnyObject} packed */
  #decode(packed) {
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
      throw this.#cursor.refuse(`made ${spell(['codecs', name])} throw`, cause);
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
    if (kind === undefined) throw this.#cursor.refuse(`cannot have the tag ${describe(tag)}`);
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
          throw this.#cursor.refuse('should be a Map whose entries are pairs');
        flat.push(entry[0], entry[1]);
      }
      this.#resolve(flat, undefined, source, assemble);
    };
    return { value: map, fill };
  }

  /**
   * Unpacks in place what `holder`, a shallow copy of a part of the snapshot, holds. The place of an
   * instance is `undefined` until that exists.
   * @param {AnyObject} holder
   * @param {string[] | undefined} keys none for the items of an array
   * @param {object} original that part
   * @param {() => void} [assemble] makes a Set or a Map of the items, once they are all there
   */
  #resolve(holder, keys, original, assemble) {
    const { trail } = this.#cursor;
    const gapReader = this.#isEncoded ? undefined : this.#gaps;
    this.#tree.enter(original);
    let awaited = 0;
    /** @type {Map<string, Gap> | undefined} */
    let gaps;
    const { length } = keys ?? holder;
    for (let i = 0; i < length; i++) {
      const key = keys ? keys[i] : i;
      const packed = holder[key];
      if (isJsonScalar(packed)) continue;
      trail.push(key);
      const tag = tagOf(packed);
      let gap;
      if (tag === 'instance') {
        holder[key] = undefined;
        awaited++;
        this.#await(packed, (instance) => {
          holder[key] = instance;
          if (--awaited === 0) assemble?.();
        });
      } else if (gapReader && tag !== undefined && isGapMark(packed)) {
        gap = gapReader.readMark(packed);
        // An array keeps the place of an item that it lacks.
        if (Array.isArray(holder) && isIndex(String(key))) holder[+key] = assemble && MISSING;
        else delete holder[key];
      } else {
        holder[key] = this.#unpack(packed, tag);
        gap = tag === undefined ? undefined : gapReader?.readPartial(packed, holder[key]);
      }
      if (gap) (gaps ??= new Map()).set(String(key), gap);
      trail.pop();
    }
    this.#tree.leave();
    if (gaps && !assemble) gapReader?.noteHolder(holder, gaps);
    if (awaited === 0) assemble?.();
  }

  /**
   * @param {AnyObject} packed
   * @param {(instance: object) => void} receive
   */
  #await(packed, receive) {
    const step = this.#reference(packed, 'steps', this.#links.stepCount, 0);
    this.#links.waitFor(step, receive);
    if (this.#gaps) this.#links.waitFor(step, this.#gaps.expectInstance());
  }
}

/** @param {string} name */
function asItIs(name) {
  return name;
}

/**
 * The keys whose values are not yet what they stand for. V8 reads values fastest in a `for...in`.
 * @param {AnyObject} object
 */
function keysToUnpack(object) {
  const keys = [];
  for (const key in object)
    if (!isJsonScalar(object[key]) && Object.hasOwn(object, key)) keys.push(key);
  return keys;
}

/** @param {unknown} packed */
function tagOf(packed) {
  return isPlain(packed) && Object.hasOwn(packed, TAG) ? packed[TAG] : undefined;
}

/** @param {Opened} opened */
function filled({ value, fill }) {
  fill?.();
  return value;
}

module.exports = { Unpacker };
