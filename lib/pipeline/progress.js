'use strict';

/** @import { Summary } from '../../entries/pipeline.js' */

const TERMINAL_EVERY_MS = 100;
const LOG_EVERY_MS = 5000;
const CLEAR_REST_OF_LINE = '\x1b[K';

/**
 * Shows the counts and the speed on stderr, until the function that it gives is called.
 * @param {string} name
 * @param {Summary} counts which the run keeps up to date
 */
function showProgress(name, counts) {
  const stderr = globalThis.process?.stderr;
  const began = performance.now();
  const format = (/** @type {number} */ number) => Math.round(number).toLocaleString('en-US');

  function show(isLast = false) {
    const { passed, failed, skipped } = counts;
    const speed = (1000 * (passed + failed + skipped)) / (performance.now() - began || 1);
    const line = `${name}: ${format(passed)} passed, ${format(failed)} failed, ${format(skipped)} skipped, ${format(speed)} rows/s`;
    if (!stderr) console.error(line);
    else if (!stderr.isTTY) stderr.write(`${line}\n`);
    else if (isLast) stderr.write(`\r${line}${CLEAR_REST_OF_LINE}\n`);
    // A line that wraps could not be overwritten.
    else stderr.write(`\r${line.slice(0, (stderr.columns || 80) - 1)}${CLEAR_REST_OF_LINE}`);
  }

  const timer = setInterval(() => show(), stderr?.isTTY ? TERMINAL_EVERY_MS : LOG_EVERY_MS);
  timer.unref?.();
  return () => {
    clearInterval(timer);
    show(true);
  };
}

module.exports = { showProgress };
