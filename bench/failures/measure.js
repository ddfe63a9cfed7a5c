'use strict';

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { spreadOf } = require('../lib/harness.js');

const RUNS = Number(process.env.RUNS ?? 3);

/**
 * The median of the CPU seconds that a command takes, and the output of its last run.
 * @param {string} script for bash
 * @param {string[]} args
 */
function measure(script, ...args) {
  const command = [
    '--norc',
    '-c',
    `TIMEFORMAT='%U %S'; set -o pipefail; time ${script}`,
    'bash',
    ...args,
  ];
  const env = { ...process.env, LC_ALL: 'C' };
  const runs = Array.from({ length: RUNS }, () => {
    const ended = spawnSync('bash', command, { encoding: 'utf8', maxBuffer: 2 ** 26, env });
    assert.equal(ended.status, 0, ended.error ?? ended.stderr);
    const [times, ...lines] = ended.stderr.trim().split('\n').reverse();
    const [user, system] = times.split(' ').map(Number);
    return { stdout: ended.stdout, lastNote: lines[0], seconds: user + system };
  });
  return { ...runs[RUNS - 1], seconds: spreadOf(runs.map((run) => run.seconds)).median };
}

/**
 * The same for `mnemonica`, with a text that also has its peak memory.
 * @param {string[]} args
 * @param {string} [pipe] what follows the command in bash
 */
function measureCommand(args, pipe = '') {
  const node = [process.execPath, '--require', require.resolve('./peak-memory.js')];
  const command = [...node, require.resolve('../../bin/mnemonica.js'), ...args];
  const { seconds, stdout, lastNote: kilobytes } = measure(`"$@" ${pipe}`, ...command);
  const text = `${seconds.toFixed(2)} s, ${Math.round(Number(kilobytes) / 1000)} MB`;
  return { seconds, stdout, text };
}

module.exports = { measure, measureCommand };
