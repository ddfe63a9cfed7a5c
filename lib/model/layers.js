'use strict';

const { throughGuard } = require('../compat/typeomatica.js');
const { errors } = require('../errors/classes.js');
const { defineHidden } = require('../support/values.js');
const { patchBaseClasses } = require('./instance-of.js');
const { copyMembers } = require('./members.js');
const { InstanceRecord, ownerOfConstructor, stamp, stampConstructor } = require('./record.js');

/** @import { Handler } from '../registry/handler.js' */
/** @import { Type } from '../registry/type.js' */
/** @import { Members } from './members.js' */
/** @import { Parent } from './record.js' */
/** @import { RootParent } from './roots/root-parent.js' */

/**
 * The two prototypes that a step adds:
 *
 *     instance -> layer (the type's members) -> link (`constructor`, base classes) -> base
 *
 * V8 gives every new prototype a hidden class of its own, which costs more than all the rest of a
 * construction. So each builder shares them among as many instances as it can.
 * @abstract
 */
class Layers {
  /** @type {any} */
  link = undefined;
  /** @type {any} */
  layer = undefined;
  /**
   * The instances' `constructor`, and the `new.target` of their handler.
   * @type {any}
   */
  target = undefined;
  /**
   * What a `ModificationConstructor` gave, to run in place of the handler.
   * @type {Function | undefined}
   */
  custom = undefined;
  /**
   * Set if the layers belong to one instance, either permanently or while its class is running.
   * @type {InstanceRecord | undefined}
   */
  record = undefined;

  /**
   * @param {Type} type
   * @param {Handler} handler
   * @param {Members} members
   * @param {object} base the prototype of the link
   * @param {Layers | RootParent} below the previous step's layers, or a root's root parent
   */
  constructor(type, handler, members, base, below) {
    const isRoot = !(below instanceof Layers);
    this.type = type;
    this.handler = handler;
    this.members = members;
    /** @type {RootParent} */
    this.rootParent = isRoot ? below.common : below.rootParent;
    /** Whether these are the layers of a root made by `new Type()`. */
    this.isOnDefault = isRoot && below.isDefault;
    /** Whether many instances will probably use them, which justifies a slower setup. */
    this.isLasting = this.isOnDefault;
    /** Whether the prototype chain ends in the handler's real prototypes, as a root's does. */
    this.endsInMembers = isRoot && below.end === members.prototype;
    /** Whether the class has a typeomatica guard that this prototype chain would not reach. */
    this.lacksGuard = members.isGuarded && !this.endsInMembers;
    this.base = this.lacksGuard
      ? throughGuard(base, members.prototype, this.rootParent.self)
      : base;
    /** Whether the handler must be run with `new`. */
    this.needsNew = handler.needsNew;
    type.builder.rootParents.subtypeNames.reach(this.rootParent);
  }

  /** Lets callers read `.layers` from either layers or a scaffold. */
  get layers() {
    return this;
  }

  /** Whether the handler or a base class will check for its own prototype, which `this` lacks. */
  get lacksRealPrototypes() {
    const { hasCompiledClass, hasUnpatchedBase, isGuarded } = this.members;
    return !this.endsInMembers && (hasCompiledClass || hasUnpatchedBase || isGuarded);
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

  /**
   * The instance of `record`, ready for its handler.
   * @param {InstanceRecord} record
   */
  instantiate(record) {
    return stamp(Object.create(this.layer), record);
  }

  /** @param {object} prototype */
  includes(prototype) {
    return prototype === this.link || prototype === this.layer;
  }

  /**
   * The parent that `new instance.constructor()` uses, when it is not the default one.
   * @returns {unknown}
   */
  parentOfSiblings() {
    throw new errors.WRONG_INSTANCE_INVOCATION(
      `the instances of [ ${this.type.name} ] share one constructor, which cannot know their parent: use utils.fork`,
    );
  }

  /** Builds the layers. */
  wire() {
    const { handler, members, type } = this;
    const link = Object.create(this.base);
    const target = createTarget(type.name, link, this.needsNew && this.isLasting);
    const layer = target.prototype;
    Object.setPrototypeOf(target, members.subclass ?? handler.staticsFor(type.name));
    this.identify(link, layer, target);
    if (!this.endsInMembers) this.#copyBaseClasses();
    members.copyOwnTo(layer, this.endsInMembers);
    return this;
  }

  /** Builds the layers around the handler's own prototype, when a factory has just created it. */
  wireThroughHandler() {
    const { run, prototype } = this.handler;
    const link = Object.create(this.base);
    this.identify(link, prototype, run);
    this.#copyBaseClasses();
    copyMembers(this.members.overrides, prototype);
    Object.setPrototypeOf(prototype, link);
    return this;
  }

  #copyBaseClasses() {
    this.members.copyInheritedTo(this.link);
    patchBaseClasses(this.members);
  }

  /**
   * Records the given objects as these layers, and sets `constructor`.
   * @param {object} link
   * @param {object | undefined} layer
   * @param {Function} target
   */
  identify(link, layer, target) {
    defineHidden(link, 'constructor', target);
    this.link = link;
    this.layer = layer;
    // This may run twice: a custom function can fail half way and fall back on the default.
    if (this.target === undefined) stampConstructor(target, /** @type {any} */ (this));
    this.target = target;
  }
}

/**
 * Makes the instances' `constructor`. Calling it with `new` builds a sibling on the same parent.
 * @param {string} name
 * @param {object} base what its `prototype` inherits from
 * @param {boolean} asClass V8 reuses the hidden class of a class's `this` only if `new.target` is
 *   a derived class, which is slower to create than a function
 */
function createTarget(name, base, asClass) {
  const target = asClass ? classTarget(name) : functionTarget(name);
  if (asClass) Object.setPrototypeOf(target.prototype, base);
  else target.prototype = Object.create(base);
  return target;
}

/** @type {(name: string) => Function} */
function functionTarget(name) {
  // Do not assign it to a variable: V8 would show that name for the instances in stack traces.
  return {
    [name]: function (/** @type {unknown[]} */ ...args) {
      return constructSibling(new.target, args);
    },
  }[name];
}

/** @type {(name: string) => Function} */
function classTarget(name) {
  return {
    [name]: class extends Object {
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
  const { type, members } = layers;
  if (layers.isOnDefault) return Reflect.construct(members.subclass ?? type.publicObject, args);
  return Reflect.apply(type.publicObject, layers.parentOfSiblings(), args);
}

module.exports = { Layers, createTarget };
