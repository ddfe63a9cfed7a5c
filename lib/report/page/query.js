'use strict';

// Finds what was typed in a text, whatever its case, its accents and its escapes.

/** Letters that Unicode does not take apart into a plain one and a mark. */
const PLAIN = { ß: 'ss', æ: 'ae', œ: 'oe', ø: 'o', ł: 'l', đ: 'd', ı: 'i', ς: 'σ' };
const NOT_PLAIN = new RegExp(`[${Object.keys(PLAIN).join('')}]`, 'g');

/**
 * A text folds to the same as its characters do one by one, which `rangesIn` relies on.
 * @param {string} text
 */
function fold(text) {
  if (!/[^ -~]/.test(text)) return text.toLowerCase();
  const bare = text.normalize('NFKD').toLowerCase().replace(/\p{M}/gu, '');
  return bare.replace(NOT_PLAIN, (letter) => PLAIN[/** @type {keyof PLAIN} */ (letter)]);
}

class Query {
  #pattern;

  /** @param {string} typed */
  constructor(typed) {
    this.typed = typed;
    this.folded = fold(typed.trim());
    // A value is shown as JSON, so `C:\dir` is there as `C:\\dir`, and `"` as `\"`.
    const source = this.folded.replace(/\\+|["$()*+.?[\]^{|}]/g, (special) => {
      if (special[0] === '\\') return '\\\\+';
      return special === '"' ? '\\\\?"' : `\\${special}`;
    });
    this.#pattern = new RegExp(source, 'g');
  }

  get isEmpty() {
    return this.folded === '';
  }

  /** @param {string | null | undefined} text */
  isIn(text) {
    return typeof text === 'string' && fold(text).search(this.#pattern) >= 0;
  }

  /**
   * Where each match starts and ends.
   * @param {string} text
   * @returns {[number, number][]}
   */
  rangesIn(text) {
    if (this.isEmpty || !this.isIn(text)) return [];
    /**
     * For each place in the folded text, the range of the character that it came from.
     * @type {[number, number][]}
     */
    const origins = [];
    let folded = '';
    for (const { 0: character, index } of text.matchAll(/\P{M}\p{M}*/gu)) {
      folded += fold(character);
      while (origins.length < folded.length) origins.push([index, index + character.length]);
    }
    return Array.from(folded.matchAll(this.#pattern), ({ 0: { length }, index }) => [
      origins[index][0],
      origins[index + length - 1][1],
    ]);
  }
}

module.exports = { Query, fold };
