'use strict';

// Everything that a terminal shows passes through a palette, which also makes it `visible`.

const { visible } = require('./text.js');

/** @typedef {ReturnType<typeof paletteOf>} Palette */

/** @param {boolean} hasColour */
function paletteOf(hasColour) {
  /** @param {number} code */
  const style = (code) => (/** @type {string} */ text) =>
    hasColour ? `\x1b[${code}m${visible(text)}\x1b[0m` : visible(text);
  return { plain: visible, strong: style(1), faint: style(2), error: style(31), value: style(36) };
}

/** @param {NodeJS.WriteStream} stream */
function paletteFor(stream) {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isForced = FORCE_COLOR ? !['0', 'false'].includes(FORCE_COLOR) : undefined;
  return paletteOf(!NO_COLOR && (isForced ?? (stream.isTTY && TERM !== 'dumb')));
}

/**
 * Joins blocks of lines, without those that are empty.
 * @param {(string | false | null | undefined)[][]} blocks
 */
function paragraphs(blocks) {
  const texts = blocks.map((lines) => lines.filter(Boolean).join('\n'));
  return texts.filter(Boolean).join('\n\n');
}

module.exports = { paletteFor, paletteOf, paragraphs };
