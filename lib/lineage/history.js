'use strict';

const native = require('../native/runtime.js');
const { requireHistory } = require('../reading/relatives.js');
const { putField } = require('../support/values.js');
const { exportGraph } = require('./exchange.js');
const { shownChangesOf, faceOf, holdersOf, isList, stepsOf } = require('./steps.js');

/** @import { InstanceRecord } from '../model/record.js' */
/** @import { AnyObject } from '../support/values.js' */

/**
 * The steps that made an instance, root first; for a list, the graph that other languages read.
 * @param {unknown} target
 * @param {unknown} [options] of that graph
 */
function lineage(target, options) {
  if (isList(target)) return exportGraph(target, options);
  return stepsOf(target)
    .map(requireHistory)
    .reverse()
    .map((step) => {
      const face = faceOf(step);
      const { fields: names, removed } = shownChangesOf(step);
      /** @type {AnyObject} */
      const fields = {};
      for (const name of names) putField(fields, name, face[name]);
      const { type, args, timestamp, details } = step;
      return {
        type: type.path,
        fields,
        ...(removed && { removed }),
        args: args && [...args],
        timestamp,
        ...(details?.failure && { error: details.failure.thrown }),
      };
    });
}

/**
 * For each field, the steps that gave it a value or deleted it, the winner first.
 * @param {unknown} instance
 */
function explain(instance) {
  const steps = stepsOf(instance).map(requireHistory);
  const names = steps.map(namesOf);
  /** @type {AnyObject} */
  const explanation = {};
  for (const [field, positions] of native.explainFields(names)) {
    const origins = Array.from(positions, (position) => {
      const step = steps[position];
      const type = step.type.path;
      return names[position].removed.includes(field)
        ? { type, value: undefined, removed: true }
        : { type, value: faceOf(step)[field] };
    });
    putField(explanation, field, origins);
  }
  return explanation;
}

/** @param {InstanceRecord} step */
function namesOf(step) {
  const { type, layers } = step;
  const { fields, removed = [] } = shownChangesOf(step);
  // A flat step's copy of a field is nearer than any member of its type.
  const objects = type.options.flat ? [] : [...(holdersOf(step) ?? []), layers.layer, layers.link];
  const others = objects.flatMap((object) => Object.getOwnPropertyNames(object));
  return { fields: [...fields, ...removed], others, removed };
}

module.exports = { lineage, explain };
