'use strict';

// If a step never settles and nothing else is left to do, Node exits with no error. This warns of
// that, and commits what the run has done.

const { warn } = require('../../support/host.js');

/** @import { Engine } from '../engine.js' */

/** @typedef {{ name: string, engine: Engine, commit(): void, hasWarned?: boolean }} Watched */

const NAMED_CALLS = 3;

/**
 * One listener serves all runs, since Node warns of a leak at the eleventh.
 * @type {Set<Watched>}
 */
const runs = new Set();

function commitAll() {
  for (const run of runs) run.commit();
}

function warnOfAll() {
  commitAll();
  for (const run of runs) {
    if (run.hasWarned) continue;
    run.hasWarned = true;
    /** @type {string[]} */
    const calls = [];
    run.engine.pendingCalls.forEach(({ step, rows }) => {
      const more = rows.length > 1 ? ` and ${rows.length - 1} more` : '';
      calls.push(`the step ${step.name} for the key ${rows[0].key}${more}`);
    });
    const waiting = calls.slice(0, NAMED_CALLS).join(', ') || 'its source or a callback';
    warn(
      `The process is ending, and ${run.name} still waits for ${waiting}. A promise there has never settled; a step's timeout would fail its row instead.`,
      'MNEMONICA_UNSETTLED',
    );
  }
}

/**
 * Until the function that it gives is called, the end of the process commits what the run has done.
 * @param {Watched} run
 */
function watchForExit(run) {
  const { process } = globalThis;
  if (typeof process?.off !== 'function') return () => {};
  if (runs.size === 0) process.on('beforeExit', warnOfAll).on('exit', commitAll);
  runs.add(run);
  return () => {
    runs.delete(run);
    if (runs.size === 0) process.off('beforeExit', warnOfAll).off('exit', commitAll);
  };
}

module.exports = { watchForExit };
