'use strict';

// A step gets the true value of each field or an error that names it, and never a wrong one.

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { utils } = require('mnemonica');
const { pipeline } = require('mnemonica/pipeline');
const support = require('../support/pipeline.js');
const { inFakeTime, sleep } = require('./support/clock.js');

const { failsUntilMended, rejectionOf, resume, rowsOf, run, summary, withJournal } = support;
const env = { isMended: true };

describe('an input that is an instance', () => {
  const reads = pipeline('Row').step('Read', (row) => ({ read: row.plan }));

  it("fails if it is an ORM's document, and names toObject()", async () => {
    class Document {
      _doc = { plan: 'pro' };
      get plan() {
        return this._doc.plan;
      }
      set plan(plan) {
        this._doc.plan = plan;
      }
      toObject() {
        return { ...this._doc };
      }
    }
    await assert.rejects(reads.one(new Document()), /toObject\(\)/);
  });

  it('fails where a step reads an inherited field', async () => {
    class Account {
      id = 1;
      get plan() {
        return 'pro';
      }
    }
    for (const input of [new Account(), Object.create({ plan: 'pro' })])
      await assert.rejects(reads.one(input), /plan.*toObject\(\)/);
    const other = pipeline('Row').step('Read', (row) => ({ read: row.id }));
    assert.equal((await other.one(new Account())).read, 1);
  });

  it('works if its fields are its own', async () => {
    class Account {
      plan = 'pro';
      toJSON() {}
    }
    assert.equal((await reads.one(new Account())).read, 'pro');
  });

  it('is judged alike as a child', async () => {
    const parts = () => [Object.create({ plan: 'pro' })];
    const steps = pipeline('Parent').each('Parts', parts, reads, { into: 'parts' });
    await assert.rejects(steps.one({}), /plan.*toObject\(\)/);
  });
});

describe('a value that was not saved', () => {
  class Money {
    cents = 5;
  }

  it('throws by name in a result, however much later', async (t) => {
    t.mock.method(process, 'emitWarning', () => {});
    const steps = pipeline('Row')
      .step('Priced', () => ({ price: new Money(), order: { total: new Money() } }))
      .step('Last', failsUntilMended);
    const options = withJournal(t);
    await steps.run(rowsOf(1), options);
    const { rows } = await resume(steps, { ...options, env });
    assert.throws(() => rows[0].price, /price/);
    assert.throws(() => rows[0].order.total, /total/);
    assert.throws(() => JSON.stringify(rows), /price|total/);
  });

  it('throws in a step that has outlived its timeout', (t) =>
    inFakeTime(async () => {
      const seen = [];
      const charge = async (row) => {
        await sleep(100);
        assert.throws(() => seen.push(row.card), /card/);
        seen.push('refused');
      };
      const steps = pipeline('Row', { omit: ['card'] })
        .step('First', failsUntilMended)
        .step('Charged', charge, { timeout: 10 });
      const options = withJournal(t);
      await steps.run(rowsOf(1, { card: '4242' }), options);
      await steps.resume({ ...options, env });
      await sleep(200);
      assert.deepEqual(seen, ['refused']);
    }));

  const readsCard = (row) => row.card;
  const caught = (row) => {
    try {
      return row.card;
    } catch {
      return true;
    }
  };
  const readers = {
    when: (start) => start.step('Read', () => {}, { when: caught }),
    filter: (start) => start.filter('Read', caught),
    weight: (start) => start.batch('Read', () => {}, { size: 9, weight: (row) => row.card.length }),
    each: (start) =>
      start.each('Read', (row) => [{ card: caught(row) }], pipeline('Part'), { into: 'parts' }),
    batch: (start) => start.batch('Read', (rows) => rows.forEach(readsCard), { size: 9 }),
  };
  for (const [reader, define] of Object.entries(readers)) {
    it(`fails its row alone when ${reader} reads it`, async (t) => {
      const steps = define(pipeline('Row', { omit: ['card'] }).step('First', failsUntilMended));
      const options = withJournal(t);
      await steps.run(rowsOf(3, { card: '42' }), options);
      const patch = ({ id }) => (id === 1 ? undefined : { card: '42' });
      const { counts, failures } = await resume(steps, { ...options, env, patch });
      assert.deepEqual([counts.passed, failures.length, failures[0].id], [2, 1, 1]);
      assert.match(failures[0].message, /card/);
    });
  }
});

describe('a change inside a value', () => {
  const toCents = (row, context) => {
    for (const line of row.lines) line.price *= 100;
    failsUntilMended(row, context);
  };
  const source = () => [{ id: 0, lines: [{ price: 2 }] }];

  it('is made once, since a journal has the input as it came', async (t) => {
    const steps = pipeline('Row').step('Cents', toCents);
    const options = withJournal(t);
    await steps.run(source(), options);
    assert.deepEqual(await steps.run(source(), { ...options, env }), summary(0, 0, 1));
    const { rows } = await resume(steps, { ...options, env });
    assert.deepEqual(rows[0].lines, [{ price: 200 }]);
  });

  it('is made once if a later step fails, with or without `from`', async (t) => {
    const steps = pipeline('Row')
      .step('Cents', (row) => toCents(row, { env }))
      .step('Last', failsUntilMended);
    for (const from of [undefined, 'Cents']) {
      const options = withJournal(t);
      await steps.run(source(), options);
      const { rows } = await resume(steps, { ...options, env, from });
      assert.deepEqual(rows[0].lines, [{ price: 200 }]);
    }
  });

  it('is made once over several attempts', async () => {
    const step = (row, { attempt }) => toCents(row, { env: { isMended: attempt === 3 } });
    const row = await pipeline('Row').step('Cents', step, { attempts: 3 }).one(source()[0]);
    assert.deepEqual(row.lines, [{ price: 200 }]);
  });
});

describe("a step's `row`", () => {
  it('is a copy that nothing else changes', async () => {
    const kept = [];
    const steps = pipeline('Row')
      .step('Parsed', (row) => (kept.push(row), { raw: row, amount: Number(row.amount) }))
      .step('Doubled', (row) => ({ amount: 2 * row.amount }), { drop: ['note'] });
    const input = { amount: '2', note: 'x' };
    const row = await steps.one(input);
    assert.deepEqual([row.raw, kept[0], row.amount], [input, input, 4]);
  });

  it('changes nothing once its step has ended', async () => {
    let kept;
    const steps = pipeline('Row')
      .step('Kept', (row) => (kept = row))
      .step('Later', () => void (kept.n = 2));
    assert.equal((await steps.one({ n: 1 })).n, 1);
  });

  it('is a plain object, which has nothing of the steps', async () => {
    const seen = [];
    const look = (row) =>
      void seen.push(
        Object.getPrototypeOf(row) === Object.prototype,
        row.Discount,
        Reflect.ownKeys(row),
      );
    await pipeline('Row')
      .step('Look', look)
      .step('Discount', () => {})
      .one({ id: 1 });
    assert.deepEqual(seen, [true, undefined, ['id']]);
  });

  it('still has a history for `utils`, also in a batch', async () => {
    const ask = (row) => ({
      first: utils.explain(row).n.at(-1).value,
      depth: utils.lineage(row).length,
      before: utils.parent(row).n,
      saved: utils.snapshot(row).steps.length,
    });
    const start = pipeline('Row').step('Set', () => ({ n: 2 }));
    for (const steps of [
      start.step('Asked', ask),
      start.batch('Asked', (rows) => rows.map(ask), { size: 1 }),
    ])
      assert.deepEqual(
        { ...(await steps.one({ n: 1 })) },
        { n: 2, first: 1, depth: 3, before: 2, saved: 3 },
      );
  });

  it('may have a field `constructor`', async (t) => {
    const steps = pipeline('Row')
      .step('Set', () => ({ n: 1 }))
      .step('Last', failsUntilMended);
    for (const constructor of [undefined, null, 'Ferrari']) {
      const options = withJournal(t);
      const { message } = await rejectionOf(steps.one({ constructor }));
      await run(steps, [{ id: 0, constructor }], options);
      const { rows } = await resume(steps, { ...options, env });
      assert.deepEqual([message, { ...rows[0] }], ['not yet', { id: 0, constructor, n: 1 }]);
    }
  });
});

describe('`where`, `patch` and `onFailure`', () => {
  const place = { code: 'DE', status: 'new', path: '/a' };

  it("have the row's field unless the error has its own, and the row itself", async (t) => {
    const steps = pipeline('Row').step('Sent', (_, context) => {
      if (!context.env) throw Object.assign(new Error('gone'), { status: 410 });
    });
    const seen = [];
    const note = ({ code, status, path }, { row }) => void seen.push([{ code, status, path }, row]);
    const options = withJournal(t);
    await steps.run(rowsOf(1, place), { ...options, onFailure: (_, { row }) => seen.push(row) });
    const where = (...both) => note(...both) ?? true;
    await steps.resume({ ...options, env, where, patch: (_, ...both) => note(...both) });
    const row = { id: 0, ...place };
    assert.deepEqual(seen, [row, ...Array(2).fill([{ ...place, status: 410 }, row])]);
  });

  it("can choose by the name of the user's error class", async (t) => {
    class Busy extends Error {}
    const steps = pipeline('Row').step('Sent', ({ id }, context) => {
      if (!context.env) throw id ? new Busy('later') : new Error('never');
    });
    const options = withJournal(t);
    await steps.run(rowsOf(2), options);
    const { rows } = await resume(steps, { ...options, env, where: ({ name }) => name === 'Busy' });
    assert.deepEqual(
      rows.map(({ id }) => id),
      [1],
    );
  });
});
