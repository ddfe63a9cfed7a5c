'use strict';

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { utils } = require('mnemonica');
const { pipeline } = require('mnemonica/pipeline');
const support = require('../support/pipeline.js');

const { failsUntilMended, historyOf, resume, rowsOf, summary, withJournal } = support;
const env = { isMended: true };

/** A pipeline of steps that note their names. `Name!` is a checkpoint, and `Last` may fail. */
function pipelineOf(names, calls = []) {
  return names.split(' ').reduce((sofar, marked) => {
    const name = marked.replace('!', '');
    const step = (row, context) => {
      calls.push(name);
      if (name === 'Last') failsUntilMended(row, context);
      return { [name.toLowerCase()]: true };
    };
    return sofar.step(name, step, { checkpoint: marked.endsWith('!') });
  }, pipeline('Row'));
}

/** The options for a journal in which these rows have failed. */
async function failedIn(t, steps, rows = rowsOf(1)) {
  const options = withJournal(t);
  assert.deepEqual(await steps.run(rows, options), summary(0, rows.length));
  return { ...options, env };
}

describe('resume', () => {
  it('goes on at the failed step, until that passes', async (t) => {
    const calls = [];
    const steps = pipelineOf('A Last B', calls);
    const options = await failedIn(t, steps);
    assert.deepEqual(await steps.resume({ ...options, env: {} }), summary(0, 1));
    const { rows } = await resume(steps, options);
    assert.deepEqual(calls, ['A', 'Last', 'Last', 'Last', 'B']);
    assert.deepEqual(rows, [await steps.one({ id: 0 }, { env })]);
    assert.deepEqual(await steps.resume(options), summary(0));
    assert.deepEqual(await steps.run(rowsOf(1), options), summary(0, 0, 1));
  });

  it('goes back to `from`, but skips no step for it', async (t) => {
    for (const [from, expected] of Object.entries({ B: 'B Last C', C: 'Last C' })) {
      const calls = [];
      const steps = pipelineOf('A B! Last C', calls);
      const options = await failedIn(t, steps);
      calls.length = 0;
      await steps.resume({ ...options, from });
      assert.equal(calls.join(' '), expected);
    }
  });

  it('takes the rows that `where` chooses', async (t) => {
    const steps = pipelineOf('A Last');
    const options = await failedIn(t, steps, rowsOf(3));
    const where = (failure, { key, step }) => {
      assert.ok(failure instanceof RangeError);
      assert.deepEqual([key, step], [String(failure.id), 'Last']);
      return failure.id === 1;
    };
    assert.deepEqual(await steps.resume({ ...options, where }), summary(1, 0, 2));
    assert.deepEqual(await steps.resume(options), summary(2));
  });

  it('refuses an unknown step, and a journal that is not there', async (t) => {
    const steps = pipelineOf('A Last');
    const options = withJournal(t);
    await assert.rejects(steps.resume({ ...options, from: 'B' }), /the steps of Row are A, Last/);
    await assert.rejects(steps.resume(options), { code: 'JOURNAL_MISSING' });
    await assert.rejects(steps.resume(), /resume needs the option journal/);
  });

  it('carries values by their codecs, and keeps a row whose codec is gone', async (t) => {
    class Money {
      cents = 5n;
    }
    const codec = {
      is: (value) => value instanceof Money,
      encode: () => 0,
      decode: () => new Money(),
    };
    const define = (codecs) => pipeline('Row', { codecs }).step('Last', failsUntilMended);
    const steps = define({ Money: codec });
    const options = await failedIn(t, steps, [{ id: 1, price: new Money() }, { id: 2 }]);
    const { counts, failures } = await resume(define({}), options);
    assert.deepEqual(counts, summary(1, 1));
    assert.match(failures[0].message, /journal\.db cannot be loaded: .*Money/);
    assert.deepEqual((await resume(steps, options)).rows[0].price, new Money());
  });
});

describe('patch', () => {
  const steps = pipeline('Row')
    .step('Parsed', (row) => ({ amount: Number(row.amount) }))
    .step('Checked', (row) => assert.ok(row.amount > 0, 'not a sum'))
    .step('Last', failsUntilMended);

  it('corrects a row, whose history keeps both values through another failure', async (t) => {
    const options = await failedIn(t, steps, [{ id: 1, amount: '-5' }]);
    const patch = async (row, failure) => {
      assert.equal(failure.message, 'not a sum');
      return { amount: -row.amount };
    };
    assert.deepEqual(await steps.resume({ ...options, patch, env: {} }), summary(0, 1));
    const { rows } = await resume(steps, { ...options, patch() {} });
    assert.deepEqual(utils.explain(rows[0]).amount, [
      { type: 'Row.(patch)', value: 5 },
      { type: 'Row.Parsed', value: -5 },
      { type: 'Row', value: '-5' },
    ]);
  });

  it('gets the row as it was before `from`', async (t) => {
    const options = await failedIn(t, steps, [{ id: 1, amount: '1,5' }]);
    const patch = ({ amount }) => ({ amount: amount.replace(',', '.') });
    const { rows } = await resume(steps, { ...options, from: 'Parsed', patch });
    assert.equal(rows[0].amount, 1.5);
    assert.deepEqual(historyOf(rows[0]), ['Row', '(patch)', 'Parsed', 'Checked', 'Last']);
  });

  it('that is faulty fails the row, which stays as it was', async (t) => {
    const options = await failedIn(t, steps, [{ id: 1, amount: '5' }]);
    const { failures } = await resume(steps, { ...options, patch: () => 5 });
    assert.match(failures[0].message, /\(patch\) should return a plain object/);
    const where = (failure) => failure.message === 'not yet';
    assert.deepEqual(await steps.resume({ ...options, where }), summary(1));
  });
});

describe('a value that was not saved', () => {
  const input = { id: 1, card: '4242-4242', user: { password: 'hunter22' }, notify() {} };
  const define = (read, options) =>
    pipeline('Row', { omit: ['card', 'user.password'] })
      .step('Last', failsUntilMended)
      .step('Between', () => ({ between: true }), { checkpoint: true, ...options })
      .step('Reading', read);

  const READERS = [
    ['card', (row) => ({ seen: row.card })],
    ['card', async (row) => ({ seen: (await Promise.resolve()) ?? row.card })],
    ['card|password', (row) => ({ seen: JSON.stringify(row).length })],
    ['password', (row) => ({ seen: row.user.password })],
    ['notify', (row) => ({ seen: typeof row.notify })],
  ];
  for (const [name, read] of READERS) {
    it(`fails by name until patch supplies it: ${read}`, async (t) => {
      const steps = define(read);
      const options = await failedIn(t, steps, [input]);
      for (const version of [steps, steps, steps.step('Added', () => {})]) {
        const { counts, failures } = await resume(version, options);
        assert.deepEqual(counts, summary(0, 1));
        assert.match(failures[0].message, new RegExp(name));
      }
      const { rows } = await resume(steps, { ...options, patch: () => input });
      assert.equal(rows[0].seen, (await steps.one(input, { env })).seen);
    });
  }

  it('stops no step that does not read it, or that comes after its drop', async (t) => {
    const steps = define((row) => ({ seen: row.card ?? 'none' }), { drop: ['card'] });
    const { rows } = await resume(steps, await failedIn(t, steps, [input]));
    assert.equal(rows[0].seen, 'none');
  });

  it('inside an object is supplied by an assignment', async (t) => {
    const steps = define((row) => ({ seen: row.user.password }));
    const options = await failedIn(t, steps, [input]);
    const patch = (row) => void (row.user.password = 'supplied');
    assert.equal((await resume(steps, { ...options, patch })).rows[0].seen, 'supplied');
  });

  it('fails the row if onResult reads it', async (t) => {
    const steps = define(() => {});
    const cards = [];
    const onResult = (row) => cards.push(row.card);
    const options = { ...(await failedIn(t, steps, [input])), onResult };
    const onFailure = ({ message }) => assert.match(message, /reads card/);
    assert.deepEqual(await steps.resume({ ...options, onFailure }), summary(0, 1));
    assert.deepEqual(await steps.resume({ ...options, patch: () => input }), summary(1));
    assert.deepEqual(cards, [input.card]);
  });

  it('is not worth another attempt', async (t) => {
    let calls = 0;
    const steps = define(() => {}).step('Again', (row) => ({ seen: ++calls + row.card }), {
      attempts: 3,
    });
    assert.deepEqual(await steps.resume(await failedIn(t, steps, [input])), summary(0, 1));
    assert.equal(calls, 1);
  });

  it('cannot be copied by patch', async (t) => {
    const steps = define((row) => ({ seen: row.copy }));
    const options = await failedIn(t, steps, [input]);
    const { counts } = await resume(steps, {
      ...options,
      patch: (row) => ({ copy: String(row.card) }),
    });
    assert.deepEqual(counts, summary(0, 1));
  });
});

describe('after the steps have changed', () => {
  const GOES_ON = [
    ['A B Last', 'A B Last New', 'Last New'],
    ['A B Last', 'A New B Last', 'New B Last'],
    ['A B Last', 'A Renamed Last', 'Renamed Last'],
    ['A B Last', 'B Last', 'B Last'],
    ['A B Last', 'A B', ''],
    ['A B Last', 'B A Last', 'B A Last'],
    ['A! B Last', 'A! New! Last', 'New Last'],
    ['A B! Last', 'A Last C', 'Last C'],
    ['A B! Last C!', 'A Last C!', 'Last C'],
  ];
  for (const [before, after, expected] of GOES_ON) {
    it(`${before} -> ${after} runs ${expected || 'nothing'}`, async (t) => {
      const options = await failedIn(t, pipelineOf(before));
      const calls = [];
      const steps = pipelineOf(after, calls);
      const { rows } = await resume(steps, { ...options, where: (failure) => failure.b });
      assert.equal(calls.join(' '), expected);
      assert.deepEqual(rows, [await steps.one({ id: 0 }, { env })]);
    });
  }

  const STAYS = [
    ['A B! Last', 'New A B! Last', 'B', /would run the checkpoint B again/],
    ['A B! Last', 'B! Last', 'B', /would run the checkpoint B again/],
    ['A B! Last', 'B Last', 'B', /would run the checkpoint B again/],
    ['A B Last', 'B! Last', 'B', /would run the checkpoint B again/],
    ['A B! Last', 'A Renamed! Last', 'Renamed', /checkpoint B, .* if Renamed is its new name/],
  ];
  for (const [before, after, from, reason] of STAYS) {
    it(`${before} -> ${after} needs from: '${from}'`, async (t) => {
      const options = await failedIn(t, pipelineOf(before));
      const calls = [];
      const steps = pipelineOf(after, calls);
      for (const tooLate of [undefined, undefined, 'Last']) {
        const { counts, failures } = await resume(steps, { ...options, from: tooLate });
        assert.deepEqual([counts, calls], [summary(0, 1), []]);
        assert.match(failures[0].message, reason);
      }
      assert.deepEqual(await steps.resume({ ...options, from }), summary(1));
    });
  }

  it('run does not repeat the checkpoint of an unfinished row either', async (t) => {
    const options = withJournal(t, { env });
    await assert.rejects(
      pipelineOf('A B!').run(rowsOf(1), { ...options, onResult: () => assert.fail() }),
    );
    const calls = [];
    assert.deepEqual(await pipelineOf('B!', calls).run(rowsOf(1), options), summary(0, 1));
    assert.deepEqual(await pipelineOf('A B! C', calls).run(rowsOf(1), options), summary(1));
    assert.deepEqual(calls, ['C']);
  });
});
