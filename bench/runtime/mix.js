'use strict';

// An application's worth of types: 50 chains of four, each type with its own handler, 10 to 20
// fields and three methods. No call site sees the same shape twice in a row.

const { compileFunction } = require('node:vm');

const CHAINS = 50;
const DEPTH = 4;

/**
 * Handlers are compiled, so that each has its own code and inline caches, as written ones would.
 * @param {string} prefix of the fields' names
 * @param {number} fields
 * @param {string} [value] the expression that the fields are made from
 */
function handlerWith(prefix, fields, value = 'value') {
  const stores = Array.from({ length: fields }, (_, i) => `this.${prefix}_${i} = ${value} + ${i};`);
  return compileFunction(`'use strict'; return function (value) { ${stores.join(' ')} }`)();
}

/**
 * @param {number} index
 * @param {string} [value]
 */
function applicationHandler(index, value) {
  const handler = handlerWith(`t${index}`, 10 + (index % 11), value);
  ['total', `first${index}`, `second${index}`].forEach((method, field) => {
    handler.prototype[method] = compileFunction(`return this.t${index}_${field} + 1;`);
  });
  return handler;
}

/**
 * An operation that builds the next of the chains and calls a method on it.
 * @param {any} library
 * @param {string} [value] the expression that the handlers make their fields from
 */
function applicationMix(library, value) {
  const types = library.createTypesCollection();
  const chains = Array.from({ length: CHAINS }, (_, chain) => {
    const indexes = Array.from({ length: DEPTH }, (__, step) => chain * DEPTH + step);
    indexes.reduce(
      (scope, index) => scope.define(`T${index}`, applicationHandler(index, value)),
      types,
    );
    return { Root: types[`T${indexes[0]}`], names: indexes.slice(1).map((index) => `T${index}`) };
  });
  let next = 0;
  return () => {
    const { Root, names } = chains[next++ % CHAINS];
    let instance = new Root(next);
    for (const name of names) instance = new instance[name](next);
    return instance.total();
  };
}

/** The same handlers on bare prototypes, without their methods. */
function bareMix() {
  const handlers = Array.from({ length: CHAINS * DEPTH }, (_, index) => applicationHandler(index));
  let next = 0;
  return () => {
    let instance = Object.prototype;
    for (let step = 0; step < DEPTH; step++) {
      instance = Object.create(instance);
      handlers[next++ % handlers.length].call(instance, next);
    }
    return instance;
  };
}

module.exports = { bareMix, applicationMix, handlerWith };
