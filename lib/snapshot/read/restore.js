'use strict';

const { obstacleToRestoring } = require('../restorable.js');
const { failAgain } = require('./failures.js');
const { catchUp, fill } = require('./filling.js');
const { Loading } = require('./loading.js');
const { wrongArgument } = require('../../lineage/messages.js');

/**
 * The chains of a snapshot again, with no constructor or hook run.
 * @param {unknown} snapshot
 * @param {unknown} [collection]
 * @param {unknown} [options]
 */
function restore(snapshot, collection, options) {
  const loading = new Loading(snapshot, collection, options);
  const { instances, links } = loading;
  const steps = loading.savedSteps(loading.order);
  for (const { type, failure } of steps) {
    const obstacle = failure ? undefined : obstacleToRestoring(type);
    if (obstacle === undefined) continue;
    throw wrongArgument(
      `[ ${type.path} ] cannot be restored: ${obstacle}, which only a constructor can set up; use replay`,
    );
  }

  // V8 is quicker to add fields to an object that is not yet a prototype.
  const fillsAtOnce = !links.isWaiting;
  for (const step of steps) {
    const { position, type, args, timestamp, failure } = step;
    const parent = loading.parentOf(step);
    const instance = failure
      ? failAgain(step, parent, timestamp)
      : type.builder.createBlank(parent, args, timestamp);
    loading.provide(position, instance);
    if (fillsAtOnce) fill(instance, step);
  }
  if (fillsAtOnce) return loading.result;
  for (const step of steps) {
    catchUp(instances[step.position], step);
    fill(instances[step.position], step);
  }
  return loading.result;
}

module.exports = { restore };
