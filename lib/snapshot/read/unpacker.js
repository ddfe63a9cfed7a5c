'use strict';

const {
  defineField,
  defineHidden,
  isObject,
  isPlain,
  putField,
} = require('../../support/values.js');
const { Part, partialValues, parts, setGaps } = require('../gaps/gaps.js');
const { unescapeName, unescapeText } = require('../values/text.js');
const { Cursor } = require('./cursor.js');
const { HIDDEN_PARTS, TAGGED_CLASSES, blankError } = require('../values/error-parts.js');
const {
  MAX_NESTING,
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

/** Among unpacked values, one that the snapshot lacks. */
const MISSING = Symbol('missing');

/**
 * Makes fresh values from the JSON of a snapshot, and checks it on the way.
 *
 * That is over before any instance is built. So an object that holds instances is not complete
 * until `provide` has been given the last of them.
 */
class Unpacker {
  /**
   * A run of pairs for the order of a replay: a step or a shared value, and one that it holds.
   * Shared values are numbered after the steps.
   * @type {number[]}
   */
  holds = [];
  #cursor = new Cursor();
  #format;
  #stepCount;
  #options;
  #step = 0;
  #isFailure = false;
  /** Whether the current value is data for a codec, which cannot wait for anything else. */
  #isEncoded = false;
  /** @type {Opened[]} */
  #shared = [];
  /**
   * What holds the current value, if a replay would need that.
   * @type {number | undefined}
   */
  #holder;
  /**
   * The objects and arrays of the snapshot that the current value is inside.
   * @type {object[]}
   */
  #enclosing = [];
  /** @type {Set<object>} */
  #visited = new Set();
  /** The values that came from a ref or a codec, and so may be of any class. */
  #supplied = new Set();
  /** @type {Map<number, ((instance: object) => void)[]>} */
  #waiting = new Map();
  /** @type {any[]} */
  #packedShared;
  /**
   * In format 3, the parts of the shared values, of the step, of its input, and of the current value.
   * @type {Part[]}
   */
  #sharedParts = [];
  /** @type {{ part?: Part, input?: Part }} */
  #stepParts = {};
  /** @type {Part | undefined} */
  #part;

  /**
   * @param {number} format
   * @param {number} stepCount
   * @param {unknown[]} shared
   * @param {LoadingOptions} options
   */
  constructor(format, stepCount, shared, options) {
    this.#format = format;
    this.#stepCount = stepCount;
    this.#options = options;
    this.#packedShared = shared;
    /** @type {(written: string) => string} */
    this.nameOf = format === 3 ? unescapeName : asItIs;
    if (format === 3) this.#sharedParts = Array.from({ length: shared.length }, () => new Part());
    // They may hold each other, so all of them exist before any is filled.
    for (const [position, packed] of shared.entries()) {
      this.#cursor.at('shared', position);
      this.#shared.push(this.#open(packed));
    }
    for (const [position, { fill }] of this.#shared.entries()) {
      this.#start(stepCount + position, this.#sharedParts[position], 'shared', position);
      fill?.();
    }
  }

  /** Whether some value is not complete without an instance. */
  get isWaiting() {
    return this.#waiting.size > 0;
  }

  /**
   * Names the step whose parts come next.
   * @param {number} step
   * @param {boolean} isFailure
   */
  startStep(step, isFailure) {
    this.#step = step;
    this.#isFailure = isFailure;
    if (this.#format < 3) return this.#stepParts;
    const [part, input] = [new Part(), new Part()];
    part.uses.add(input);
    return (this.#stepParts = { part, input });
  }

  /**
   * @param {'fields' | 'props'} part
   * @param {unknown} packed
   * @returns {AnyObject}
   */
  unpackFields(part, packed) {
    // A replay needs them only where it runs no constructor.
    this.#start(
      this.#isFailure ? this.#step : undefined,
      this.#stepParts.part,
      'steps',
      this.#step,
      part,
    );
    return filled(this.#openObject({}, packed));
  }

  /**
   * @param {unknown} packed
   * @returns {unknown[]}
   */
  unpackArguments(packed) {
    const { input } = this.#stepParts;
    this.#start(this.#step, input, 'steps', this.#step, 'args');
    const args = filled(this.#openArray(packed));
    if (input) for (const argument of args) if (isObject(argument)) parts.set(argument, input);
    return args;
  }

  /** @param {unknown} packed */
  unpackRoot(packed) {
    const { input } = this.#stepParts;
    this.#start(this.#step, input, 'steps', this.#step, 'root');
    const root = this.#unpack(packed);
    if (input && isObject(root) && !this.#supplied.has(root)) parts.set(root, input);
    return this.#supplied.has(root) && isObject(root) ? root : this.#cursor.object(root);
  }

  /**
   * @param {unknown} packed what a step threw
   * @returns {{ error: unknown }}
   */
  unpackFailure(packed) {
    this.#start(this.#step, undefined, 'steps', this.#step);
    if (tagOf(packed) === 'instance') throw this.#cursor.refuse('has an instance as its error');
    return filled(this.#openObject({}, { error: packed }));
  }

  /**
   * Hands the instance of a step to the values that hold it.
   * @param {number} step
   * @param {object} instance
   */
  provide(step, instance) {
    for (const receive of this.#waiting.get(step) ?? []) receive(instance);
    this.#waiting.delete(step);
  }

  /**
   * @param {number | undefined} holder
   * @param {Part | undefined} part
   * @param {PropertyKey[]} trail
   */
  #start(holder, part, ...trail) {
    this.#part = part;
    this.#holder = holder;
    this.#cursor.trail = trail;
  }

  /** @param {any} packed */
  #unpack(packed) {
    if (tagOf(packed) !== 'shared') return filled(this.#open(packed));
    const position = this.#reference(packed, 'shared', this.#shared.length, this.#stepCount);
    const used = this.#sharedParts[position];
    if (this.#part) {
      this.#part.uses.add(used);
      // A field is the name that a reader knows best.
      if (used.way === undefined || this.#part === this.#stepParts.part) used.way = this.#way();
    }
    return this.#shared[position].value;
  }

  /**
   * @param {AnyObject} packed
   * @param {string} list
   * @param {number} length of that list
   * @param {number} offset where its numbers start in `holds`
   */
  #reference(packed, list, length, offset) {
    const cursor = this.#cursor;
    if (this.#isEncoded) throw cursor.refuse(`is data for a codec, and cannot point into ${list}`);
    const position = cursor.position(cursor.object(packed, TAGGED_KEYS).value, list, length);
    if (this.#holder !== undefined) this.holds.push(this.#holder, offset + position);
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
    if (!Object.hasOwn(packed, TAG)) return this.#openObject({}, packed);

    const tag = packed[TAG];
    if (this.#format === 3 && tag === 'text') return { value: this.#textIn(packed) };
    if (this.#format === 3 && PARTIAL_TAGS.includes(tag) && Object.hasOwn(packed, 'partial'))
      return this.#openPartial(packed);
    const newerKeys = this.#format > 1 ? NEWER_TAGS.get(tag) : undefined;
    if (newerKeys) return this.#openNewer(this.#cursor.object(packed, newerKeys));
    const { value } = this.#cursor.object(packed, tag === 'undefined' ? [TAG] : TAGGED_KEYS);
    if (tag === 'undefined') return { value: undefined };
    if (tag === 'object') return this.#openObject({}, value);
    if (tag === 'dictionary') return this.#openObject(Object.create(null), value);
    if (tag === 'Set') return this.#openSet(value);
    if (tag === 'Map') return this.#openMap(value);
    if (TAGGED_CLASSES.has(tag)) return this.#openError(tag, HIDDEN_PARTS, value);
    return { value: this.#readText(packed) };
  }

  /** @param {AnyObject} packed with the tag `text` */
  #textIn(packed) {
    const { value } = this.#cursor.object(packed, TAGGED_KEYS);
    if (typeof value !== 'string') throw this.#cursor.mismatch('escaped text', value);
    this.#visit(packed);
    return unescapeText(value);
  }

  /** @param {AnyObject} packed */
  #openPartial(packed) {
    const { partial, ...rest } = packed;
    if (typeof partial !== 'string') throw this.#cursor.mismatch('partial for a reason', partial);
    this.#visit(packed);
    const opened = this.#open(rest);
    if (isObject(opened.value)) partialValues.set(opened.value, partial);
    return opened;
  }

  /**
   * The gap that a value of format 3 stands for, or is in part.
   * @param {any} packed
   * @param {unknown} value
   * @returns {Gap | undefined}
   */
  #gapOf(packed, value) {
    const cursor = this.#cursor;
    const tag = tagOf(packed);
    let fault;
    if (value === MISSING) {
      cursor.object(packed, tag === 'omitted' ? [TAG, 'hidden'] : [...TAGGED_KEYS, 'hidden']);
      fault = packed.value;
      if (tag === 'unsaved' && typeof fault !== 'string') throw cursor.mismatch('described', fault);
    } else {
      const whole = tag === 'shared' ? this.#packedShared[packed.value] : packed;
      fault = tagOf(whole) && whole.partial;
      if (fault === undefined) return undefined;
    }
    const isHidden = packed.hidden === true;
    return { way: this.#way(), fault, isHidden, value: value === MISSING ? undefined : value };
  }

  /** The way to the current value: the keys after `steps[0].fields`, `steps[0]` or `shared[0]`. */
  #way() {
    const { trail } = this.#cursor;
    const isField = trail[0] === 'steps' && trail[2] === 'fields';
    return { from: this.#part, keys: trail.slice(isField ? 3 : 2) };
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
      return this.#openObject([], value, defineField);
    }
    const found =
      tag === 'ref' ? cursor.supplied('ref', this.#options.refs, value) : this.#decode(packed);
    this.#supplied.add(found);
    return { value: found };
  }

  /** @param {AnyObject} packed */
  #decode(packed) {
    const { name } = packed;
    const codec = this.#cursor.supplied('codec', this.#options.codecs, name);
    const isEncoded = this.#isEncoded;
    let data;
    this.#isEncoded = true;
    this.#gather(undefined, packed, ['value'], (values) => ([data] = values));
    this.#isEncoded = isEncoded;
    try {
      return codec.decode(data);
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
    const error = blankError(className);
    if (error === undefined) throw this.#cursor.mismatch('of a built-in error class', className);
    const hiddenKeys = new Set(hidden);
    return this.#openObject(error, packed, (object, key, value) =>
      (hiddenKeys.has(key) ? defineHidden : defineField)(object, key, value),
    );
  }

  /** @param {AnyObject} packed */
  #readText(packed) {
    const { [TAG]: tag, value } = packed;
    const text = this.#format === 3 && tagOf(value) === 'text' ? this.#textIn(value) : value;
    const kind = TEXT_KINDS.get(tag);
    if (kind === undefined) throw this.#cursor.refuse(`cannot have the tag ${describe(tag)}`);
    this.#visit(packed);
    try {
      if (typeof text === 'string') return kind.read(text);
    } catch {
      // Each reader has its own kind of error, and none of them knows the place.
    }
    throw this.#cursor.mismatch(`valid ${tag} text`, text);
  }

  /**
   * @param {AnyObject} object
   * @param {unknown} packed
   * @param {(object: AnyObject, key: string, value: unknown) => void} [put]
   */
  #openObject(object, packed, put = putField) {
    const source = this.#cursor.object(packed);
    const fill = () => {
      const keys = Object.keys(source);
      /** @param {unknown[]} values */
      const assemble = (values) => {
        for (let i = 0; i < keys.length; i++) {
          // An array keeps the place of an item that it lacks.
          if (values[i] !== MISSING) put(object, this.nameOf(keys[i]), values[i]);
          else if (Array.isArray(object) && isIndex(keys[i])) object[Number(keys[i])] = undefined;
        }
      };
      // A failure is made from its error before the instances in that error exist.
      const incomplete = this.#gather(object, source, keys, assemble);
      if (incomplete) assemble(incomplete);
    };
    return { value: object, fill };
  }

  /** @param {unknown} packed */
  #openArray(packed) {
    /** @type {unknown[]} */
    const array = [];
    return this.#openList(array, packed, (value) =>
      array.push(value === MISSING ? undefined : value),
    );
  }

  /** @param {unknown} packed */
  #openSet(packed) {
    const set = new Set();
    return this.#openList(set, packed, (value) => value === MISSING || set.add(value));
  }

  /**
   * @param {object} value
   * @param {unknown} packed
   * @param {(item: unknown) => unknown} add
   */
  #openList(value, packed, add) {
    const source = this.#cursor.array(packed);
    const holder = Array.isArray(value) ? value : undefined;
    return {
      value,
      fill: () => this.#gather(holder, source, source.keys(), (all) => all.forEach(add)),
    };
  }

  /** @param {unknown} packed */
  #openMap(packed) {
    const source = this.#cursor.array(packed);
    const map = new Map();
    const fill = () => {
      const flat = [];
      for (const entry of source) {
        if (!Array.isArray(entry) || entry.length !== 2)
          throw this.#cursor.refuse('should be a Map whose entries are pairs');
        flat.push(entry[0], entry[1]);
      }
      /** @param {unknown[]} values */
      const assemble = (values) => {
        for (let i = 0; i < values.length; i += 2)
          if (values[i] !== MISSING && values[i + 1] !== MISSING) map.set(values[i], values[i + 1]);
      };
      this.#gather(undefined, flat, flat.keys(), assemble, source);
    };
    return { value: map, fill };
  }

  /**
   * Unpacks what `source` holds, and calls `assemble` as soon as the instances among it exist.
   * @param {object | undefined} holder what takes the values, if it can have gaps
   * @param {AnyObject} source
   * @param {Iterable<string | number>} keys
   * @param {(values: unknown[]) => void} assemble
   * @param {object} [original] the part of the snapshot that `source` was made from
   * @returns {unknown[] | undefined} the values so far, if some are still to come
   */
  #gather(holder, source, keys, assemble, original = source) {
    const { trail } = this.#cursor;
    this.#visit(original);
    if (this.#enclosing.push(original) > MAX_NESTING)
      throw this.#cursor.refuse(`is nested more than ${MAX_NESTING} levels deep`);
    /** @type {unknown[]} */
    const values = [];
    let missing = 0;
    /** @type {Map<string, Gap> | undefined} */
    let gaps;
    for (const key of keys) {
      const packed = source[key];
      trail.push(key);
      if (isJsonScalar(packed)) values.push(packed);
      else if (tagOf(packed) !== 'instance') {
        const isGap = this.#format === 3 && !this.#isEncoded && tagOf(packed) && isGapMark(packed);
        const value = isGap ? MISSING : this.#unpack(packed);
        const gap = this.#format === 3 ? this.#gapOf(packed, value) : undefined;
        if (gap) (gaps ??= new Map()).set(this.nameOf(String(key)), gap);
        values.push(value);
      } else {
        const slot = values.push(undefined) - 1;
        missing++;
        this.#await(packed, (instance) => {
          values[slot] = instance;
          if (--missing === 0) assemble(values);
        });
      }
      trail.pop();
    }
    this.#enclosing.pop();
    if (gaps && holder) {
      setGaps(holder, gaps);
      this.#part?.holders.add(holder);
    }
    if (missing > 0) return values;
    assemble(values);
    return undefined;
  }

  /**
   * JSON is a tree. Were an object let in twice, a small input could unpack into a huge one.
   * @param {object} object
   */
  #visit(object) {
    const { size } = this.#visited;
    if (this.#visited.add(object).size > size) return;
    throw this.#cursor.refuse(
      this.#enclosing.includes(object)
        ? 'holds itself, which is a cycle'
        : 'is an object that the snapshot also has elsewhere',
    );
  }

  /**
   * @param {AnyObject} packed
   * @param {(instance: object) => void} receive
   */
  #await(packed, receive) {
    const step = this.#reference(packed, 'steps', this.#stepCount, 0);
    const receivers = this.#waiting.get(step) ?? [];
    const part = this.#part;
    receivers.push(receive);
    if (part) receivers.push((instance) => part.instances.push(instance));
    this.#waiting.set(step, receivers);
  }
}

/** @param {string} name */
function asItIs(name) {
  return name;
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
