'use strict';

const native = require('../native/runtime.js');
const { putField } = require('../support/values.js');
const { Paths, faceOf, fieldNamesOf, holdersOf, stepsOf } = require('./steps.js');

/** @import { InstanceRecord } from '../instance/record.js' */
/** @import { AnyObject } from '../support/values.js' */

/**
 * The steps that made `instance`, root first.
 * @param {unknown} instance
 */
function lineage(instance) {
  const paths = new Paths();
  return stepsOf(instance)
    .reverse()
    .map((step) => {
      const face = faceOf(step);
      /** @type {AnyObject} */
      const fields = {};
      for (const name of fieldNamesOf(step)) putField(fields, name, face[name]);
      const { type, args, timestamp } = step;
      return { type: paths.of(type), fields, args: args && [...args], timestamp };
    });
}

/**
 * For each field, the steps that gave it a value, the winner first.
 * @param {unknown} instance
 */
function explain(instance) {
  const steps = stepsOf(instance);
  const paths = new Paths();
  const names = steps.map(namesOf);
  /** @type {AnyObject} */
  const explanation = {};
  for (const [field, positions] of native.explainFields(names)) {
    const origins = Array.from(positions, (position) => {
      const step = steps[position];
      return { type: paths.of(step.type), value: faceOf(step)[field] };
    });
    putField(explanation, field, origins);
  }
  return explanation;
}

/** @param {InstanceRecord} step */
function namesOf(step) {
  const { layer, link } = step.layers;
  const objects = [...(holdersOf(step) ?? []), layer, link];
  return {
    fields: fieldNamesOf(step),
    others: objects.flatMap((object) => Object.getOwnPropertyNames(object)),
  };
}

module.exports = { lineage, explain };
