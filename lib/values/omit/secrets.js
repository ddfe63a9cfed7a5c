'use strict';

// Finds omitted texts inside other text, such as the message of a validator's error.

/** A shorter text would be found in any sentence. */
const SHORTEST = 4;

/** A long secret is looked for in pieces, because Postgres and others cut what they quote. */
const PIECE = 16;

const BLANK = '[omitted]';

/** @type {Record<string, string>} */
const CONTROLS = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

/** @typedef {{ sign: string, pattern: RegExp, decode(match: string): string }} Quoting */

/**
 * The ways in which errors quote a text: in JSON or by `inspect`, in a URL or a form, and in SQL.
 * Each can only be in a text that has its `sign`, which is much quicker to look for.
 * @type {Quoting[]}
 */
const QUOTINGS = [
  { sign: '\\', pattern: /\\(?:u[\da-f]{4}|x[\da-f]{2}|[^])/gi, decode: decodeBackslash },
  {
    sign: '%',
    pattern: /%[0-7][\da-f]|%[c-f][\da-f](?:%[89ab][\da-f])+/gi,
    decode: decodePercents,
  },
  {
    sign: '+',
    pattern: /\+|%[0-7][\da-f]|%[c-f][\da-f](?:%[89ab][\da-f])+/gi,
    decode: decodePercents,
  },
  { sign: "''", pattern: /''/g, decode: () => "'" },
];

/** JSON in a URL, or in other JSON, is quoted twice. */
const MAX_QUOTINGS = 2;

/** @param {string} match */
function decodeBackslash(match) {
  if (match.length > 2) return String.fromCharCode(parseInt(match.slice(2), 16));
  return CONTROLS[match[1]] ?? match[1];
}

/** @param {string} match */
function decodePercents(match) {
  try {
    return match === '+' ? ' ' : decodeURIComponent(match);
  } catch {
    return match;
  }
}

/**
 * Maps positions in the decoded text, including its end, back to positions in `text`.
 * @param {string} text
 * @param {Quoting} quoting
 */
function originsIn(text, { pattern, decode }) {
  const origins = [];
  let done = 0;
  for (const { 0: match, index: at } of text.matchAll(pattern)) {
    while (done < at) origins.push(done++);
    for (let left = decode(match).length; left > 0; left--) origins.push(at);
    done += match.length;
  }
  while (done <= text.length) origins.push(done++);
  return origins;
}

/**
 * The hash of the last `SHORTEST` characters. Earlier ones have been shifted out of it.
 * @param {number} hash up to the character before
 * @param {number} code
 */
function roll(hash, code) {
  return ((hash << 7) ^ code) & 0xfffffff;
}

/** @param {number} hash */
function bitOf(hash) {
  return 1 << (Math.imul(hash, 0x9e3779b1) >>> 27);
}

/**
 * Adds to a count, and forgets the key at zero.
 * @template K
 * @param {Map<K, number>} counts
 * @param {K} key
 * @param {number} change
 */
function count(counts, key, change) {
  const total = (counts.get(key) ?? 0) + change;
  if (total > 0) counts.set(key, total);
  else counts.delete(key);
  return total;
}

/**
 * `text`, with a blank in place of each range. Ranges that touch get one blank.
 * @param {string} text
 * @param {[start: number, end: number][]} ranges
 */
function blankRanges(text, ranges) {
  if (ranges.length === 0) return text;
  let blanked = '';
  let done = 0;
  for (const [start, end] of ranges.sort(([a], [b]) => a - b)) {
    if (start > done || blanked === '') blanked += text.slice(done, start) + BLANK;
    done = Math.max(done, end);
  }
  return blanked + text.slice(done);
}

/** A set of texts that counts how often each was added. A search does not slow down with its size. */
class Secrets {
  /** @type {Map<string, number>} */
  #texts = new Map();
  /** @type {Map<string, number>} */
  #pieces = new Map();
  /**
   * How many pieces there are, by the hash of their start.
   * @type {Map<number, number>}
   */
  #starts = new Map();
  /** A 32-bit Bloom filter over those hashes. While there are few, it saves most lookups. */
  #startBits = 0;
  /**
   * How many pieces there are, by their length.
   * @type {Map<number, number>}
   */
  #lengths = new Map();

  /** @param {string} text */
  add(text) {
    if (text !== '' && count(this.#texts, text, 1) === 1) this.#countPieces(text, 1);
  }

  /** @param {string} text */
  has(text) {
    return this.#texts.has(text);
  }

  /**
   * Undoes one `add`.
   * @param {string} text
   */
  delete(text) {
    if (count(this.#texts, text, -1) === 0) this.#countPieces(text, -1);
  }

  /**
   * `text`, with a blank in place of each secret.
   * @param {string} text
   */
  blank(text) {
    return blankRanges(text, this.rangesIn(text));
  }

  /**
   * @param {string} text
   * @returns {[start: number, end: number][]} where it has secrets
   */
  rangesIn(text) {
    if (text.length < SHORTEST) return this.#texts.has(text) ? [[0, text.length]] : [];
    return this.#pieces.size === 0 ? [] : this.#find(text, MAX_QUOTINGS);
  }

  /**
   * @param {string} text
   * @param {number} change
   */
  #countPieces(text, change) {
    if (text.length < SHORTEST) return;
    for (let start = 0; start < text.length; start += PIECE) {
      const piece = text.slice(Math.max(0, Math.min(start, text.length - PIECE)), start + PIECE);
      count(this.#pieces, piece, change);
      let hash = 0;
      for (let i = 0; i < SHORTEST; i++) hash = roll(hash, piece.charCodeAt(i));
      count(this.#starts, hash, change);
      this.#startBits |= bitOf(hash);
      count(this.#lengths, piece.length, change);
    }
  }

  /**
   * @param {string} text
   * @param {number} quotings how many more to take off
   * @returns {[start: number, end: number][]}
   */
  #find(text, quotings) {
    const ranges = this.#lookUp(text);
    if (quotings === 0) return ranges;
    for (const quoting of QUOTINGS) {
      const plain = text.includes(quoting.sign)
        ? text.replace(quoting.pattern, quoting.decode)
        : text;
      const found = plain === text ? [] : this.#find(plain, quotings - 1);
      if (found.length === 0) continue;
      const origins = originsIn(text, quoting);
      for (const [start, end] of found) ranges.push([origins[start], origins[end]]);
    }
    return ranges;
  }

  /** @param {string} text */
  #lookUp(text) {
    const pieces = this.#pieces;
    /** @type {[number, number][]} */
    const ranges = [];
    let hash = 0;
    for (let last = 0; last < text.length; last++) {
      hash = roll(hash, text.charCodeAt(last));
      const at = last + 1 - SHORTEST;
      if (!(this.#startBits & bitOf(hash)) || at < 0 || !this.#starts.has(hash)) continue;
      for (const length of this.#lengths.keys()) {
        const fits = at + length <= text.length;
        if (fits && pieces.has(text.slice(at, at + length))) ranges.push([at, at + length]);
      }
    }
    return ranges;
  }
}

module.exports = { BLANK, SHORTEST, Secrets, blankRanges };
