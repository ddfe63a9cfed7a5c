'use strict';

const { errors } = require('../errors/classes.js');
const native = require('../native/runtime.js');
const { teachBaseClasses } = require('./instance-of.js');
const { copyMembers } = require('./members.js');
const { InstanceRecord, pairOfConstructor, stamp, stampConstructor } = require('./record.js');

/** @import { Handler } from '../registry/handler.js' */
/** @import { Type } from '../registry/type.js' */
/** @import { Base } from './base.js' */
/** @import { Members } from './members.js' */
/** @import { Ground } from './record.js' */

const MAX_DEPTH = native.maxDepth();
/** `setPrototypeOf` walks the whole chain, so in a deeper one it costs more than it saves. */
const SHALLOW = 100;

/**
 * The two prototypes between an instance and its parent:
 *
 *     instance -> layer (the type's members) -> link (`constructor`, base classes) -> parent
 *
 * V8 gives every new prototype a hidden class of its own, which is most of what a construction
 * costs. So the children of one parent and one type share a pair.
 */
class Pair {
  /**
   * @param {Type} type
   * @param {Ground} ground
   * @param {Handler} handler
   * @param {Members} members
   */
  constructor(type, ground, handler, members) {
    const above = ground instanceof InstanceRecord ? ground : undefined;
    this.type = type;
    this.ground = ground;
    /** @type {InstanceRecord | undefined} */
    this.above = above;
    this.handler = handler;
    this.members = members;
    /** @type {Base} */
    this.base = above ? above.pair.base : /** @type {Base} */ (ground);
    /** @type {number} */
    this.depth = above ? above.pair.depth + 1 : 1;
    /** @type {boolean} */
    this.isErrored = ground.isErrored;
    /** @type {any} */
    this.link = undefined;
    /** @type {any} */
    this.layer = undefined;
    /**
     * The instances' `constructor`, and the `new.target` of their handler.
     * @type {any}
     */
    this.target = undefined;
    /**
     * The one instance that has these layers to itself, for good or while its class runs.
     * @type {InstanceRecord | undefined}
     */
    this.record = undefined;
    /** How many instances have been begun on these layers. */
    this.uses = 0;

    if (this.depth > MAX_DEPTH) {
      throw new errors.WRONG_MODIFICATION_PATTERN(
        `[ ${type.name} ] would pass the limit of ${MAX_DEPTH} steps in one chain`,
      );
    }
    type.family.reach(this.base);
  }

  /** Whether the chain ends in the very prototypes that the members come from. */
  get isAtHome() {
    return this.above === undefined && this.base.end === this.members.prototype;
  }

  /**
   * Most parents have one child. Started as a dictionary, it gets no new hidden class for each
   * field; later siblings are better off sharing hidden classes.
   */
  get startsDictionary() {
    return this.uses <= 1 && this.ground !== this.type.base && this.depth <= SHALLOW;
  }

  /**
   * Builds the layers.
   * @param {boolean} [isBusy] many instances are expected, so dearer layers will pay off
   */
  wire(isBusy = false) {
    const { handler, members, type } = this;
    const link = Object.create(this.ground.self);
    let target, layer;
    if (isBusy && handler.needsNew) {
      target = classTarget(type.name, handler.run);
      layer = Object.setPrototypeOf(target.prototype, link);
    } else {
      target = functionTarget(type.name);
      layer = target.prototype = Object.create(link);
    }
    Object.setPrototypeOf(target, members.subclass ?? handler.staticsFor(type.name));
    this.identify(link, layer, target);
    if (!this.isAtHome) this.#copyBaseClasses();
    this.members.copyOwnTo(layer, this.isAtHome);
    return this;
  }

  /** Takes the prototype of a handler that a factory has just made as the layer. */
  wireThroughHandler() {
    const { run, prototype } = this.handler;
    const link = Object.create(this.ground.self);
    this.identify(link, prototype, run);
    this.#copyBaseClasses();
    copyMembers(this.members.overrides, prototype);
    Object.setPrototypeOf(prototype, link);
    return this;
  }

  #copyBaseClasses() {
    this.members.copyInheritedTo(this.link);
    teachBaseClasses(this.members);
  }

  /**
   * Takes ready objects as the layers.
   * @param {object} link
   * @param {object | undefined} layer
   * @param {Function} target
   */
  identify(link, layer, target) {
    Object.defineProperty(link, 'constructor', {
      value: target,
      writable: true,
      configurable: true,
    });
    this.link = link;
    this.layer = layer;
    // A custom function that fails half way, and falls back on the default, marks a second link.
    if (this.target === undefined) stampConstructor(target, this);
    this.target = target;
  }

  /**
   * An instance with no fields yet.
   * @param {InstanceRecord} record
   */
  createBlank(record) {
    if (this.startsDictionary) {
      stamp(Object.create(null), record);
      Object.setPrototypeOf(record.self, this.layer);
    } else {
      stamp(Object.create(this.layer), record);
    }
    return record.self;
  }
}

/**
 * The `constructor` of a pair's instances, which makes one more of them on the same parent.
 * @param {string} name
 * @returns {Function}
 */
function functionTarget(name) {
  // Kept out of any variable, whose name V8 would show for the instances in stack traces.
  return {
    /** @param {unknown[]} args */
    [name]: function (...args) {
      return constructSibling(new.target, args);
    },
  }[name];
}

/**
 * The same for a handler that is run with `new`. V8 reuses the instances' hidden class only if
 * `new.target` is a derived class.
 * @param {string} name
 * @param {any} handler
 * @returns {Function}
 */
function classTarget(name, handler) {
  return {
    [name]: class extends handler {
      /** @param {unknown[]} args */
      // @ts-expect-error it returns another object, so it has no use for `super()`
      constructor(...args) /* oxlint-disable-line constructor-super -- as above */ {
        return constructSibling(new.target, args);
      }
    },
  }[name];
}

/**
 * @param {unknown} target
 * @param {unknown[]} args
 */
function constructSibling(target, args) {
  const pair = pairOfConstructor(target);
  if (pair === undefined) {
    throw new errors.WRONG_INSTANCE_INVOCATION(
      "an instance's constructor can only be called with new",
    );
  }
  const { type, above, base } = pair;
  if (pair.ground === type.base)
    return Reflect.construct(pair.members.subclass ?? type.facade, args);
  return Reflect.apply(type.facade, above?.self ?? base.end, args);
}

module.exports = { Pair };
