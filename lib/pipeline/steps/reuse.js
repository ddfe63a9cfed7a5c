'use strict';

// With kept history, a checkpoint is not called again if it would get the same fields as last time.

const { Attempt } = require('../attempt.js');
const { values } = require('../core.js');
const { mergeFields, pickFields } = require('../fields.js');
const { fieldsAt, lastPassOf } = require('../log.js');

/** @import { Fields } from '../fields.js' */
/** @import { Step } from '../plan.js' */
/** @import { Row } from '../row.js' */

/**
 * Passes the checkpoint with the result of its last call, if that still holds. Gives whether it did.
 * @param {Row} row
 * @param {Step} step
 */
function reuseResult(row, step) {
  const last = lastPassOf(row.log, step.name);
  if (!last?.parent || last.step?.version !== step.version) return false;
  const { saving } = row.plan;
  const { canonicalText, unsavedIn } = values();
  /** @param {Fields} fields */
  const given = (fields) => (step.reads ? pickFields(fields, step.reads) : fields);
  const now = given(row.fields);
  if (canonicalText(now, saving) !== canonicalText(given(fieldsAt(last.parent)), saving))
    return false;
  // If a value could not be saved, we cannot tell whether it has changed, or pass it on.
  const result = last.recordedFields;
  if (unsavedIn(now, saving).length + unsavedIn(result, saving).length > 0) return false;

  const attempt = new Attempt(row, step, last.attempt, last.at);
  const changes = { fields: mergeFields(result), removed: last.removed };
  if (attempt.isOpen) attempt.record(attempt.withDrops(changes), 'set', { isReused: true });
  if (attempt.failure) row.fail(attempt.failure);
  return true;
}

module.exports = { reuseResult };
