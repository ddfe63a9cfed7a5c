'use strict';

// Nothing runs between the making of a base class's `this` and its constructor, so a plain class
// cannot start with its parent's fields. A derived class can: `this` is what `super()` returns.

const { errors } = require('../../errors/classes.js');
const { isPromise } = require('../../support/host.js');
const { ownerOfConstructor } = require('../record.js');
const { runWithNew } = require('../run.js');
const { Scaffold } = require('../scaffold.js');

/** @import { Handler } from '../../registry/handler.js' */
/** @import { InstanceRecord } from '../record.js' */
/** @import { FlatLayers } from './layers.js' */

/**
 * The innermost construction, if its class has not called `super()` yet.
 * @type {InstanceRecord | undefined}
 */
let waiting;

/**
 * The base class of flat steps. Anywhere else it is an empty one. It is a function, because
 * TypeScript's ES5 output calls a base class without `new`.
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

/**
 * Runs a class that extends `FlatStep`, and has `super()` give it the ready instance.
 * @param {InstanceRecord} record
 */
function runFlatStep(record) {
  const { layers } = record;
  const outer = waiting;
  waiting = record;
  try {
    // Before `super()`, Babel's output looks for the class's own prototype behind `this`.
    const result = layers.lacksRealPrototypes
      ? new Scaffold(layers).run(record)
      : runWithNew(record);
    if (waiting !== record || !isPromise(result)) return result;
    // Its `super()` is going to throw what is thrown here.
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

/** @param {Handler} handler */
function extendsFlatStep({ prototype }) {
  return Object.prototype.isPrototypeOf.call(FlatStep.prototype, prototype);
}

module.exports = { FlatStep, extendsFlatStep, runFlatStep };
