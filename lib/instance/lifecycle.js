'use strict';

// Tells the hooks about a step, and turns its failure into an errored instance.

const { Site } = require('../errors/stack.js');
const { CREATION_ERROR, hasHooks, runPhase } = require('../registry/hooks.js');
const { createErrored } = require('./errored.js');
const { InstanceRecord } = require('./record.js');
const { createBlank } = require('./sharing.js');

/** @import { Type } from '../registry/type.js' */
/** @import { AnyObject } from '../values.js' */
/** @import { Ground } from './record.js' */
/** @typedef {{ type: Type, ground: Ground, args: unknown[] }} Step */

/**
 * Runs the hooks of a phase.
 * @param {number} phase
 * @param {Step} step
 * @param {object} [instance]
 * @returns {object | undefined} an errored instance that a hook has made the result
 */
function notify(phase, step, instance) {
  const { type, ground, args } = step;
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
      type: type.facade,
      TypeName: type.name,
      existentInstance: ground.self,
      args,
      throwModificationError,
      // The older edition's names.
      instanceUsedForInheritance: ground.self,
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
  let { ground } = step;
  while (ground instanceof InstanceRecord && !ground.details?.subject) ground = ground.pair.ground;
  return erroredStep(
    step,
    ground instanceof InstanceRecord ? ground.self.originalError : ground.end,
    site,
  );
}

/**
 * @param {Step} step
 * @param {unknown} thrown
 * @param {Site} site
 */
function erroredStep({ type, ground, args }, thrown, site) {
  // A blank instance, so that nothing a handler half did shows on the error.
  const subject = createBlank(type, ground, args, Date.now());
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
