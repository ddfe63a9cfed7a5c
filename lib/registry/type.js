'use strict';

const { errors } = require('../errors/classes.js');
const { Stamp, isObject } = require('../support/values.js');
const { nodeOf } = require('./node.js');
const { Scope } = require('./scope.js');

/** @import { Site } from '../errors/stack.js' */
/** @import { Builder } from '../builders/base.js' */
/** @import { Members } from '../model/members.js' */
/** @import { MergePlan } from '../native/runtime.js' */
/** @import { ListAnswers } from '../support/list-answers.js' */
/** @import { Factory } from './factory.js' */
/** @import { Handler } from './handler.js' */

/**
 * @typedef {object} Definition
 * @property {string} name
 * @property {Handler} handler
 * @property {Factory} [factory]
 * @property {PropertyDescriptorMap} [members] added to those of the handler's prototype
 * @property {Site} site
 */

/** Marks a handler's prototype as taken by a type, so that a second type makes its own. */
class Claim extends Stamp {
  #isClaimed = true;

  /**
   * @param {object} prototype
   * @returns {boolean} whether it was free
   */
  static stake(prototype) {
    return (
      !(#isClaimed in prototype) &&
      Object.isExtensible(prototype) &&
      new Claim(prototype).#isClaimed
    );
  }
}

let lastSerial = 0;

class Type extends Scope {
  /** A number that is unique across collections, to refer to the type without keeping it alive. */
  serial = ++lastSerial;
  /**
   * Makes the instances; the collection sets it as it adds the type.
   * @type {Builder}
   */
  builder = /** @type {any} */ (undefined);
  /** @type {((key: PropertyKey) => void) | undefined} */
  onMemberAdded;
  /** Set once another type's handler is seen to extend this type. */
  isBaseClass = false;
  /** A bit for each phase that has hooks, as Rust said at `hooksRevision`. */
  activePhases = 0;
  hooksRevision = -1;
  /** @type {Members | undefined} */
  members;
  /** @type {ListAnswers<import('../reading/field-plan.js').FieldPlan> | undefined} */
  fieldPlans;
  /** @type {ListAnswers<MergePlan> | undefined} */
  mergePlans;
  /**
   * Rust's cached answer to `parse`, for instances whose prototypes have not been changed.
   * @type {{ name: string, hasMembers: boolean } | undefined}
   */
  parsedAs;
  /**
   * A flat type's layers for the usual order of steps, kept here to skip the search of the trie.
   * @type {import('../builders/flat/layers.js').FlatLayers | undefined}
   */
  usualLayers;
  /**
   * A flat type's layers for the other orders, which `strictChain: false` allows.
   * @type {import('../builders/flat/orders.js').RecentOrders | undefined}
   */
  recentOrders;
  /** @type {string | undefined} */
  #path;

  /**
   * @param {Scope} scope
   * @param {number} id
   * @param {Definition} definition
   */
  constructor(scope, id, { name, handler, factory, members, site }) {
    const { collection } = scope;
    super(scope.registry, id, collection.options.ModificationConstructor, collection);
    // Keep the name as V8 interns it for a property key. The string that we were given may count as
    // two-byte once it has been used as a key, and so would every text joined with it, such as a
    // path and then a whole snapshot.
    this.name = Object.keys({ [name]: true })[0];
    /** The target of the Proxies that users call, which gives them the type's name. */
    this.namedFunction = { [name]: function () {} }[name];
    this.handler = handler;
    this.factory = factory;
    this.site = site;
    this.options.asClass = handler.isClass;
    /**
     * Whether the program may hold the handler's prototype, and so may change it. An anonymous
     * handler was written inline, so its prototype can be reached only through the type.
     */
    this.isPrototypeInReach = factory !== undefined || handler.run.name !== '';
    /** @type {Type | undefined} */
    this.parent = scope instanceof Type ? scope : undefined;

    // One function may serve several types, and what is added to one must not reach the others.
    const isFree = members === undefined && Claim.stake(handler.prototype);
    /** @type {object} */
    this.proto = isFree ? handler.prototype : Object.create(handler.prototype, members ?? {});
  }

  /** @type {Scope['configure']} */
  configure(given) {
    super.configure(given);
    this.usualLayers = undefined;
  }

  /** Gives `Type.prototype`, which the program may keep, and change at any time. */
  handOutPrototype() {
    this.isPrototypeInReach = true;
    return this.proto;
  }

  /**
   * Does `Type.prototype = source`: adds its members, for the instances made from now on.
   * @param {unknown} source
   */
  addMembers(source) {
    if (!isObject(source) || typeof source === 'function') {
      throw new errors.WRONG_TYPE_DEFINITION('expect prototype to be an object');
    }
    /** @type {PropertyDescriptorMap} */
    const members = Object.getOwnPropertyDescriptors(source);
    Reflect.deleteProperty(members, 'constructor');
    const keys = Reflect.ownKeys(members);
    /** @param {PropertyKey} key */
    const isFixed = (key) =>
      Object.getOwnPropertyDescriptor(this.proto, key)?.configurable === false;
    if (!Object.isExtensible(this.proto) || keys.some(isFixed))
      this.proto = Object.create(this.proto);
    for (const key of keys) members[key].configurable = true;
    Object.defineProperties(this.proto, members);
    this.members = undefined;
    for (const key of keys) this.onMemberAdded?.(key);
  }

  /** Whether to record where each step is made. A flat type's failures keep their own stack. */
  get tracesSteps() {
    return !this.options.flat || this.options.submitStack;
  }

  /** The dotted path from the collection. */
  get path() {
    if (this.#path !== undefined) return this.#path;
    const names = [this.name];
    for (let type = this.parent; type !== undefined; type = type.parent) names.push(type.name);
    return (this.#path = names.reverse().join('.'));
  }

  /** Where the type was defined, as a section of a stack. */
  get definitionTrace() {
    return this.site.describe(`Definition of [ ${this.name} ] made at:`);
  }
}

/** @param {unknown} publicObject */
function typeOf(publicObject) {
  const node = nodeOf(publicObject);
  return node instanceof Type ? node : undefined;
}

module.exports = { Type, typeOf };
