'use strict';

const { askCore, errors } = require('../errors/classes.js');
const { ownRecordOf, recordOf, subjectOf } = require('../model/record.js');
const native = require('../native/runtime.js');
const { defineHidden, isObject, putField } = require('../support/values.js');
const { requireHistory } = require('./relatives.js');

/** @import { InstanceRecord } from '../model/record.js' */
/** @import { AnyObject } from '../support/values.js' */

/**
 * Answers Rust as it walks a chain.
 * @param {any} object
 * @param {native.Question} question
 */
function answer(object, question) {
  if (question === native.Question.Prototype)
    return Object.getPrototypeOf(subjectOf(object) ?? object);
  if (question === native.Question.Parent) {
    const record = recordOf(object);
    return record && requireHistory(record).previous?.self;
  }
  const name = constructorOf(object)?.name;
  return typeof name === 'string' ? name : '';
}

/**
 * Finds the real constructor of an instance or its wrapper, even if it has a field of that name.
 * @param {any} object
 */
function constructorOf(object) {
  const constructor = ownRecordOf(object)?.layers.target ?? object.constructor;
  if (typeof constructor === 'function') return constructor;
  return recordOf(object)?.layers.target ?? constructor;
}

/**
 * One step of a chain, taken apart.
 * @param {unknown} instance
 */
function parse(instance) {
  const record = ownRecordOf(parsable(instance));
  const isAsBuilt = record !== undefined && hasItsLayers(record, instance);
  if (isAsBuilt) {
    const { layer, link, target } = record.layers;
    const known = record.type.parsedAs;
    if (known !== undefined && known.name === target.name) {
      const members = known.hasMembers ? layer : undefined;
      return describe({ name: known.name, instance: Object(instance), layer, members }, link);
    }
  }
  const step = askCore(() => native.parseStep(parsable(instance), answer));
  if (isAsBuilt) record.type.parsedAs = { name: step.name, hasMembers: Boolean(step.members) };
  return describe(step, step.link);
}

/**
 * Whether the step is as it was built: the instance, its layer and its link, with one constructor.
 * Rust's answer then depends on nothing but the name of that constructor.
 * @param {InstanceRecord} record
 * @param {unknown} instance
 */
function hasItsLayers({ layers: { layer, link, target }, details }, instance) {
  return (
    details?.subject === undefined &&
    Object.getPrototypeOf(instance) === layer &&
    Object.getPrototypeOf(layer) === link &&
    layer.constructor === target &&
    link.constructor === target
  );
}

/**
 * Each step of a chain, taken apart, leaf first. Its `parent` is the instance of the step before.
 * @param {unknown} instance
 */
function deepParse(instance) {
  const steps = askCore(() => native.parseSteps(parsable(instance), answer));
  return Array.from(steps, (step, index) => describe(step, steps[index + 1]?.instance));
}

/** @param {unknown} value */
function parsable(value) {
  if (!isObject(value)) throw new errors.WRONG_MODIFICATION_PATTERN();
  return value;
}

/**
 * @param {native.StepParts} parts
 * @param {object | undefined} parent
 */
function describe({ name, instance, layer, members }, parent) {
  const parsed = {
    name,
    props: ownFields(subjectOf(instance) ?? instance),
    self: instance,
    proto: layer ?? null,
    joint: ownFields(members),
    parent: parent ?? null,
  };
  defineHidden(parsed, 'constructor', layer?.constructor);
  return parsed;
}

/**
 * Copies the enumerable own fields. On prototypes and dictionaries this loop is several times
 * faster than a spread.
 * @param {AnyObject | undefined} object
 */
function ownFields(object) {
  const fields = {};
  if (object) for (const key of Object.keys(object)) putField(fields, key, object[key]);
  return fields;
}

/**
 * Answers Rust as if each step inherited from its parent. A flat step does not: its layers inherit
 * from those of the earlier types, where a repeated type appears only once.
 * @param {object} leaf
 * @returns {typeof answer}
 */
function alongSteps(leaf) {
  let step = recordOf(leaf);
  return (object, question) => {
    if (!step || question !== native.Question.Prototype || object !== step.layers.link)
      return answer(object, question);
    const { type, parent, previous } = step;
    step = previous;
    return type.options.flat ? parent.self : answer(object, question);
  };
}

/**
 * The constructors' names along the prototype chain: in order, or as the keys of an object.
 * @param {unknown} instance
 * @param {boolean} [asSequence]
 * @returns {string[] | AnyObject}
 */
function collectConstructors(instance, asSequence = false) {
  const hasChain = typeof instance === 'object' && instance !== null;
  const names = hasChain
    ? Array.from(askCore(() => native.constructorNames(instance, alongSteps(instance))))
    : [];
  return asSequence ? names : Object.fromEntries(names.map((name) => [name, true]));
}

module.exports = { parse, deepParse, collectConstructors };
