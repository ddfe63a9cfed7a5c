'use strict';

const { formatCount } = require('../messages.js');
const { nextTurn } = require('../turns.js');

/** @import { Plan } from '../plan.js' */

const TERMINAL_EVERY_MS = 100;
const LOG_EVERY_MS = 5000;
const CLEAR_REST_OF_LINE = '\x1b[K';

/**
 * Shows the counts and the speed on stderr, until the function that it gives is called.
 * @param {Plan} plan
 * @param {object} counts of rows, which the run keeps up to date
 * @param {{ total?: number, isOnlyIfSlow?: boolean }} [settings] with the flag, nothing is shown if the
 *   work ends before the first line is due
 */
function showProgress({ name, allSteps }, counts, { total, isOnlyIfSlow } = {}) {
  const stderr = globalThis.process?.stderr;
  const began = performance.now();
  let hasShown = false;
  // Writing to a closed pipe is an error event, which would end the process if nobody listened.
  stderr?.on?.('error', ignore);

  function show(isLast = false) {
    hasShown = true;
    const rows = Object.values(counts).reduce((sum, count) => sum + count, 0);
    const parts = Object.entries(counts).map(([what, count]) => `${formatCount(count)} ${what}`);
    if (total) parts.push(`${Math.floor((100 * rows) / total)}%`);
    parts.push(`${formatCount((1000 * rows) / (performance.now() - began || 1))} rows/s`);
    const paused = allSteps.filter(({ limits }) => limits.some(({ outage }) => outage.isPaused));
    const pause =
      paused.length > 0 ? `paused at ${paused.map((step) => step.name).join(', ')}; ` : '';
    const line = `${name}: ${pause}${parts.join(', ')}`;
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
    if (hasShown || !isOnlyIfSlow) show(true);
    // A failed write reports its error later, so keep listening for one more turn.
    nextTurn().then(() => stderr?.off?.('error', ignore));
  };
}

function ignore() {}

module.exports = { showProgress };
