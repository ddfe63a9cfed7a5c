'use strict';

// Gives an instance that no constructor made what its snapshot has of it.

const { setProps } = require('../../model/props.js');
const { fieldSourceOf } = require('../../reading/parent-fields.js');
const { defineField, isError } = require('../../support/values.js');
const { faceOf, lastStepOf } = require('../../lineage/steps.js');

/** @import { AnyObject } from '../../support/values.js' */
/** @import { SavedStep } from './loading.js' */

/**
 * Fields are defined and not assigned, so no setter runs and no frozen parent is in the way.
 * @param {AnyObject} instance
 * @param {SavedStep} step
 */
function fill(instance, { fields, removed, attributes, props, lock }) {
  for (const name of removed) delete instance[name];
  for (const name of Object.keys(fields)) defineField(instance, name, fields[name]);
  for (const [name, off] of attributes ?? []) Object.defineProperty(instance, name, off);
  if (props) setProps(instance, props);
  lock?.(instance);
}

/**
 * Repeats the copies that were taken as an instance was made, when what they were taken from
 * still lacked its fields, or the instances in them.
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

module.exports = { fill, catchUp };
