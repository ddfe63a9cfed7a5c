'use strict';

const { values } = require('../core.js');
const { mergeFields } = require('../fields.js');
const { lastFailureIn, pathTo } = require('../log.js');
const { Row } = require('../row.js');
const { failOutsideSteps, startRow } = require('../start.js');
const { childIdOf } = require('../stores/store.js');
const { decide, follow, inputTextOf, load } = require('../take-up.js');

/** @import { Fields } from '../fields.js' */
/** @import { Plan, Step } from '../plan.js' */

/**
 * A child, ready for the engine. If the store knows it, it goes on where it stopped.
 * @param {Row} parent
 * @param {Step} step
 * @param {Fields} fields
 * @param {string} key
 */
function childOf(parent, step, fields, key) {
  const { scope } = parent;
  const child = new Row(/** @type {Plan} */ (step.child), scope, `${parent.key}/${key}`);
  const ownId = childIdOf(step.name, key);
  child.parent = parent;
  child.id = parent.id + ownId;
  const input = { fields: mergeFields(fields), hasGaps: parent.hasGaps };
  const stored = parent.stored?.children.get(ownId);
  if (!stored || stored.pieces.length === 0) {
    startRow(child, input, fields);
    return child;
  }

  load(child, stored);
  // If the parent was restarted by `rerun`, its children's checkpoints may run again too. That is
  // read from the log, so it still holds after a kill, even if the next call has no `rerun`.
  const [parentsInput] = pathTo(parent.tip);
  const isOfEarlierTime = child.log[child.log.length - 1].run < parentsInput.run;
  const isRetaken = isOfEarlierTime && Boolean(parentsInput.details?.isRetake);
  const isInputChanged = values().canonicalText(fields, child.plan.saving) !== inputTextOf(child);
  const decision = decide(child, isRetaken && scope.store.keepsHistory ? 'ended' : undefined, {
    call: 'child',
    isInputChanged,
    areStepsChanged: isRetaken,
    rerun: isRetaken || scope.rerun,
    final: isRetaken || scope.final,
  });
  if (decision.action === 'skip') child.failure = lastFailureIn(child.log);
  else if (decision.action === 'hold') failOutsideSteps(child, new Error(decision.reason));
  else
    follow(child, decision, {
      input,
      source: fields,
      isRetake: isRetaken || scope.rerun,
      refills: true,
    });
  return child;
}

module.exports = { childOf };
