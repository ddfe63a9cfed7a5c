'use strict';

const { errors } = require('../errors/classes.js');
const { patchBaseClasses } = require('../model/instance-of.js');
const {
  InstanceRecord,
  ownerOfConstructor,
  stamp,
  stampConstructor,
} = require('../model/record.js');
const { copyMembers } = require('../registry/members.js');

/** @import { Parent } from '../model/record.js' */
/** @import { Handler } from '../registry/handler.js' */
/** @import { Members } from '../registry/members.js' */
/** @import { Type } from '../registry/type.js' */
/** @import { Copier } from './copier.js' */
/** @import { RootParent } from './root-parent.js' */
/** @import { Scaffold } from './scaffold.js' */

/**
 * The two prototypes between an instance and its parent:
 *
 *     instance -> layer (the type's members) -> link (`constructor`, base classes) -> parent
 *
 * V8 gives every new prototype a hidden class of its own, which is most of what a construction
 * costs. So the children of one parent and one type share them.
 */
class Layers {
  /**
   * @param {Type} type
   * @param {Parent} parent
   * @param {Handler} handler
   * @param {Members} members
   */
  constructor(type, parent, handler, members) {
    const isRoot = !(parent instanceof InstanceRecord);
    this.type = type;
    this.parent = parent;
    this.handler = handler;
    this.members = members;
    /** @type {RootParent} */
    this.rootParent = isRoot ? parent.common : parent.layers.rootParent;
    /** They stand on what `new Type()` builds on. */
    this.isOnDefault = isRoot && parent.isDefault;
    /** The chain ends in the very prototypes that the members come from. */
    this.endsInMembers = isRoot && parent.end === members.prototype;
    /**
     * Each step so far is of the type that the next was defined on.
     * @type {boolean}
     */
    this.isInOrder = isRoot ? !type.parent : parent.layers.isInOrder && parent.type === type.parent;
    /** A compiled class would not find its real prototype in the chain. */
    this.missesOwnPrototype = members.hasCompiledClass && !this.endsInMembers;
    /** The handler has to make its own `this`. Wiring may find another reason. */
    this.needsNew = handler.needsNew || this.missesOwnPrototype;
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
     * What a `ModificationConstructor` gave, to run in place of the handler.
     * @type {Function | undefined}
     */
    this.custom = undefined;
    /**
     * The one instance that has these layers to itself, for good or while its class runs.
     * @type {InstanceRecord | undefined}
     */
    this.record = undefined;
    /** @type {Scaffold | undefined} */
    this.freeScaffold = undefined;
    /**
     * What the layers of flat subtypes stand on.
     * @type {InstanceRecord | undefined}
     */
    this.template = undefined;
    /** @type {Copier | undefined} */
    this.copier = undefined;
    /** How many instances have been begun on these layers. */
    this.uses = 0;
  }

  /** Whether they serve flat instances, of any number of parents. */
  get isOnTemplate() {
    const { parent } = this;
    return parent instanceof InstanceRecord && parent.layers.template === parent;
  }

  /**
   * Whether the `this` of a class has to be caught: a compiled one checks its real prototypes, and
   * an async one that need not return it may never show it.
   */
  get needsScaffold() {
    return this.missesOwnPrototype || (this.handler.needsNew && !this.type.options.awaitReturn);
  }

  /**
   * Makes the record of the one instance that these layers are for.
   * @param {Parent} parent
   * @param {unknown[] | undefined} args
   * @param {number} timestamp
   */
  giveTo(parent, args, timestamp) {
    return (this.record = new InstanceRecord(this, parent, args, timestamp));
  }

  /** As a scaffold has them too. */
  get layers() {
    return this;
  }

  /** @param {object} prototype */
  includes(prototype) {
    return prototype === this.link || prototype === this.layer;
  }

  /** @param {object} object one that has these layers in its chain, and no record before them */
  recordFor(object) {
    const { record } = this;
    // Shared layers belong to no one instance, and can tell only the type and the parent.
    if (record === undefined) return new InstanceRecord(this, this.parent, undefined, NaN);
    // A class makes its own `this`, which is first seen here if the constructor asks about it.
    if (record.self === undefined && Object.getPrototypeOf(object) === this.layer)
      stamp(object, record);
    return record;
  }

  /**
   * Builds the layers.
   * @param {boolean} [isBusy] many instances are expected, so dearer layers will pay off
   */
  wire(isBusy = false) {
    const { handler, members, type } = this;
    const link = Object.create(this.parent.self);
    const isOfClass = isBusy && handler.needsNew;
    const target = isOfClass ? classTarget(type.name) : functionTarget(type.name);
    const layer = isOfClass
      ? Object.setPrototypeOf(target.prototype, link)
      : (target.prototype = Object.create(link));
    Object.setPrototypeOf(target, members.subclass ?? handler.staticsFor(type.name));
    this.identify(link, layer, target);
    if (!this.endsInMembers) this.#copyBaseClasses();
    this.members.copyOwnTo(layer, this.endsInMembers);
    return this;
  }

  /** Takes the prototype of a handler that a factory has just made as the layer. */
  wireThroughHandler() {
    const { run, prototype } = this.handler;
    const link = Object.create(this.parent.self);
    this.identify(link, prototype, run);
    this.#copyBaseClasses();
    copyMembers(this.members.overrides, prototype);
    Object.setPrototypeOf(prototype, link);
    return this;
  }

  #copyBaseClasses() {
    this.members.copyInheritedTo(this.link);
    patchBaseClasses(this.members);
    this.needsNew ||= this.members.hasUnpatchedBase;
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
}

/**
 * The `constructor` of the instances on some layers, which makes one more of them on the same parent.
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
 * @returns {Function}
 */
function classTarget(name) {
  return {
    [name]: class extends Object {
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
  const layers = ownerOfConstructor(target)?.layers;
  if (layers === undefined) {
    throw new errors.WRONG_INSTANCE_INVOCATION(
      "an instance's constructor can only be called with new",
    );
  }
  const { type, parent, members } = layers;
  if (layers.isOnDefault) return Reflect.construct(members.subclass ?? type.publicObject, args);
  if (type.options.flat) {
    throw new errors.WRONG_INSTANCE_INVOCATION(
      `the instances of the flat type [ ${type.name} ] share one constructor, which cannot know their parent: use utils.fork`,
    );
  }
  const receiver = parent instanceof InstanceRecord ? parent.self : parent.end;
  return Reflect.apply(type.publicObject, receiver, args);
}

module.exports = { Layers, classTarget };
