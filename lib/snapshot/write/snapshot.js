'use strict';

const { isFailure } = require('../../construction/errored.js');
const { outermostFailure } = require('../../construction/passage.js');
const { spell, wrongArgument } = require('../../lineage/messages.js');
const { isList, stepsOf } = require('../../lineage/steps.js');
const { defineHidden } = require('../../support/values.js');
const { readSavingOptions } = require('../options.js');
const { Omissions } = require('../../values/omit/omissions.js');
const { Packer } = require('../../values/pack/packer.js');
const { Unfit } = require('../../values/pack/unfit.js');
const { Roster } = require('./roster.js');
const { StepWriter } = require('./step-writer.js');

/** @import { InstanceRecord } from '../../model/record.js' */
/** @import { SavingOptions } from '../options.js' */

/**
 * Instances and their ancestors as JSON data.
 * @param {unknown} target an instance, the error of a failed step, or a list of those
 * @param {unknown} [given] the options
 */
function snapshot(target, given) {
  const options = readSavingOptions(given);
  const omissions = new Omissions(options.omit, options.isLossy);
  return omissions.untilSettled(() => write(target, options, omissions));
}

/**
 * @param {unknown} target
 * @param {SavingOptions} options
 * @param {Omissions} omissions
 */
function write(target, options, omissions) {
  const roster = new Roster(options.refNames, omissions);
  const packer = new Packer(roster, options, omissions);
  const writer = new StepWriter(packer, options, omissions);
  /** @param {unknown} instance */
  const add = (instance) => roster.add(outermostFailure(instance));
  const instances = isList(target) ? Array.from(target, add) : add(target);
  /** @type {object[]} */
  const steps = [];
  roster.forEach((entry, isBaggage) => {
    const { record, position } = entry;
    const ref = options.refNames.get(record.self);
    if (ref !== undefined) return void (steps[position] = writer.writeRef(ref, record));
    const obstacle = roster.obstacleToStep(record);
    if (obstacle) throw cannotSave(target, record, obstacle);
    try {
      steps[position] = writer.write(entry, isBaggage);
    } catch (thrown) {
      if (!(thrown instanceof Unfit)) throw thrown;
      const { fault, trail = [], remedy, cause } = thrown;
      const place = spell(trail);
      const text = `${place} ${fault}${remedy}. With { lossy: true } the rest is saved without it`;
      throw cannotSave(target, record, text.trimStart(), cause);
    }
  });
  const { shared } = packer;
  const { format } = packer.notation;
  return shared.length > 0 ? { format, instances, steps, shared } : { format, instances, steps };
}

/**
 * `snapshot` is usually called in a `catch`, where its error replaces the failure. So the error has
 * the failure as its `cause`.
 * @param {unknown} target
 * @param {InstanceRecord} record of the step at fault
 * @param {string} fault
 * @param {unknown} [thrown] by a codec
 */
function cannotSave(target, record, fault, thrown) {
  const failures = (isList(target) ? target : [target]).filter(isFailure);
  /** @param {unknown} failure */
  const hasStep = (failure) =>
    stepsOf(outermostFailure(failure)).some(({ self }) => self === record.self);
  const failure = failures.find(hasStep) ?? failures[0];
  const error = wrongArgument(
    `[ ${record.type.path} ] cannot be saved: ${fault}`,
    failure ?? thrown,
  );
  if (failure && thrown !== undefined) defineHidden(error, 'errors', [thrown]);
  return error;
}

module.exports = { snapshot };
