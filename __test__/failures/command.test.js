'use strict';

const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const { text } = require('node:stream/consumers');
const { it } = require('node:test');
const { withProgress } = require('../../lib/report/progress.js');
const addon = require('../../lib/native/load-journal.js')();
const support = require('../support/failures.js');

const { BIN, HOSTILE, HOSTILE_SHOWN, failed, failures, fileOf, jsonOf, linesOf } = support;
const { NEEDS_FULL_DEVICE, mnemonica, piped, times, wordOf } = support;

const one = linesOf([failed('no rate', { currency: 'CHF' })]);
const manyCauses = linesOf(times(900, (n) => failed(`${wordOf(n)} ${'word '.repeat(70)}`)));

it('--help and --version go to standard output', () => {
  for (const args of [['--help'], ['failures', '-h']]) {
    const { status, stdout } = mnemonica(args);
    assert.equal(status, 0);
    assert.match(stdout, /^Usage: mnemonica failures FILE[^]*--html[^]*Exit code/);
  }
  for (const name of ['explain', 'export'])
    assert.match(mnemonica([name, '-h']).stdout, RegExp(`^Usage: mnemonica ${name} [^]*Exit code`));
  assert.equal(mnemonica(['--version']).stdout.trim(), require('../../package.json').version);
});

it('a wrong command line is named, and exits with 2', () => {
  for (const [args, problem] of [
    [[], /name a command/],
    [['fails'], /there is no command fails/],
    [['failures'], /name a journal or a file/],
    [['failures', 'a', 'b'], /name one file/],
    [['explain', 'a'], /name a journal and a key/],
    [['explain', 'a', 'k', 'f', 'g'], /at most one field/],
    [['explain', 'a', '-15'], /there is no option -15; if it is a key or a file, put -- before it/],
    [['explain', 'a', 'k', '--all'], /explain has no option --all/],
    [['export'], /name a journal/],
    [['export', 'a', 'out.jsonl'], /to write a file, add > FILE/],
    [['failures', 'a', '--jsn'], /there is no option --jsn/],
    [['failures', 'a', '--key'], /--key.*missing/],
    [['failures', 'a', '--line', '0'], /--line should be a whole number from 1, and is 0/],
    [['failures', 'a', '--line', '1', '--key', 'k'], /only one of/],
    [['failures', 'a', '--html', 'absent/page.html'], /its folder does not exist/],
  ]) {
    const { status, stdout, stderr } = mnemonica(args);
    assert.deepEqual([status, stdout], [2, '']);
    assert.match(stderr, problem);
  }
});

it('has colour only where it is wanted', () => {
  const hasColour = (env) =>
    mnemonica(['failures', '-'], { input: one, env }).stdout.includes('\x1b[');
  const wishes = [{}, { FORCE_COLOR: '1' }, { FORCE_COLOR: '1', NO_COLOR: '1' }];
  assert.deepEqual(wishes.map(hasColour), [false, true, false]);
});

it('prints twenty groups and counts the others, unless --all is given', () => {
  const { stdout } = piped(manyCauses);
  assert.equal(stdout.match(/^1 at Priced/gm).length, 20);
  assert.match(stdout, /880 rows are in 880 more groups, which --all shows/);
  assert.equal(piped(manyCauses, '--all').stdout.match(/^1 at Priced/gm).length, 900);
});

it('ends quietly when its reader has gone', async (t) => {
  const child = spawn(process.execPath, [BIN, 'failures', fileOf(t, manyCauses), '--all']);
  child.stdout.once('data', () => child.stdout.destroy());
  const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, 'exit')]);
  assert.deepEqual([status, stderr], [0, '']);
});

it('says so when the disk is full', NEEDS_FULL_DEVICE, (t) => {
  const full = fs.openSync('/dev/full', 'w');
  t.after(() => fs.closeSync(full));
  const { status, stderr } = mnemonica(['failures', fileOf(t, one)], {
    stdio: ['ignore', full, 'pipe'],
  });
  assert.equal(status, 2);
  assert.match(stderr, /^mnemonica: .*ENOSPC/);
});

it('--line and --key find a row of JSON Lines', () => {
  const input = `\n${linesOf(times(3, (n) => failed('no', { n }, { key: `job-${n}` })))}`;
  for (const flags of [
    ['--line', '3'],
    ['--key', 'job-1'],
  ])
    assert.match(piped(input, ...flags).stdout, /^Line 3, key job-1 failed[^]*n {2}Row {2}1\n/);
  for (const line of ['1', '5']) {
    const { status, stderr } = piped(input, '--line', line);
    assert.equal(status, 1);
    assert.match(stderr, /has no snapshot that starts on line/);
  }
});

it("users' text stays text", (t) => {
  const snapshot = failed(HOSTILE, { [HOSTILE]: HOSTILE }, { step: HOSTILE, key: HOSTILE });
  Object.assign(snapshot.steps[1].error.value, { name: '\x1b', stack: HOSTILE, [HOSTILE]: 1 });
  snapshot.steps[0].type = HOSTILE;
  const file = fileOf(t, linesOf([snapshot]));
  const outputs = [[], ['--json'], ['--line', '1'], ['--line', '1', '--json'], ['--key', '\x1b']];
  for (const flags of outputs) {
    const { stdout, stderr } = failures(file, ...flags);
    assert.doesNotMatch((stdout + stderr).replaceAll('\n', ''), /[\p{Cc}\u202e]/u);
  }
  assert.ok(failures(file).stdout.includes(`\\u001b: ${HOSTILE_SHOWN}\n`));
  const [{ message, common }] = jsonOf(failures(file, '--json')).groups;
  assert.deepEqual([message, common[0].value], [HOSTILE, HOSTILE]);
});

it('shows progress on a long file: one line on a terminal, and a few in a log', (t) => {
  const file = fileOf(t, one.repeat(3000));
  const shown = (isTTY, msPerLook) => {
    let [written, now] = ['', 0];
    const stream = { isTTY, write: (more) => (written += more) };
    withProgress(
      (tell) => addon.summarizeFailures(file, false, tell),
      stream,
      () => (now += msPerLook),
    );
    return written;
  };
  const { TERM = '' } = process.env;
  process.env.TERM = 'xterm';
  t.after(() => (process.env.TERM = TERM));
  assert.equal(shown(true, 1), '');
  assert.match(shown(true, 100).replaceAll('\r\x1b[K', '|'), /^(\|Reading: [\d,]+ rows, \d+%)+\|$/);
  assert.match(shown(false, 1000), /^Reading: 1,280 rows, \d\d%\nReading: 2,560 rows, \d\d%\n$/);
});
