'use strict';

const { isObject } = require('../support/values.js');

/** @type {WeakSet<object>} */
const finalErrors = new WeakSet();

/**
 * Marks an error as permanent, so that the row gets no further attempt.
 * @param {unknown} error
 */
function final(error) {
  const marked = isObject(error) ? error : new Error(String(error));
  finalErrors.add(marked);
  return marked;
}

/** @param {any} error */
function isFinal(error) {
  return finalErrors.has(error);
}

module.exports = { final, isFinal };
