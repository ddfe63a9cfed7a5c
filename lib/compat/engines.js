'use strict';

// Engines throw the same ReferenceError for a class that is declared further down and for a name
// that is declared nowhere. Only their wording differs. It decides no more than whether `lazy`
// reports a misspelt name at once, or the first construction does.

/** V8 and SpiderMonkey, then JavaScriptCore. */
const UNDECLARED = / is not defined$|^Can't find variable/;

/** @param {ReferenceError} error */
function isAboutUndeclaredName({ message }) {
  return UNDECLARED.test(message);
}

module.exports = { isAboutUndeclaredName };
