'use strict';

const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

/**
 * A number as a source map writes it: the sign and then five bits to a digit, lowest first.
 * @param {number} number
 */
function vlq(number) {
  let rest = Math.abs(number) * 2 + Number(number < 0);
  let text = '';
  do {
    text += DIGITS[(rest & 31) | (rest > 31 ? 32 : 0)];
    rest >>= 5;
  } while (rest > 0);
  return text;
}

/** A text made of whole lines, some of them from source files, and its source map. */
class MappedText {
  /** @type {string[]} */
  #lines = [];
  /** @type {string[]} */
  #mappings = [];
  /** @type {string[]} */
  #sources = [];
  #last = { source: 0, line: 0 };

  /**
   * @param {string} text
   * @param {string} [file] what `text` is the whole of, as a path from the map
   */
  add(text, file) {
    const source = file === undefined ? -1 : this.#sources.push(file) - 1;
    text.split('\n').forEach((content, line) => {
      this.#lines.push(content);
      // How the column, the source, its line and its column differ from those of the last entry.
      const steps = [0, source - this.#last.source, line - this.#last.line, 0];
      this.#mappings.push(source < 0 ? '' : steps.map(vlq).join(''));
      if (source >= 0) this.#last = { source, line };
    });
  }

  /**
   * The text and its map, by their file names.
   * @param {string} name
   */
  toFiles(name) {
    const map = {
      version: 3,
      sources: this.#sources,
      names: [],
      mappings: this.#mappings.join(';'),
    };
    return {
      [name]: [...this.#lines, `//# sourceMappingURL=${name}.map\n`].join('\n'),
      [`${name}.map`]: JSON.stringify(map),
    };
  }
}

module.exports = { MappedText };
