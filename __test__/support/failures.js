'use strict';

// Runs the command `mnemonica failures` as a user does.

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { compileFunction } = require('node:vm');
const { createFolder } = require('./consumer.js');

const BIN = path.resolve(__dirname, '../../bin/mnemonica.js');

/** Markup, a terminal's escapes, and a character that reverses what follows. */
const HOSTILE = `</script></noscript><!--<img src=x onerror="document.title='owned'">\x1b[2J\x1b]0;x\x07\x9b\u202e\r\n$&{{title}}`;
const HOSTILE_SHOWN = String.raw`</script></noscript><!--<img src=x onerror="document.title='owned'">\u001b[2J\u001b]0;x\u0007\u009b\u202e\u000d\n$&{{title}}`;

/** The options of a test that writes to a full disk. */
const NEEDS_FULL_DEVICE = { skip: !fs.existsSync('/dev/full') && 'this system has no /dev/full' };

function mnemonica(args, { env, node = [], ...options } = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [...node, BIN, ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    env: { ...process.env, FORCE_COLOR: undefined, NO_COLOR: undefined, ...env },
    ...options,
  });
  return { status, stdout, stderr };
}

const failures = (file, ...flags) => mnemonica(['failures', file, ...flags]);
const piped = (input, ...flags) => mnemonica(['failures', '-', ...flags], { input });

/** What a run with `--json` printed, if it had nothing to complain of. */
function jsonOf({ status, stdout, stderr }) {
  assert.deepEqual([status, stderr.replace(/^(Reading|Counting again): .*\n/gm, '')], [0, '']);
  return JSON.parse(stdout);
}

/** Runs the code of the advice that starts with `when`, with `scope` as its variables. */
function follow(text, when, scope) {
  const start = text.indexOf(`\n${when}`);
  assert.ok(start >= 0, `no advice starts with ${when}:\n${text}`);
  const [, code] = /:\s+(.*)/.exec(text.slice(start));
  const run = compileFunction(`return (async () => ${code})()`, Object.keys(scope));
  return run(...Object.values(scope));
}

/** A file that is removed when the test `t` ends. */
const fileOf = (t, content) => path.join(createFolder(t, { 'in.jsonl': content }), 'in.jsonl');

/** The snapshot of a `Row` with these fields, on which `step` threw. */
function failed(message, fields = {}, { step = 'Priced', key } = {}) {
  const error = { $: 'Error', value: { message } };
  const props = key === undefined ? undefined : { key };
  const steps = [
    { type: 'Row', parent: null, timestamp: 0, fields },
    { type: `Row.${step}`, parent: 0, timestamp: 1, fields: {}, props, error },
  ];
  return { format: 2, instances: 1, steps };
}

const linesOf = (snapshots) => snapshots.map((it) => `${JSON.stringify(it)}\n`).join('');
const times = (length, make) => Array.from({ length }, (_, index) => make(index));

/** A different word for each number, which does not look like an id. */
const wordOf = (number) => `${number}`.replace(/\d/g, (digit) => 'klmnopqrst'[digit]);

module.exports = {
  BIN,
  HOSTILE,
  HOSTILE_SHOWN,
  NEEDS_FULL_DEVICE,
  failed,
  failures,
  fileOf,
  follow,
  jsonOf,
  linesOf,
  mnemonica,
  piped,
  times,
  wordOf,
};
