'use strict';

// Makes elements. Users' text only ever becomes text nodes.

/** @import { Query } from './query.js' */
/** @typedef {Node | string | false | null | undefined} Child */

/** A longer text is shown by its start, and can be opened. */
const SHOWN_LENGTH = 90;

/**
 * The parts of a text that have a direction of their own: a quoted string, and a placeholder such as
 * `<n>`. Otherwise two Hebrew strings in an array would swap places.
 */
const ISLANDS = /"(?:[^"\\]|\\.)*(?:"|$)|<[^<>\s]+>/g;
const RTL_WORD = '[\\u0590-\\u08ff\\ufb1d-\\ufefc]+';
/** In code and in our own English, words that run from right to left are such parts too. */
const ISLANDS_IN_ENGLISH = new RegExp(`${ISLANDS.source}|${RTL_WORD}(?: ${RTL_WORD})*`, 'g');

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<Omit<HTMLElementTagNameMap[Tag], 'innerHTML' | 'outerHTML'>>} properties
 * @param {Child[]} children
 */
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.flatMap((child) => child || []));
  return made;
}

/** @type {(className: string, ...children: Child[]) => HTMLElement} */
const span = (className, ...children) => element('span', { className }, ...children);

/** @type {(title: Child, ...content: Child[]) => HTMLDetailsElement} */
const foldOf = (title, ...content) =>
  element('details', {}, element('summary', {}, title), ...content);

/** @param {number} share from 0 to 1 */
function barOf(share) {
  const filled = span('filled');
  filled.style.width = `${100 * share}%`;
  return span('bar', filled);
}

/**
 * A message, a key or a name. It runs in the direction of its own first word.
 * @param {string} text
 * @param {Query} [query] what to mark
 */
const prose = (text, query) => element('bdi', {}, ...partsOf(text, ISLANDS, query));

/**
 * A value as code, or a sentence of ours that has users' words in it. It runs from left to right.
 * @param {string} text
 * @param {Query} [query] what to mark
 */
const phrase = (text, query) =>
  element('bdi', { dir: 'ltr' }, ...partsOf(text, ISLANDS_IN_ENGLISH, query));

/**
 * @param {string} text
 * @param {RegExp} islands
 * @param {Query | undefined} query
 */
function partsOf(text, islands, query) {
  const matches = query?.rangesIn(text) ?? [];
  const parts = [];
  let done = 0;
  for (const { 0: island, index } of text.matchAll(islands)) {
    parts.push(...marked(text, done, index, matches));
    done = index + island.length;
    parts.push(element('bdi', {}, ...marked(text, index, done, matches)));
  }
  return [...parts, ...marked(text, done, text.length, matches)];
}

/**
 * A slice of a text, with whatever it has of the matches marked.
 * @param {string} text
 * @param {number} start
 * @param {number} end
 * @param {[number, number][]} matches
 */
function marked(text, start, end, matches) {
  const parts = [];
  let done = start;
  for (const match of matches) {
    const [from, to] = [Math.max(match[0], done), Math.min(match[1], end)];
    if (from >= to) continue;
    parts.push(text.slice(done, from), element('mark', {}, text.slice(from, to)));
    done = to;
  }
  return [...parts, text.slice(done, end)];
}

/**
 * A long text by its start, with a button for the rest. It is open if the rest has a match.
 * @param {string} text
 * @param {Query} query
 * @param {typeof prose} write
 */
function openable(text, query, write) {
  const letters = Array.from(text);
  if (letters.length <= SHOWN_LENGTH * 1.25) return write(text, query);
  const start = letters.slice(0, SHOWN_LENGTH).join('');
  const shown = span('');
  const button = element('button', { className: 'link' });
  /** @param {boolean} isOpen */
  function draw(isOpen) {
    shown.replaceChildren(write(isOpen ? text : `${start}…`, query));
    button.textContent = isOpen ? 'less' : 'more';
    button.ariaExpanded = `${isOpen}`;
  }
  button.addEventListener('click', () => draw(button.ariaExpanded !== 'true'));
  draw(query.rangesIn(text).some(([, end]) => end > start.length));
  return span('', shown, ' ', button);
}

/**
 * Code to be copied. One click selects all of it.
 * @param {string} code
 */
const commandOf = (code) => element('code', { className: 'command' }, phrase(code));

module.exports = { barOf, commandOf, element, foldOf, openable, phrase, prose, span };
