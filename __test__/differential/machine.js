'use strict';

const { createHandler } = require('./handlers.js');
const { Observer } = require('./observer.js');

const choose = (list, index) => list[index % list.length];
const argumentsOf = (order) => (order === null ? [] : [order]);

/** Runs a program on one implementation, and writes down all that happens. */
class Machine {
  trace = [];
  types = [];
  instances = [];
  #rejected = new Set();
  #isInHook = false;
  #hasSteps = false;

  constructor(library, config) {
    this.library = library;
    this.collection = library.createTypesCollection({ ...config });
    this.Helper = this.collection.define('Helper', function () {});
    this.observer = new Observer(library, this.types, this.instances);
  }

  async run(operations) {
    for (const operation of operations) {
      this.trace.push(['operation', operation.op]);
      this.#hasSteps = operation.steps?.length > 0;
      await this[operation.op](operation);
    }
    for (const instance of this.instances) {
      this.trace.push(['at the end', this.observer.describe(instance)]);
    }
    return this.trace;
  }

  define(description) {
    const { collection, types } = this;
    const parent = description.parent === null ? undefined : choose(types, description.parent);
    const name = `T${types.length}`;
    const type = { ...description, name, parent, path: parent ? `${parent.path}.${name}` : name };
    const handler = () => createHandler(name, type, (self, order) => this.#fill(type, self, order));
    const owner = parent?.Type ?? collection;
    const options = { ...type.options };
    // The original takes a class only from a factory, and an async function never.
    const isFactory = type.style === 'class' || (type.by === 'factory' && type.style !== 'async');
    if (isFactory) owner.define(() => handler(), options);
    else if (type.by === 'path') collection.define(type.path, handler(), options);
    else if (type.by === 'assignment') owner[name] = handler();
    else owner.define(name, handler(), options);
    type.Type = collection.lookup(type.path);
    types.push(type);
  }

  /** The body of every handler. */
  #fill(type, instance, { value, mishap }) {
    this.trace.push(['handler', type.name, value, this.library.utils.extract(instance)]);
    if (type.copies !== null) instance.copied = instance[type.copies];
    for (const key of type.writes) instance[key] = value;
    if (mishap === 'none') return instance;
    // The original tells no hook when an async handler gives a stranger; we do.
    if (mishap === 'stranger') return ['async', 'promise'].includes(type.style) ? instance : {};
    const error = new globalThis[mishap](`${type.name} failed`);
    throw type.Type.config.blockErrors ? error : this.unwrapped(error);
  }

  hook({ owner, phase, act }) {
    const id = this.trace.length;
    const target = owner === null ? this.collection : choose(this.types, owner).Type;
    target.registerHook(phase, (data) => this.hear({ id, phase, act }, data));
  }

  /** The body of every hook. */
  hear({ id, phase, act }, data) {
    const { TypeName, args, existentInstance, inheritedInstance: made } = data;
    // The original turns the rejected instance itself into an error.
    const isIntact = made !== undefined && !this.#rejected.has(made);
    const seen = isIntact && this.observer.describe(made);
    this.trace.push([
      'hook',
      id,
      phase,
      TypeName,
      args,
      this.observer.nameOf(existentInstance),
      seen,
    ]);
    if (act === 'throw') throw this.unwrapped(new SyntaxError(`hook ${id}`));
    if (act === 'write') made.hooked = id;
    if (act === 'reject' && isIntact) {
      this.#rejected.add(made);
      data.throwModificationError(new EvalError(`hook ${id} rejects ${TypeName}`));
    }
    if (act === 'construct' && !this.#isInHook) this.#constructInHook();
    // The original cannot go on from an accepted failure to the next step of a chain.
    return act === 'accept' && !this.#hasSteps;
  }

  #constructInHook() {
    this.#isInHook = true;
    try {
      new this.Helper();
    } finally {
      this.#isInHook = false;
    }
  }

  root({ type, order, steps }) {
    const chosen = choose(this.#subtypesOf(undefined), type);
    return this.attempt(() => this.#follow(new chosen.Type(order), chosen, steps));
  }

  child({ parent, subtype, via, order, steps }) {
    const parents = this.instances.filter((it) => this.#subtypesOf(this.typeOf(it)).length > 0);
    const on = choose(parents, parent);
    if (!on) return undefined;
    const chosen = choose(this.#subtypesOf(this.typeOf(on)), subtype);
    const { call, apply, bind } = this.library;
    const build = {
      new: () => new on[chosen.name](order),
      method: () => on[chosen.name](order),
      call: () => call(on, chosen.Type, order),
      apply: () => apply(on, chosen.Type, [order]),
      bind: () => bind(on, chosen.Type)(order),
    }[via];
    return this.attempt(() => this.#follow(build(), chosen, steps));
  }

  #follow(first, firstType, steps) {
    let [last, type] = [first, firstType];
    for (const { subtype, order } of steps) {
      type = choose(this.#subtypesOf(type), subtype);
      if (!type) break;
      last = last[type.name](order);
    }
    return last;
  }

  /** Asks an instance for any type, which it may well not offer. */
  stray({ parent, type, order }) {
    const on = choose(this.instances, parent);
    if (!on) return undefined;
    const { name } = choose(this.types, type);
    this.trace.push(['offers', name, typeof on[name]]);
    return on[name] && this.attempt(() => new on[name](order));
  }

  fork({ source, via, order }) {
    const from = choose(this.instances, source);
    return from && this.attempt(() => this.remake(from, from, via, argumentsOf(order)));
  }

  merge({ source, target, via, order }) {
    const [from, onto] = [choose(this.instances, source), choose(this.instances, target)];
    return from && this.attempt(() => this.remake(from, onto, via, argumentsOf(order)));
  }

  remake(from, onto, via, args) {
    if (via === 'clone') return from.clone;
    if (via === 'fork') return from.fork(...args);
    if (via === 'merge') return this.library.utils.merge(from, onto, ...args);
    return from.fork.call(onto, ...args);
  }

  write({ target, key, value, how }) {
    const instance = choose(this.instances, target) ?? {};
    const hidden = { value, enumerable: false, writable: true, configurable: true };
    if (how === 'assign') instance[key] = value;
    else if (how === 'delete') delete instance[key];
    else Object.defineProperty(instance, key, hidden);
  }

  /** Notes how a construction ends, and keeps the instance for later operations. */
  async attempt(construct) {
    let ending;
    try {
      const result = construct();
      this.trace.push(['returned', result instanceof Promise ? 'a promise' : 'at once']);
      ending = ['made', await (result instanceof Promise ? this.settle(result) : result)];
    } catch (thrown) {
      ending = ['threw', thrown];
    }
    const [how, value] = ending;
    this.trace.push([how, this.observer.describe(value)]);
    if (!(value instanceof Error)) this.instances.push(value);
  }

  /** Sees each error that has to reach the caller as it is. */
  unwrapped(error) {
    return error;
  }

  /** Sees each promise of an instance. */
  settle(promise) {
    return promise;
  }

  #subtypesOf(type) {
    return this.types.filter(({ parent }) => parent === type);
  }

  typeOf(instance) {
    return this.types.find(({ name }) => name === instance.constructor.name);
  }
}

module.exports = { Machine };
