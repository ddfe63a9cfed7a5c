'use strict';

// Whether the report tells that the last run did not read its whole source.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { it } = require('node:test');
const { pipeline } = require('mnemonica/pipeline');
const { root, runNode } = require('../support/consumer.js');
const { failures, jsonOf } = require('../support/failures.js');
const { failsUntilMended, rejectionOf, rowsOf, withJournal } = require('../support/pipeline.js');

const steps = pipeline('Row').step('Only', failsUntilMended);
const env = { isMended: true };

const firstLineOf = ({ journal }) => failures(journal).stdout.split('\n')[0];

it('a source that throws, until a run has read it all', async (t) => {
  const options = withJournal(t, { env });
  function* broken() {
    yield* rowsOf(50);
    throw new Error('the connection was lost');
  }
  await rejectionOf(steps.run(broken(), options));
  await steps.resume(options);
  const page = `${options.journal}.html`;
  assert.equal(
    failures(options.journal, '--html', page).stdout,
    `Row: no row failed, 50 passed; the last run was cut short by an error

To read the rest of the source, run again with the same options:
  await pipeline.run(source, { env, key, journal: ${JSON.stringify(options.journal)} })

Wrote ${page}
`,
  );
  assert.match(fs.readFileSync(page, 'utf8'), /"warning":"the last run was cut short/);
  const report = () => jsonOf(failures(options.journal, '--json'));
  assert.deepEqual(report(), { total: 0, groups: [], complete: false });
  await steps.run(rowsOf(60), options);
  assert.deepEqual(report(), { total: 0, groups: [] });
});

it('maxFailures, whose failed rows still need resume', async (t) => {
  const options = withJournal(t, { maxFailures: 1 });
  await rejectionOf(steps.run(rowsOf(9), options));
  assert.match(
    failures(options.journal).stdout,
    /^Row: 2 rows failed; the last run was cut short by maxFailures\n[^]*run again[^]*pipeline\.resume/,
  );
});

it('a signal, but not one that stops a resume', async (t) => {
  const options = withJournal(t);
  function aborting() {
    const controller = new AbortController();
    return { ...options, env, signal: controller.signal, onResult: () => controller.abort() };
  }
  await steps.run(rowsOf(3), options);
  await rejectionOf(steps.resume(aborting()));
  assert.doesNotMatch(firstLineOf(options), /cut short/);
  await rejectionOf(steps.run(rowsOf(9), aborting()));
  assert.match(firstLineOf(options), /; the last run was cut short by its signal$/);
});

it('a kill, also while a resume is under way, but not while a run is', async (t) => {
  const options = withJournal(t);
  const script = `require('mnemonica/pipeline').pipeline('Row')
    .step('Saved', () => {}, { checkpoint: true })
    .step('Last', () => process.kill(process.pid, 'SIGKILL'))
    .run([{ id: 0 }], { journal: process.argv[1], key: (row) => row.id })`;
  await runNode(root, ['--eval', script, options.journal]);
  const lines = [firstLineOf(options)];
  const watched = pipeline('Row')
    .step('Saved', () => {}, { checkpoint: true })
    .step('Last', () => void lines.push(firstLineOf(options)));
  await watched.resume(options);
  await watched.run(rowsOf(2), options);
  const killed =
    'Row: no row failed, 1 unfinished; the last run was cut short by the end of its process';
  assert.deepEqual(lines, [
    killed,
    killed,
    'Row: no row failed, 1 passed, 1 unfinished; a run is under way',
  ]);
});
