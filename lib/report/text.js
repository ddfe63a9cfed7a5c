'use strict';

// Users' text and numbers, made fit to print. This module also runs in the page.

/** Control characters, characters that reorder text, and invisible ones. */
const INVISIBLE = /[\p{Cc}\p{Bidi_Control}\u2028\u2029\u200b\ufeff]/gu;

/** @param {string} character */
const escapeOf = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/**
 * Escapes a user's text, so that it is one line and every character in it can be seen.
 * @param {string} text
 */
const visible = (text) => text.replace(INVISIBLE, (it) => (it === '\n' ? '\\n' : escapeOf(it)));

/** @param {number} number */
const figure = (number) => number.toLocaleString('en-US');

/** @param {number} count */
const counted = (count, noun = 'row', plural = `${noun}s`) =>
  `${figure(count)} ${count === 1 ? noun : plural}`;

/**
 * Never rounds to none or to all.
 * @param {number} part
 * @param {number} whole
 */
function percent(part, whole) {
  const share = (100 * part) / whole;
  if (share > 0 && share < 1) return '<1%';
  return share > 99 && share < 100 ? '>99%' : `${Math.round(share)}%`;
}

/** @param {number | null} time */
const dateOf = (time) => new Date(time ?? NaN).toJSON()?.replace('T', ' ').replace(/\..*/, ' UTC');

module.exports = { INVISIBLE, counted, dateOf, figure, percent, visible };
