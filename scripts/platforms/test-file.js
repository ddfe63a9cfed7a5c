'use strict';

// Runs one file of tests on a machine.

const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');

/**
 * @typedef {object} Outcome
 * @property {string} file
 * @property {number} passed
 * @property {{ name: string, reason: string }[]} skipped
 * @property {string} [failure] what went wrong, and all that the file printed
 */

/** Only ends a file that hangs; it measures nothing. */
const TIMEOUT_MS = 3_600_000;

/** @param {string} tap */
function countsIn(tap) {
  const skips = tap.matchAll(/^\s*ok \d+ - (.*) # SKIP ?(.*)$/gm);
  return {
    passed: Number(/^# pass (\d+)$/m.exec(tap)?.[1] ?? 0),
    skipped: Array.from(skips, ([, name, reason]) => ({ name, reason })),
  };
}

/**
 * @param {string} file below `suite`
 * @param {{ suite: string, node: string[], env: NodeJS.ProcessEnv }} where
 * @returns {Promise<Outcome>}
 */
async function runFile(file, { suite, node: [program, ...args], env }) {
  // Files, because Node under wine cannot write to a pipe of Linux.
  const [log, tap] = ['log', 'tap'].map((type) => `../${file.replaceAll('/', '-')}.${type}`);
  const reporters = Object.entries({ spec: 'stdout', tap }).flatMap(([reporter, destination]) => [
    `--test-reporter=${reporter}`,
    `--test-reporter-destination=${destination}`,
  ]);
  const output = fs.openSync(path.join(suite, log), 'a');
  const child = spawn(program, [...args, ...reporters, file], {
    cwd: suite,
    env,
    stdio: ['ignore', output, output],
    timeout: TIMEOUT_MS,
    killSignal: 'SIGKILL',
  });
  const [status, signal] = await once(child, 'exit').finally(() => fs.closeSync(output));
  const [printed, results] = [log, tap]
    .map((name) => path.join(suite, name))
    .map((name) => (fs.existsSync(name) ? fs.readFileSync(name, 'utf8') : ''));

  const { passed, skipped } = countsIn(results);
  const fault = [
    status !== 0 && `It ended with ${status ?? signal}.`,
    passed + skipped.length === 0 && 'It ran no test.',
    skipped.some(({ reason }) => !reason) && 'It skipped a test, and gave no reason.',
  ].find(Boolean);
  return { file, passed, skipped, failure: fault ? `${fault}\n${printed}` : undefined };
}

module.exports = { runFile };
