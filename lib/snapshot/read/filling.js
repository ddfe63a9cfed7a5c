'use strict';

// Fills a blank instance with its saved fields, in place of its constructor.

const { FlatLayers } = require('../../builders/flat/layers.js');
const { getProps, setProps } = require('../../model/props.js');
const { ownRecordOf } = require('../../model/record.js');
const { fieldSourceOf } = require('../../reading/parent-fields.js');
const { defineField, isError } = require('../../support/values.js');
const { gapsIn, noteStep, parts, setGaps } = require('../../values/gaps/restored.js');
const { faceOf, lastStepOf } = require('../../lineage/steps.js');

/** @import { AnyObject } from '../../support/values.js' */
/** @import { SavedStep } from './loading.js' */

/**
 * Fields are defined and not assigned, so no setter runs and no frozen parent is in the way.
 * @param {AnyObject} instance
 * @param {SavedStep} step
 */
function fill(instance, step) {
  const { fields, removed, attributes, props, lock, part } = step;
  for (const name of removed) delete instance[name];
  const layers = step.failure ? undefined : ownRecordOf(instance)?.layers;
  if (layers instanceof FlatLayers && !layers.rootParent.isForeign) layers.copy(instance, fields);
  else for (const name of Object.keys(fields)) defineField(instance, name, fields[name]);
  for (const [name, off] of attributes ?? []) Object.defineProperty(instance, name, off);
  if (props) setProps(instance, props);
  for (const name of part ? gapsIn(fields).keys() : []) {
    if (Object.hasOwn(fields, name)) continue;
    // The step had a value of its own here, so an ancestor's must not show through.
    delete instance[name];
    if (name in instance) defineField(instance, name, undefined);
  }
  noteGaps(instance, step);
  lock?.(instance);
}

/**
 * Remembers what the instance of a step lacks.
 * @param {AnyObject} instance
 * @param {SavedStep} step
 */
function noteGaps(instance, { fields, removed, props, part, failure }) {
  if (part === undefined) return;
  const record = lastStepOf(instance);
  if (!failure) noteStep(record, [...Object.keys(fields), ...removed], gapsIn(fields));
  parts.set((record.details ??= {}), part);
  part.holders.delete(fields);
  if (props && part.holders.delete(props)) {
    const holder = /** @type {object} */ (getProps(instance));
    setGaps(holder, gapsIn(props));
    part.holders.add(holder);
  }
}

/**
 * A flat instance copies its parent when it is made, and a failure copies its error. If those were
 * still incomplete then, because they were waiting for other instances, this repeats the copy.
 * @param {AnyObject} instance
 * @param {SavedStep} step
 */
function catchUp(instance, { type, failure }) {
  if (type.options.flat) {
    const record = lastStepOf(instance);
    const face = faceOf(record);
    const inherited = { ...fieldSourceOf(record.parent) };
    for (const key of Reflect.ownKeys(face)) delete face[key];
    for (const key of Reflect.ownKeys(inherited)) defineField(face, key, inherited[key]);
  }
  const error = failure?.error;
  if (!isError(error)) return;
  for (const key of Object.getOwnPropertyNames(error)) {
    if (Object.hasOwn(instance, key) && instance[key] === undefined)
      Reflect.defineProperty(instance, key, { value: error[key] });
  }
}

module.exports = { fill, noteGaps, catchUp };
