'use strict';

// These messages are worded as in MoaJs, because programs match on them. Errors about the
// dependency graph are worded in src/moa.

const { describeValue } = require('../support/host.js');

/** @param {unknown} name */
const spell = (name) => (typeof name === 'string' ? name : describeValue(name));

/** @param {string} method */
const wrongParameters = (method) => new Error(`Wrong parameters in ${method}`);

/**
 * @param {string} parameter
 * @param {string} method
 */
const wrongParameter = (parameter, method) =>
  new Error(`Wrong parameter ${parameter} in ${method}`);

/** @param {unknown} name */
const typeNotFound = (name) => new Error(`Type ${spell(name)} not found`);

/** @param {unknown} name */
const mixinNotFound = (name) => new Error(`Mixin type ${spell(name)} not found`);

/** @param {string[]} path */
const circularDependency = (path) => new Error(`Circular dependency: ${path.join(' -> ')}`);

module.exports = {
  wrongParameters,
  wrongParameter,
  typeNotFound,
  mixinNotFound,
  circularDependency,
};
