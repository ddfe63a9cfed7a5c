'use strict';

// Tells the hooks about a step, and turns its failure into an errored instance.

const { Site } = require('../errors/stack.js');
const { CREATION_ERROR, hasHooks, runPhase } = require('../registry/hooks.js');
const { createErrored } = require('./errored.js');
const { InstanceRecord } = require('../instance/record.js');

/** @import { Type } from '../registry/type.js' */
/** @import { AnyObject } from '../support/values.js' */
/** @import { Parent } from '../instance/record.js' */
/** @typedef {{ type: Type, parent: Parent, args: unknown[] }} Step */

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
    const site = new Site(throwModificationError);
    // Reporting an error of the error hooks to themselves would never end.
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
      // The older edition's names.
      instanceUsedForInheritance: parent.self,
      argumentsOfTypeModificator: args,
    };
    if (instance !== undefined) data.inheritedInstance = instance;
    return data;
  };
  return runPhase(type, phase, describe) ? instance : errored;
}

/**
 * Throws the errored instance of a step, or returns it if a `creationError` hook says so.
 * @param {Step} step
 * @param {unknown} thrown
 * @param {Site} site
 */
function fail(step, thrown, site) {
  const errored = erroredStep(step, thrown, site);
  if (hasHooks(step.type, CREATION_ERROR) && notify(CREATION_ERROR, step, errored)) return errored;
  throw errored;
}

/**
 * What a step throws when `blockErrors` finds an error in the chain. No hook hears of it.
 * @param {Step} step
 * @param {Site} site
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

/**
 * @param {Step} step
 * @param {unknown} thrown
 * @param {Site} site
 */
function erroredStep({ type, parent, args }, thrown, site) {
  // A blank instance, so that nothing a handler half did shows on the error.
  const subject = type.builder.createBlank(parent, args, Date.now());
  return createErrored(subject, thrown, {
    event: 'creation',
    site,
    args,
    exceptionReason: thrown,
    reasons: [thrown],
    surplus: [],
  });
}

module.exports = { notify, fail, blocked };
