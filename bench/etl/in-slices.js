'use strict';

// Times long jobs on a host whose speed swings within seconds. Run one after the other, each would
// meet a different host. So all run at once, but only one at a time is awake.

const { fork } = require('node:child_process');
const { once } = require('node:events');
const { setTimeout: sleep } = require('node:timers/promises');

/** @import { ChildProcess, ForkOptions } from 'node:child_process' */

/** Long enough that a cold cache, or a wait for the disk that outlasts a slice, hardly counts. */
const SLICE_MS = 400;

/** @param {ChildProcess} child */
async function messageFrom(child) {
  let complaint = '';
  child.stderr?.on('data', (text) => (complaint += text));
  const died = once(child, 'close').then(([status]) => {
    throw new Error(`${child.spawnargs.join(' ')} ended with ${status}\n${complaint}`);
  });
  const [message] = await Promise.race([once(child, 'message'), died]);
  return message;
}

/**
 * Runs `script` once for each job. It must say when it has loaded, wait for a message, and then
 * answer with its result. This gives each result, with the milliseconds that the job was awake.
 * @param {string} script
 * @param {{ args: string[], share: number }[]} jobs with shares such that they end at about one time
 * @param {ForkOptions} options
 */
async function inSlices(script, jobs, options) {
  const children = jobs.map(({ args }) => fork(script, args, options));
  const outcomes = jobs.map(() => ({ awake: 0, result: /** @type {any} */ (undefined) }));
  // A stopped process would not notice that we are gone.
  const killAll = () => children.forEach((child) => child.kill('SIGKILL'));
  const interrupt = () => process.exit(130);
  process.on('exit', killAll).on('SIGINT', interrupt);
  try {
    await Promise.all(children.map(messageFrom));
    const endings = children.map(async (child, at) => {
      child.kill('SIGSTOP');
      child.send('go');
      outcomes[at].result = await messageFrom(child);
    });
    while (outcomes.some(({ result }) => !result)) {
      for (const [at, child] of children.entries()) {
        if (outcomes[at].result) continue;
        const start = performance.now();
        child.kill('SIGCONT');
        await Promise.race([endings[at], sleep(SLICE_MS * jobs[at].share)]);
        child.kill('SIGSTOP');
        outcomes[at].awake += performance.now() - start;
      }
    }
    return outcomes;
  } finally {
    killAll();
    process.off('exit', killAll).off('SIGINT', interrupt);
  }
}

module.exports = { inSlices };
