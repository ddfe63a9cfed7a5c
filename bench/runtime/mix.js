'use strict';

// An application's worth of types: 50 chains of four, each type with its own handler, 10 to 20
// fields and three methods. No call site sees the same shape twice in a row.

const { compileFunction } = require('node:vm');

const CHAINS = 50;
const DEPTH = 4;

/** @param {number} index of a type */
const fieldCount = (index) => 10 + (index % 11);

/**
 * Handlers are compiled, so that each has its own code and inline caches, as written ones would.
 * @param {string} prefix of the fields' names
 * @param {number} fields
 */
function handlerWith(prefix, fields) {
  const stores = Array.from({ length: fields }, (_, i) => `this.${prefix}_${i} = value + ${i};`);
  return compileFunction(`'use strict'; return function (value) { ${stores.join(' ')} }`)();
}

/**
 * @param {number} index
 */
function applicationHandler(index) {
  const handler = handlerWith(`t${index}`, fieldCount(index));
  ['total', `first${index}`, `second${index}`].forEach((method, field) => {
    handler.prototype[method] = compileFunction(`return this.t${index}_${field} + 1;`);
  });
  return handler;
}

/**
 * An operation that builds the next of the chains and calls a method on it.
 * @param {any} library
 */
function applicationMix(library) {
  const types = library.createTypesCollection();
  const chains = Array.from({ length: CHAINS }, (_, chain) => {
    const indexes = Array.from({ length: DEPTH }, (__, step) => chain * DEPTH + step);
    indexes.reduce((scope, index) => scope.define(`T${index}`, applicationHandler(index)), types);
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

/**
 * What `handlerWith` does, as a step on plain rows.
 * @param {string} prefix
 * @param {number} fields
 */
function spreadWith(prefix, fields) {
  const entries = Array.from({ length: fields }, (_, i) => `${prefix}_${i}: value + ${i}`);
  return compileFunction(`return (row, value) => ({ ...row, ${entries.join(', ')} })`)();
}

/** The same fields on plain rows. */
function spreadMix() {
  const steps = Array.from({ length: CHAINS * DEPTH }, (_, index) =>
    spreadWith(`t${index}`, fieldCount(index)),
  );
  let next = 0;
  return () => {
    let row;
    for (let step = 0; step < DEPTH; step++) row = steps[next++ % steps.length](row, next);
    return row;
  };
}

module.exports = { bareMix, applicationMix, spreadMix, handlerWith, spreadWith };
