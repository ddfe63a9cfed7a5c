'use strict';

// A construction taken apart into its stages, for a caller that does the step's work itself. A
// pipeline does: it calls one function for many rows, and makes their instances later, if at all.

const { InstanceRecord, ownRecordOf } = require('../model/record.js');
const { POST_CREATION, PRE_CREATION, activePhasesOf, hasHooks } = require('../registry/hooks.js');
const { typeOf } = require('../registry/type.js');
const { requireRecord } = require('../reading/relatives.js');
const { erroredStep, isFailure, takeOver } = require('./errored.js');
const { failWithThrown, notify } = require('./lifecycle.js');

/** @import { FlatLayers } from '../builders/flat/layers.js' */
/** @import { Type } from '../registry/type.js' */
/** @import { AnyObject } from '../support/values.js' */
/** @import { Step } from './errored.js' */

/** One construction of a flat type. It never runs the type's handler. */
class StagedConstruction {
  /** @type {Step} */
  #step;

  /**
   * @param {Type} type
   * @param {object | undefined} parent none for a root
   * @param {unknown[]} args
   */
  constructor(type, parent, args) {
    this.#step = { type, parent: parent ? requireRecord(parent) : rootParentFor(type), args };
  }

  /** Runs the `preCreation` hooks. Gives the failure, if one of them fails the step. */
  announce() {
    const step = this.#step;
    if (!hasHooks(step.type, PRE_CREATION)) return undefined;
    return failureFrom(() => notify(PRE_CREATION, step));
  }

  /**
   * An instance that has its parent's fields and no others.
   * @param {number} timestamp
   * @returns {AnyObject}
   */
  blank(timestamp) {
    const { type, parent, args } = this.#step;
    return type.builder.createBlank(parent, args, timestamp);
  }

  /**
   * Runs the `postCreation` hooks. Gives the failure, if one of them fails the step.
   * @param {object} instance
   */
  confirm(instance) {
    if (!hasHooks(this.#step.type, POST_CREATION)) return undefined;
    const step = { ...this.#step, handlerRecord: requireRecord(instance) };
    return failureFrom(() => notify(POST_CREATION, step, instance));
  }

  /**
   * Makes the step's failure, and runs the `creationError` hooks.
   * @param {unknown} thrown
   */
  fail(thrown) {
    return /** @type {AnyObject} */ (
      failureFrom(() => failWithThrown(this.#step, thrown, undefined))
    );
  }

  /**
   * Makes the step's failure without running any hook.
   * @param {any} thrown
   * @param {number} timestamp
   * @returns {AnyObject}
   */
  failQuietly(thrown, timestamp) {
    if (!isFailure(thrown)) return erroredStep(this.#step, thrown, undefined, timestamp);
    const failure = erroredStep(this.#step, thrown.originalError, undefined, timestamp);
    takeOver(failure, thrown);
    failure.surplus.push(thrown);
    return failure;
  }
}

/** A type whose instances are made in stages. */
class StagedType {
  #type;

  /** @param {object} publicType */
  constructor(publicType) {
    this.#type = /** @type {Type} */ (typeOf(publicType));
  }

  get hasHooks() {
    return activePhasesOf(this.#type) !== 0;
  }

  /**
   * Makes an instance that has just these fields, without running any hook.
   * @param {object} parent
   * @param {AnyObject} fields
   * @param {number} timestamp
   * @returns {AnyObject}
   */
  instanceWith(parent, fields, timestamp) {
    const record = requireRecord(parent);
    const layers = /** @type {FlatLayers} */ (this.#type.builder.sharedLayers(record, false));
    return layers.instantiate(new InstanceRecord(layers, record, [], timestamp), fields);
  }

  /**
   * @param {object | undefined} parent
   * @param {unknown[]} args
   */
  begin(parent, args) {
    return new StagedConstruction(this.#type, parent, args);
  }
}

/**
 * A hook may write to a root's prototypes, so a root that has hooks shares none.
 * @param {Type} type
 */
function rootParentFor(type) {
  const parent = type.builder.defaultParent();
  return activePhasesOf(type) === 0 ? parent.common : parent.another();
}

/**
 * The failure that `action` returns or throws. Any other error is a bug in a hook, and is rethrown.
 * @param {() => unknown} action
 * @returns {AnyObject | undefined}
 */
function failureFrom(action) {
  let outcome;
  try {
    outcome = action();
  } catch (thrown) {
    if (!isFailure(thrown)) throw thrown;
    outcome = thrown;
  }
  return isFailure(outcome) ? /** @type {AnyObject} */ (outcome) : undefined;
}

/**
 * Sets fields on a flat instance, even if its types have a setter or a read-only member of that
 * name.
 * @param {object} instance
 * @param {AnyObject} fields
 */
function setFields(instance, fields) {
  /** @type {FlatLayers} */ (requireRecord(instance).layers).copy(instance, fields);
}

/**
 * What `setProps` has added to an instance, if anything.
 * @param {object} instance
 */
function addedPropsOf(instance) {
  const props = ownRecordOf(instance)?.details?.props;
  return props && Object.keys(props).length > 0 ? { ...props } : undefined;
}

module.exports = { StagedConstruction, StagedType, addedPropsOf, setFields };
