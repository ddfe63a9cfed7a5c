'use strict';

// JSON can hold a NUL and a lone surrogate, but Postgres's `jsonb` and Rust's strings cannot. Such
// text is written with escapes of its own.

/** The prefix of an escaped property name. An escaped value has the tag `text` instead. */
const NAME_MARK = '$text:';

/* oxlint-disable no-control-regex -- NUL is what they look for */
const UNSAFE = /[\0\p{Surrogate}]/u;
const TO_ESCAPE = /[\\\0\p{Surrogate}]/gu;
/* oxlint-enable no-control-regex */
const ESCAPE = /\\u([\da-f]{4})/g;

/** Node 20 and later have it. For a one-byte string it answers without a scan. */
const isWellFormed = Reflect.get(String.prototype, 'isWellFormed');

/** @param {string} text */
function needsEscapes(text) {
  return isWellFormed ? text.includes('\0') || !isWellFormed.call(text) : UNSAFE.test(text);
}

/** @param {string} text */
function escapeText(text) {
  return text.replace(
    TO_ESCAPE,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** @param {string} text */
function unescapeText(text) {
  return text.replace(ESCAPE, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
}

/** @param {string} name */
function escapeName(name) {
  return needsEscapes(name) || isEscapedName(name) ? NAME_MARK + escapeText(name) : name;
}

/** @param {string} name as format 3 has it */
function isEscapedName(name) {
  return name.startsWith(NAME_MARK);
}

/** @param {string} name as format 3 has it */
function unescapeName(name) {
  return isEscapedName(name) ? unescapeText(name.slice(NAME_MARK.length)) : name;
}

module.exports = {
  needsEscapes,
  escapeText,
  unescapeText,
  escapeName,
  isEscapedName,
  unescapeName,
};
