'use strict';

// A class without a base creates its own `this`, so we cannot fill it before the constructor runs.
// In a derived class `this` is whatever `super()` returns, so `FlatStep` returns a filled instance.

const { errors } = require('../../errors/classes.js');
const { isPromise } = require('../../support/host.js');
const { ownerOfConstructor } = require('../../model/record.js');
const { runWithNew } = require('../../model/run.js');
const { Scaffold } = require('../scaffold.js');

/** @import { InstanceRecord } from '../../model/record.js' */
/** @import { FlatLayers } from './layers.js' */

/**
 * The innermost construction, if its class has not called `super()` yet.
 * @type {InstanceRecord | undefined}
 */
let waiting;

/**
 * The base class of flat steps; elsewhere it acts as an empty class. It is written as a function
 * because TypeScript's ES5 output calls a base class without `new`.
 * @this {object}
 */
function FlatStep() {
  const owner = ownerOfConstructor(new.target ?? this?.constructor);
  const layers = /** @type {FlatLayers | undefined} */ (owner?.layers);
  if (!layers?.isOfFlatStep) return this;
  const record = waiting;
  if (record?.layers !== layers) throw superCameLate(layers);
  waiting = undefined;
  return record.self;
}
// Bundlers rename functions.
Object.defineProperty(FlatStep, 'name', { value: 'FlatStep' });
// Now that it cannot gain members, no step has to check it for new ones.
Object.preventExtensions(FlatStep.prototype);

/**
 * Runs a class that extends `FlatStep`. Its `super()` returns the instance that was prepared.
 * @param {InstanceRecord} record
 */
function runFlatStep(record) {
  const { layers } = record;
  const outer = waiting;
  waiting = record;
  try {
    // Babel's output checks before `super()` that `this` inherits from the class's prototype.
    const result = layers.lacksRealPrototypes
      ? new Scaffold(layers).run(record)
      : runWithNew(record);
    if (waiting !== record || !isPromise(result)) return result;
    // Its late `super()` will reject with the same error, which must not count as unhandled.
    result.catch(() => {});
    throw superCameLate(layers);
  } finally {
    waiting = outer;
  }
}

/** @param {InstanceRecord['layers']} layers */
function superCameLate({ type }) {
  return new errors.WRONG_MODIFICATION_PATTERN(
    `[ ${type.name} ] extends FlatStep, and has to call super() once, before any await`,
  );
}

/** @param {object} prototype of a handler */
function extendsFlatStep(prototype) {
  return Object.prototype.isPrototypeOf.call(FlatStep.prototype, prototype);
}

module.exports = { FlatStep, extendsFlatStep, runFlatStep };
