'use strict';

// Any series of changed sources, raised versions, failures and kills leaves the destination as one
// fresh run would. `../slow/kills.js` has the same with real kills. For more cases:
// FUZZ_SEED=7 FUZZ_RUNS=2000 node scripts/test.js one-rule

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { it } = require('node:test');
const fc = require('fast-check');
const { pipeline } = require('mnemonica/pipeline');
const { createFolder } = require('../support/consumer.js');
const { withJournal } = require('../support/pipeline.js');
const { CALM, THERE_AND_BACK, freshDestinationOf, series, unfold } = require('./model/nights.js');
const { fuzzing, stepsIn } = require('./model/programs.js');
const { Sync, rootOf } = require('./model/sync.js');
const { inFakeTime } = require('./support/clock.js');

/** The same night without faults or a kill, and with a `resume` after its run. */
const calm = (night) => ({ ...night, ...CALM });

function check(t, runs, keepsHistory, play) {
  const journal = path.join(createFolder(t), 'journal.db');
  const property = fc.asyncProperty(series, (given) =>
    inFakeTime(() => play(new Sync(journal, { ...given, keepsHistory }), unfold(given))),
  );
  return fc.assert(property, {
    ...fuzzing(runs),
    examples: THERE_AND_BACK.map((given) => [given]),
  });
}

for (const keepsHistory of [false, true]) {
  const title = `${keepsHistory ? 'with' : 'without'} kept history`;

  it(`the destination ends as after one fresh run, with no needless call, ${title}`, (t) =>
    check(t, 25, keepsHistory, async (sync, nights) => {
      for (const night of nights) {
        const [, resumed] = (await sync.play(night)) ?? [];
        if (resumed?.failed === 0) assert.deepEqual(sync.destination, freshDestinationOf(night));
      }
      const last = calm(nights.at(-1));
      const [, { failed, skipped }] = await sync.play(last);
      assert.deepEqual({ failed, skipped }, { failed: 0, skipped: 0 });
      assert.deepEqual(sync.destination, freshDestinationOf(last));
      assert.deepEqual(sync.needless, []);
      const [again] = await sync.play({ ...last, isResumed: false });
      assert.equal(again.skipped, last.source.length);
    }));
}

/** A table, a checkpoint that stores in it, and the options of its sync. */
function createTable(t) {
  const table = new Set();
  const store = (_, { key }) => void table.add(key);
  const options = withJournal(t, { rerun: 'changed', onMissing: (key) => table.delete(key) });
  return { table, store, options };
}

it('a stored row that fails, and that `resume` then filters, is removed', async (t) => {
  const { table, store, options } = createTable(t);
  const steps = pipeline('Row')
    .filter('Public', (row, { env }) => !row.isDraft || env.showsDrafts)
    .step('Stored', store, { checkpoint: true });
  for (const isDraft of [false, true]) await steps.run([{ id: 1, isDraft }], options);
  assert.deepEqual([...table], ['1']);
  await steps.resume({ ...options, env: { showsDrafts: false } });
  assert.deepEqual([...table], []);
});

it('a row that was removed is stored again, even by a checkpoint before its filter', async (t) => {
  const { table, store, options } = createTable(t);
  const steps = pipeline('Row')
    .step('Stored', store, { checkpoint: true, reads: ['id'] })
    .filter('Public', (row) => !row.isDraft);
  for (const isDraft of [false, true, false]) {
    await steps.run([{ id: 1, isDraft }], { ...options, keep: 'history' });
    assert.equal(table.has('1'), !isDraft);
  }
});

/** Whether a call has to wait for an earlier one: of its own row, an ancestor, or their children. */
function follows(call, earlier) {
  const placeOf = ({ step, key }) => ({
    steps: step.name === 'Stored' ? [Infinity] : step.name.slice(1).split('c').map(Number),
    keys: key.replaceAll('b/c', 'b').split('/'),
  });
  const [own, other] = [placeOf(call), placeOf(earlier)];
  const depth = own.steps.findIndex((index, level) => index !== other.steps[level]);
  const isRelated = own.keys.slice(0, depth + 1).every((key, level) => key === other.keys[level]);
  return depth >= 0 && isRelated && other.steps[depth] < own.steps[depth];
}

it('`diff` writes nothing, calls no checkpoint, and foretells what the run then does', (t) => {
  return check(t, 20, true, async (sync, nights) => {
    const before = calm(nights[0]);
    await sync.play(nights.at(-1));
    await sync.play(before);
    const after = {
      ...before,
      program: (nights.findLast(({ releases }) => releases?.length) ?? before).program,
    };
    const [file, stored] = [fs.readFileSync(sync.journal), { ...sync.destination }];
    sync.calls = [];
    const diff = await sync.diff(after);
    assert.deepEqual(sync.calls, []);
    assert.ok(file.equals(fs.readFileSync(sync.journal)));

    await sync.play(after);
    // `diff` stops a row at the first checkpoint that would be called.
    const first = sync.calls.filter((call) => !sync.calls.some((other) => follows(call, other)));
    const checkpoints = stepsIn(after.program).filter(({ checkpoint }) => checkpoint);
    const countOf = (name) => first.filter(({ step }) => step.name === name).length;
    assert.deepEqual(
      diff.calls,
      Object.fromEntries(checkpoints.map(({ name }) => [name, countOf(name)])),
    );

    const keys = after.source.map(({ id }) => `${id}`);
    const isTouched = (key) =>
      stored[key] !== sync.destination[key] || first.some((call) => rootOf(call.key) === key);
    // A row that stays filtered may still have other fields by then.
    const mayDiffer = keys.filter((key) => isTouched(key) || !stored[key]);
    assert.deepEqual([diff.total, diff.same + diff.changed], [keys.length, keys.length]);
    assert.ok(
      diff.changed >= keys.filter(isTouched).length && diff.changed <= mayDiffer.length,
      `${diff}`,
    );
  });
});
