'use strict';

// A step that failed: making it again as it was, and running it again.

const { errors } = require('../../errors/classes.js');
const { erroredStep } = require('../../construction/errored.js');
const { outermostFailure } = require('../../construction/passage.js');
const { recordOf } = require('../../model/record.js');
const { wrongArgument } = require('../../lineage/messages.js');
const { gapsIn } = require('../../values/gaps/restored.js');
const { constructGuarded, missingValue } = require('../guard/guard.js');

/** @import { Parent } from '../../model/record.js' */
/** @import { SavedStep } from './loading.js' */

/**
 * Makes the errored instance of a saved failure, without running a handler or a hook. If its stack
 * differed from the thrown error's, that is among the saved fields.
 * @param {SavedStep} step
 * @param {Parent} parent
 * @param {number} timestamp
 */
function failAgain({ type, args, failure, isAmbiguous }, parent, timestamp) {
  const errored = erroredStep({ type, parent, args }, failure?.error, undefined, timestamp);
  const own = recordOf(errored)?.details?.failure;
  if (own && isAmbiguous) own.isAmbiguous = true;
  return errored;
}

/**
 * Runs the step that failed again, on the same parent.
 * @param {unknown} error
 * @param {unknown[]} given with none, the arguments of the failed step are used
 */
function retry(error, given) {
  const record = recordOf(outermostFailure(error));
  const failure = record?.details?.failure;
  if (record === undefined || failure === undefined)
    throw new errors.WRONG_INSTANCE_INVOCATION('should be used on the error of a failed step');
  const { type, parent } = record;
  if (failure.isAmbiguous) {
    throw wrongArgument(
      `[ ${type.path} ] cannot be retried: one failure has passed through several steps, and cannot tell which is meant; throw an error of your own in each, or use a flat collection`,
    );
  }
  const args = given.length > 0 ? given : record.args?.slice();
  if (args === undefined) {
    throw wrongArgument(
      `[ ${type.path} ] cannot be retried: its arguments were not saved; give new ones, or take the snapshot with { args: true }`,
    );
  }
  // A trap cannot tell whether a handler uses an argument, so a missing one stops the retry now.
  const [gap] = given.length === 0 && record.args ? gapsIn(record.args).values() : [];
  if (gap) throw missingValue(type, 'cannot be retried without', gap);
  const subclass = failure.handlerRecord?.layers.members.subclass;
  return subclass ? Reflect.construct(subclass, args) : constructGuarded(type, parent, args);
}

module.exports = { failAgain, retry };
