'use strict';

const { isPlain } = require('../support/values.js');
const { api } = require('./core.js');

/**
 * Says what kind of value this is. A string or an object may hold a secret, and is not shown.
 * @param {unknown} value
 */
function describe(value) {
  if (value === '') return 'an empty string';
  if (typeof value === 'string') return 'a string';
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) return 'an array';
  if (isPlain(value)) return 'a plain object';
  return `an instance of ${Object.getPrototypeOf(value)?.constructor?.name || 'an unnamed class'}`;
}

/**
 * The error for a wrong argument or option.
 * @param {string} detail
 */
function wrongArgument(detail) {
  return new api.errors.WRONG_ARGUMENTS_USED(detail);
}

/**
 * The error for a function among a step's options that has thrown.
 * @param {string} step
 * @param {string} option
 * @param {any} cause
 */
function faultyOption(step, option, cause) {
  const error = wrongArgument(
    `the ${option} of the step ${step} threw: ${cause?.message ?? cause}`,
  );
  return Object.assign(error, { cause });
}

/** @param {number} number */
function formatCount(number) {
  return Math.round(number).toLocaleString('en-US');
}

module.exports = { describe, faultyOption, formatCount, wrongArgument };
