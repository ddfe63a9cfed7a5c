'use strict';

// A class that is declared further down and a name that is not declared at all both throw a
// ReferenceError, and only the message differs. All that depends on it is when a misspelt name is
// reported: by `lazy` itself, or by the first construction.

/** V8 and SpiderMonkey, then JavaScriptCore. */
const UNDECLARED = / is not defined$|^Can't find variable/;

/** @param {ReferenceError} error */
function isAboutUndeclaredName({ message }) {
  return UNDECLARED.test(message);
}

module.exports = { isAboutUndeclaredName };
