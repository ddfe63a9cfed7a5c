'use strict';

// Tells the hooks about a step, and turns its failure into an errored instance.

const { Site } = require('../errors/stack.js');
const { getProps } = require('../model/props.js');
const { InstanceRecord, ownRecordOf } = require('../model/record.js');
const { CREATION_ERROR, POST_CREATION, hasHooks, runPhase } = require('../registry/hooks.js');
const { erroredStep, isFailure, markFailed, takeOver } = require('./errored.js');
const { notePassage } = require('./passage.js');

/** @import { AnyObject } from '../support/values.js' */
/** @import { Step } from './errored.js' */

/**
 * Runs the hooks of a phase.
 * @param {number} phase
 * @param {Step} step
 * @param {object} [instance]
 * @returns {object | undefined} an errored instance that a hook has made the result
 */
function notify(phase, step, instance) {
  const { type, parent, args } = step;
  /** @type {object | undefined} */
  let errored;
  /** @param {unknown} error */
  const throwModificationError = (error) => {
    const site = type.tracesSteps ? new Site(throwModificationError) : undefined;
    // If a `creationError` hook fails the step, running those hooks again would never end.
    if (phase === CREATION_ERROR) throw erroredStep(step, error, site);
    errored = fail(step, error, site);
  };
  const describe = () => {
    /** @type {AnyObject} */
    const data = {
      type: type.publicObject,
      TypeName: type.name,
      existentInstance: parent.self,
      args,
      throwModificationError,
      // The names that older versions of the original use.
      instanceUsedForInheritance: parent.self,
      argumentsOfTypeModificator: args,
    };
    if (instance !== undefined) data.inheritedInstance = instance;
    return data;
  };
  try {
    return runPhase(type, phase, describe) ? instance : errored;
  } catch (thrown) {
    if (phase === POST_CREATION && !step.handlerRecord?.details?.failure) markFailed(step, thrown);
    throw thrown;
  }
}

/**
 * Throws the errored instance of a step, or returns it if a `creationError` hook says so.
 * @param {Step} step
 * @param {unknown} thrown
 * @param {Site | undefined} site
 * @param {AnyObject} [inner] the failure of a construction inside the handler, which threw `thrown`
 */
function fail(step, thrown, site, inner) {
  const isWatched = hasHooks(step.type, CREATION_ERROR);
  if (isWatched) {
    const { parent } = step;
    const isCommon = !(parent instanceof InstanceRecord) && parent.common === parent;
    step = { ...step, parent: isCommon ? parent.another() : parent, isWatched };
  }
  /** @type {AnyObject} */
  const errored = erroredStep(step, thrown, site);
  if (inner) {
    takeOver(errored, inner);
    getProps(errored)?.surplus.push(inner);
  }
  if (isWatched && notify(CREATION_ERROR, step, errored)) return errored;
  throw errored;
}

/**
 * Fails a step whose handler threw.
 * @param {Step} step
 * @param {any} thrown
 * @param {Site | undefined} site
 * @param {boolean} [isAsync]
 */
function failWithThrown(step, thrown, site, isAsync = false) {
  const { blockErrors, flat } = step.type.options;
  const inner = isFailure(thrown) ? ownRecordOf(thrown)?.details?.failure : undefined;
  if (blockErrors && !inner) return fail(step, thrown, site);
  if (blockErrors && inner && flat) return fail(step, inner.thrown, site, thrown);
  markFailed(step, thrown);
  if (inner) notePassage(inner, step, isAsync);
  if (!blockErrors) throw thrown;
  // A construction inside the handler failed. Its hooks have run, and its failure is rethrown.
  if (Object.isExtensible(thrown.reasons)) thrown.reasons.push(thrown.exceptionReason);
  if (Object.isExtensible(thrown.surplus)) thrown.surplus.push(thrown);
  throw thrown;
}

/**
 * What a step throws when `blockErrors` finds an error in the chain. No hook is run.
 * @param {Step} step
 * @param {Site | undefined} site
 */
function blocked(step, site) {
  let { parent } = step;
  while (parent instanceof InstanceRecord && !parent.details?.subject) parent = parent.parent;
  return erroredStep(
    step,
    parent instanceof InstanceRecord ? parent.self.originalError : parent.end,
    site,
  );
}

module.exports = { notify, fail, failWithThrown, blocked };
