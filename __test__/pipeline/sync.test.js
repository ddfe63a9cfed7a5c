'use strict';

// `version`, `rerun` and `onMissing`. `one-rule.test.js` tries them in random series.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { describe, it } = require('node:test');
const { pipeline } = require('mnemonica/pipeline');
const { failsUntilMended, rowsOf, summary, withJournal } = require('../support/pipeline.js');
const { countsOf, createShop, warningsOf } = require('../support/sync.js');

const rerun = 'changed';
const itemsOf = (...prices) => prices.map((price, id) => ({ id, price }));

/** The journal as a kill at this moment would leave it. */
function copyOf(t, options) {
  const { journal } = withJournal(t);
  for (const suffix of ['', '-wal']) fs.copyFileSync(options.journal + suffix, journal + suffix);
  return { ...options, journal };
}

describe('rerun', () => {
  it('is named by one warning, if changed rows are skipped without it', async (t) => {
    const warnings = warningsOf(t);
    const { steps } = createShop();
    const options = withJournal(t);
    await steps.run(itemsOf(1, 2, 3), options);
    await steps.run(itemsOf(1, 2, 3), options);
    assert.deepEqual(warnings, []);
    assert.deepEqual(await steps.run(itemsOf(1, 5, 6), options), countsOf(0, 3));
    assert.equal(warnings.length, 1);
    assert.match(warnings[0].message, /skipped 2 rows .* rerun: 'changed'/);
  });

  it('takes a row whose input has changed, whatever the order of its keys', async (t) => {
    const { steps, table } = createShop();
    const options = withJournal(t, { rerun });
    await steps.run(itemsOf(1, 2), options);
    const tonight = [
      { price: 1, id: 0 },
      { price: 9, id: 1 },
    ];
    assert.deepEqual(await steps.run(tonight, options), countsOf(1, 1));
    assert.deepEqual([...table.values()], [1, 9]);
  });

  it("takes every row once when a step's name or version changes, a child's too", async (t) => {
    const options = withJournal(t, { rerun });
    const define = (name, version, childVersion) =>
      pipeline('Row')
        .step(name, () => {}, { version })
        .each(
          'Parts',
          () => [{}],
          pipeline('Part').step('A', () => {}, { version: childVersion }),
          { into: 'parts' },
        );
    for (const steps of [define('A'), define('B'), define('B', 2), define('B', 2, 'x')]) {
      assert.deepEqual(await steps.run(rowsOf(1), options), summary(1));
      assert.deepEqual(await steps.run(rowsOf(1), options), summary(0, 0, 1));
    }
  });

  it('never compares an omitted value, and counts one that cannot be saved as changed', async (t) => {
    const warnings = warningsOf(t);
    class Money {}
    const steps = pipeline('Row', { omit: ['card'] });
    const options = withJournal(t, { rerun });
    const source = (card) => [{ id: 0, card }, ...[1, 2].map((id) => ({ id, price: new Money() }))];
    await steps.run(source('1111'), options);
    assert.deepEqual(await steps.run(source('2222'), options), summary(2, 0, 1));
    assert.equal(warnings.length, 1);
    assert.match(warnings[0].message, /cannot save price, .* codecs/);
  });

  it('takes a key from a journal of format 1, once', async (t) => {
    const options = withJournal(t, { rerun });
    fs.copyFileSync(require.resolve('./fixtures/format-1.db'), options.journal);
    assert.deepEqual(await pipeline('Payment').run([{ id: 1 }], options), summary(1));
    assert.deepEqual(await pipeline('Payment').run([{ id: 1 }], options), summary(0, 0, 1));
  });

  it('lets the newest input win over a failed one that has passed a checkpoint', async (t) => {
    const stored = [];
    const steps = pipeline('Row')
      .step('Stored', ({ n }) => void stored.push(n), { checkpoint: true })
      .step('Last', failsUntilMended)
      .step('Sent', ({ n }) => void stored.push(-n));
    const options = withJournal(t, { rerun });
    for (const n of [1, 2]) await steps.run([{ id: 0, n }], options);
    await steps.resume({ ...options, env: { isMended: true } });
    assert.deepEqual(stored, [1, 2, -2]);
  });

  const DESTINATIONS = {
    'a checkpoint': (write) => [pipeline('Row').step('Stored', write, { checkpoint: true })],
    onResult: (write) => [pipeline('Row'), { onResult: write }],
  };
  for (const [destination, define] of Object.entries(DESTINATIONS)) {
    for (const keep of [undefined, 'history']) {
      it(`brings 999 back to 0 after a kill in ${destination}, keep: ${keep}`, async (t) => {
        let value, killed;
        const [steps, more] = define(({ n }) => {
          value = n;
          if (n === 999) killed = copyOf(t, options);
        });
        const options = withJournal(t, { rerun, keep, ...more });
        for (const n of [0, 999]) await steps.run([{ id: 1, n }], options);
        await steps.run([{ id: 1, n: 0 }], killed);
        assert.equal(value, 0);
      });
    }
  }
});

describe('onMissing', () => {
  it('gets each key that is gone, and each that is filtered now, once', async (t) => {
    const { steps } = createShop();
    const heard = [];
    const options = withJournal(t, { rerun, onMissing: (key) => heard.push(key) });
    const [a, b, c] = itemsOf(1, 2, 3);
    const draft = { id: 'draft', isDraft: true };
    await steps.run([a, b, c, draft], options);
    for (let night = 0; night < 2; night++)
      await steps.run([a, { ...b, isDraft: true }, draft], options);
    assert.deepEqual(heard, ['1', '2']);
    assert.deepEqual(await steps.run([a, b, c, draft], options), countsOf(2, 2));
  });

  it('gets a key that passed before, and is filtered in resume', async (t) => {
    const steps = pipeline('Row')
      .step('Checked', failsUntilMended)
      .filter('Shown', (row) => !row.isHidden);
    const heard = [];
    const options = withJournal(t, { rerun, onMissing: (key) => heard.push(key) });
    const mended = { ...options, env: { isMended: true } };
    await steps.run(rowsOf(2), mended);
    await steps.run([{ id: 0, isHidden: true }, { id: 1 }], options);
    await steps.resume(mended);
    assert.deepEqual(heard, ['0']);
  });

  it('voids the results of the checkpoints before that filter', async (t) => {
    const table = new Set();
    const steps = pipeline('Row')
      .step('Stored', (_, { key }) => void table.add(key), { checkpoint: true, reads: ['id'] })
      .filter('Shown', (row) => row.isShown);
    const options = withJournal(t, {
      rerun,
      keep: 'history',
      onMissing: (key) => table.delete(key),
    });
    for (const isShown of [true, false, true]) {
      await steps.run([{ id: 1, isShown }], options);
      assert.equal(table.has('1'), isShown);
    }
  });

  it('is not called if too many keys are missing, or the source breaks', async (t) => {
    const { steps, table, onMissing } = createShop();
    const options = withJournal(t, { onMissing });
    await steps.run(itemsOf(1, 2, 3), options);
    const others = rowsOf(9, { price: 1 }).slice(2);
    await assert.rejects(
      steps.run(others, options),
      /lacks 2 of the journal's 3 keys.* maxMissing, 1/,
    );
    function* breaking() {
      yield* others;
      throw new Error('the connection was lost');
    }
    await assert.rejects(steps.run(breaking(), options), /connection/);
    assert.equal(table.size, 9);
    await steps.run([], { ...options, maxMissing: Infinity });
    assert.equal(table.size, 0);
  });

  it('gets a new key whose checkpoint a kill has cut short', async (t) => {
    let killed;
    const steps = pipeline('Row').step('Stored', () => void (killed = copyOf(t, options)), {
      checkpoint: true,
    });
    const heard = [];
    const options = withJournal(t, { onMissing: (key) => heard.push(key), maxMissing: 1 });
    await steps.run(rowsOf(1), options);
    await steps.run([], killed);
    assert.deepEqual(heard, ['0']);
  });

  it('leaves no key to be skipped if a kill falls inside it', async (t) => {
    const { steps } = createShop();
    let killed;
    const options = withJournal(t, { onMissing: () => (killed = copyOf(t, options)) });
    await steps.run(itemsOf(1, 2), options);
    await steps.run(itemsOf(1), options);
    assert.deepEqual(await steps.run(itemsOf(1, 2), killed), countsOf(1, 1));
  });
});

it('an option of a sync needs a journal', async () => {
  for (const options of [{ rerun }, { keep: 'history' }, { onMissing() {} }])
    await assert.rejects(pipeline('Row').run([], options), /needs the option journal/);
});
