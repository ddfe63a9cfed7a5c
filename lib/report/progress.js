'use strict';

const { counted } = require('./text.js');

/** @typedef {(records: number, share: number | null, isRecount: boolean) => void} OnProgress */

const TERMINAL_EVERY_MS = 200;
const LOG_EVERY_MS = 5000;
const CLEAR_LINE = '\r\x1b[K';

/**
 * Tells on stderr how far `read` has come. A short reading shows nothing, and on a terminal no
 * trace is left.
 * @template T
 * @param {(onProgress: OnProgress) => T} read
 * @param {Pick<NodeJS.WriteStream, 'isTTY' | 'write'>} [stream]
 * @param {() => number} [now]
 */
function withProgress(read, stream = process.stderr, now = () => performance.now()) {
  const isTerminal = stream.isTTY && process.env.TERM !== 'dumb';
  let shownAt = now();
  let hasShown = false;
  try {
    return read((records, share, isRecount) => {
      if (now() - shownAt < (isTerminal ? TERMINAL_EVERY_MS : LOG_EVERY_MS)) return;
      const percent = typeof share === 'number' ? `, ${Math.floor(share * 100)}%` : '';
      const line = `${isRecount ? 'Counting again' : 'Reading'}: ${counted(records)}${percent}`;
      stream.write(isTerminal ? CLEAR_LINE + line : `${line}\n`);
      shownAt = now();
      hasShown = true;
    });
  } finally {
    if (isTerminal && hasShown) stream.write(CLEAR_LINE);
  }
}

module.exports = { withProgress };
