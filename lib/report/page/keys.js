'use strict';

// Reads what `../key-index.js` has packed, and shortens keys for their buttons.

/** A key of at most this length is shown whole. */
const SHORT = 20;
const KEPT_AT_EACH_END = 8;

/**
 * @param {string | undefined} packed
 * @returns {Promise<string[]>}
 */
async function unpackKeys(packed) {
  if (!packed) return [];
  const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  const inflated = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate'));
  /** @type {[number[], string[]]} */
  const [shared, rests] = await new Response(inflated).json();
  let key = '';
  return rests.map((rest, index) => (key = key.slice(0, shared[index]) + rest));
}

/**
 * Leaves out as much of long keys as still lets a reader tell them apart.
 * @param {string[]} keys
 */
function shortLabels(keys) {
  if (keys.length < 2 || keys.every(({ length }) => length <= SHORT)) return keys;
  const letters = keys.map((key) => Array.from(key));
  const start = sharedLength(letters);
  const end = sharedLength(letters.map((it) => it.slice(start).reverse()));
  const cores = letters.map((it) => it.slice(start, it.length - end));
  const framed = (/** @type {string} */ core) => `${start ? '…' : ''}${core}${end ? '…' : ''}`;
  const clipped = cores.map((core) =>
    core.length <= SHORT
      ? core.join('')
      : [...core.slice(0, KEPT_AT_EACH_END), '…', ...core.slice(-KEPT_AT_EACH_END)].join(''),
  );
  const areDistinct = new Set(clipped).size === new Set(keys).size;
  return (areDistinct ? clipped : cores.map((core) => core.join(''))).map(framed);
}

/**
 * How many letters can go from the start of all the keys. A word that differs stays whole, unless it
 * is long.
 * @param {string[][]} keys
 */
function sharedLength([first, ...others]) {
  let length = 0;
  while (length < first.length && others.every((key) => key[length] === first[length])) length++;
  const wordStart = first.slice(0, length).findLastIndex((it) => !/[\p{L}\p{N}]/u.test(it)) + 1;
  const dropped = Math.max(wordStart, length - KEPT_AT_EACH_END);
  return dropped > 4 ? dropped : 0;
}

module.exports = { shortLabels, unpackKeys };
