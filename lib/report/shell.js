'use strict';

// Words that are safe to paste into the reader's shell. This module also runs in the page.

const { INVISIBLE, visible } = require('./text.js');

/**
 * Its bytes in octal, because macOS's bash and BusyBox do not know `\u`.
 * @param {string} character
 */
function octalOf(character) {
  const bytes = new TextEncoder().encode(character);
  return Array.from(bytes, (byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('');
}

/** @param {string} word */
function quoteForPosix(word) {
  if (/^[\w@%+:,./-]+$/.test(word)) return word;
  if (visible(word) === word) return `'${word.replaceAll("'", "'\\''")}'`;
  return `$'${word.replace(/['\\]/g, '\\$&').replace(INVISIBLE, octalOf)}'`;
}

/**
 * cmd and PowerShell both take double quotes, and a doubled one inside them. The escapes that begin
 * with a backtick are PowerShell's alone; to cmd they are harmless text.
 * @param {string} word
 */
function quoteForWindows(word) {
  if (/^[\w+:./\\-]+$/.test(word)) return word;
  const escaped = word
    .replace(/[$`“”„]/g, '`$&')
    .replaceAll('"', '""')
    .replace(INVISIBLE, (character) => `\`u{${character.charCodeAt(0).toString(16)}}`);
  return `"${escaped}"`;
}

/** Node says `win32`, and a browser `Win32`. */
const isOnWindows = () =>
  /^win/i.test((globalThis.process ?? Reflect.get(globalThis, 'navigator'))?.platform);

/** @param {string} word */
const quoteForShell = (word) => (isOnWindows() ? quoteForWindows(word) : quoteForPosix(word));

module.exports = { quoteForPosix, quoteForShell, quoteForWindows };
