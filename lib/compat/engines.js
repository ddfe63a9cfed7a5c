'use strict';

// Tells a class that is declared further down from a name that is not declared at all. Both throw a
// ReferenceError, and only the message differs. A wrong guess changes only when a misspelt name is
// reported: by `lazy` itself, or by the first construction.

/** V8 and SpiderMonkey, then JavaScriptCore. */
const UNDECLARED = / is not defined$|^Can't find variable/;

/** @param {ReferenceError} error */
function isAboutUndeclaredName({ message }) {
  return UNDECLARED.test(message);
}

module.exports = { isAboutUndeclaredName };
