'use strict';

const { isObject } = require('../../support/values.js');
const { tagOf } = require('../../values/format/tags.js');
const { Unpacker } = require('../../values/unpack/unpacker.js');
const { GapReader } = require('./gap-reader.js');

/** @import { AnyObject } from '../../support/values.js' */
/** @import { Cursor } from '../../values/unpack/cursor.js' */
/** @import { Missing, Surroundings } from '../../values/unpack/unpacker.js' */
/** @import { LoadingOptions } from '../options.js' */
/** @import { Links } from './links.js' */

/**
 * Unpacks the values of a snapshot's steps. This happens before any instance is built, so a value
 * that holds instances is complete only when `Links` has been given them all.
 * @implements {Surroundings}
 */
class StepReader {
  isLog = false;
  #step = 0;
  #isFailure = false;
  #cursor;
  #links;
  #unpacker;
  #gaps;

  /**
   * @param {Cursor} cursor
   * @param {number} format
   * @param {Links} links
   * @param {unknown[]} shared
   * @param {LoadingOptions} options
   */
  constructor(cursor, format, links, shared, options) {
    this.#cursor = cursor;
    this.#links = links;
    this.#gaps = format === 3 ? new GapReader(cursor) : undefined;
    this.#unpacker = new Unpacker(cursor, format, options, this);
    this.nameOf = this.#unpacker.nameOf;
    this.#unpacker.unpackShared(shared);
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
   * @param {'fields' | 'props'} key
   * @param {unknown} packed
   */
  unpackFields(key, packed) {
    // A replay needs the saved fields only for a failure, since constructors set all others. It may
    // read them after an `await`.
    if (this.#isFailure) this.#start(this.#step, 'error', key);
    else this.#start(undefined, 'part', key);
    return this.#unpacker.unpackFields(packed, this.#isFailure);
  }

  /** @param {unknown} packed */
  unpackArguments(packed) {
    this.#start(this.#step, 'input', 'args');
    const args = /** @type {unknown[]} */ (this.#unpacker.unpack(this.#cursor.array(packed)));
    for (const argument of args) this.#gaps?.noteInput(argument);
    return args;
  }

  /** @param {unknown} packed */
  unpackRoot(packed) {
    this.#start(this.#step, 'input', 'root');
    const root = this.#unpacker.unpack(packed);
    if (this.#unpacker.wasSupplied(root) && isObject(root)) return root;
    this.#gaps?.noteInput(root);
    return this.#cursor.object(root);
  }

  /** @param {unknown} packed what a step threw */
  unpackFailure(packed) {
    this.#start(this.#step, 'error', 'error');
    if (tagOf(packed) === 'instance')
      throw this.#cursor.at('steps', this.#step).invalid('has an instance as its error');
    return { error: this.#unpacker.unpackThrown(packed) };
  }

  /**
   * @param {number | undefined} holder
   * @param {'part' | 'input' | 'error'} part
   * @param {string} key of the step
   */
  #start(holder, part, key) {
    this.#gaps?.enter(part);
    this.#links.holder = holder;
    this.#cursor.at('steps', this.#step, key);
  }

  /** @param {number} position */
  enterShared(position) {
    this.#gaps?.enter(position);
    this.#links.holder = this.#links.stepCount + position;
  }

  /** @param {number} position */
  noteShared(position) {
    this.#links.note(this.#links.stepCount + position);
    this.#gaps?.noteShared(position);
  }

  /**
   * @param {AnyObject} holder
   * @param {Missing[]} missing
   */
  noteMissing(holder, missing) {
    this.#gaps?.noteMissing(holder, missing);
  }

  /**
   * @param {unknown} position in `steps`
   * @param {(instance: object) => void} receive
   */
  awaitInstance(position, receive) {
    const links = this.#links;
    const step = this.#cursor.position(position, 'steps', links.stepCount);
    links.note(step);
    links.waitFor(step, receive);
    if (this.#gaps) links.waitFor(step, this.#gaps.expectInstance());
  }
}

module.exports = { StepReader };
