'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { describe, it } = require('node:test');
const { utils } = require('mnemonica');
const { bullmqProcessor, pipeline } = require('mnemonica/pipeline');
const support = require('../support/pipeline.js');
const { inFakeTime, sleep } = require('./support/clock.js');
const { jobOf } = require('./support/jobs.js');

const { failsUntilMended, historyOf, rejectionOf, resume, rowsOf, run, summary, withJournal } =
  support;
const env = { isMended: true };
const key = (row) => row.id;

/** A parent with the children that `fn` gives, or with three. */
function parentOf(child, options, fn = () => rowsOf(3), start = pipeline('Doc')) {
  return start.each('Parts', fn, child, { into: 'parts', ...options });
}

describe('`into`', () => {
  it("has the children's fields in order, without the filtered ones", () =>
    inFakeTime(async () => {
      const child = pipeline('Part')
        .step('Slow', ({ id }, context) =>
          sleep(9 - id).then(() => ({ n: id * context.env.factor })),
        )
        .filter('Kept', ({ id }) => id !== 1);
      const { counts, rows } = await run(parentOf(child), [{}], {
        env: { factor: 2 },
        concurrency: 3,
      });
      assert.deepEqual(rows[0].parts, [
        { id: 0, n: 0 },
        { id: 2, n: 4 },
      ]);
      assert.deepEqual([counts, historyOf(rows[0])], [summary(1), ['Doc', 'Parts']]);
      assert.equal(utils.explain(rows[0]).parts[0].type, 'Doc.Parts');
    }));

  const sources = {
    'no children': [() => [], []],
    'a promise': [async () => rowsOf(1), rowsOf(1)],
    'a generator': [
      function* () {
        yield* rowsOf(2);
      },
      rowsOf(2),
    ],
    'an async generator': [
      async function* () {
        yield* rowsOf(2);
      },
      rowsOf(2),
    ],
  };
  for (const [kind, [fn, expected]] of Object.entries(sources)) {
    it(`comes from ${kind}`, async () => {
      assert.deepEqual((await parentOf(pipeline('Part'), {}, fn).one({})).parts, expected);
    });
  }

  it('is not set if the function gives anything else', async () => {
    const one = (given) => parentOf(pipeline('Part'), {}, () => given).one({});
    await assert.rejects(one(undefined), /Parts should give its children, and gave undefined/);
    await assert.rejects(one('text'), /Parts should give its children, and gave a string/);
    await assert.rejects(one(['text']), /a child of Parts should be an object of fields/);
  });

  it('is not waited for beyond `timeout`, if a generator hangs', () =>
    inFakeTime(async () => {
      async function* hangs() {
        yield {};
        await new Promise(() => {});
      }
      const steps = parentOf(pipeline('Part'), { timeout: 50 }, hangs);
      await assert.rejects(steps.one({}), { name: 'TimeoutError' });
    }));
});

describe("a child's key", () => {
  const keyed = pipeline('Part').step('Keyed', (_, context) => ({ key: context.key }));
  const keysOf = async (steps) => (await steps.one({}, { key: 7 })).parts.map((part) => part.key);

  it("is its parent's, a slash, and its index or its `key`", async () => {
    assert.deepEqual(await keysOf(parentOf(keyed)), ['7/0', '7/1', '7/2']);
    const own = { key: ({ id }) => 'abc'[id] };
    assert.deepEqual(await keysOf(parentOf(keyed, own)), ['7/a', '7/b', '7/c']);
  });

  it("must be there, and differ from its siblings'", async () => {
    await assert.rejects(keysOf(parentOf(keyed, { key: () => 'a' })), /the same key, a/);
    await assert.rejects(keysOf(parentOf(keyed, { key: () => undefined })), /has no key/);
  });
});

it('children of different parents share batches, and a waiting parent holds no slot', async () => {
  const calls = [];
  const child = pipeline('Part').batch('Sent', (_, { keys }) => void calls.push(keys.join(' ')), {
    size: 4,
  });
  assert.deepEqual(await parentOf(child).run(rowsOf(3), { key }), summary(3));
  assert.deepEqual(calls, ['0/0 0/1 0/2 1/0', '1/1 1/2 2/0 2/1', '2/2']);
});

describe('when a child fails', () => {
  function createSteps() {
    const paid = [];
    const child = pipeline('Part')
      .step('Paid', (_, context) => ({ receipt: paid.push(context.key) }), { checkpoint: true })
      .step('Checked', failsUntilMended, { when: ({ id }) => id === 0 });
    return { paid, child };
  }

  it('its siblings are finished, and its failure is the cause of its parent', async () => {
    const { paid, child } = createSteps();
    const { cause, message } = await rejectionOf(parentOf(child).one({}, { key: 7 }));
    assert.deepEqual(paid, ['7/0', '7/1', '7/2']);
    assert.equal(message, '1 of 3 children of Parts failed; 7/0 at Checked: not yet');
    assert.ok(cause instanceof RangeError && utils.isFailure(cause));
    assert.deepEqual([cause.id, cause.receipt], [0, 1]);
  });

  it('`resume` repeats no checkpoint, even if the children would now come in another order', async (t) => {
    const { paid, child } = createSteps();
    const options = withJournal(t);
    assert.deepEqual(await parentOf(child).run(rowsOf(1), options), summary(0, 1));
    const reversed = parentOf(child, {}, () => rowsOf(3).reverse());
    const { counts, rows } = await resume(reversed, { ...options, env });
    assert.deepEqual([counts, paid.length], [summary(1), 3]);
    for (const { id, receipt } of rows[0].parts) assert.equal(receipt, id + 1);
  });

  it("nor does a job's next attempt", async () => {
    const { paid, child } = createSteps();
    const job = jobOf({});
    await assert.rejects(bullmqProcessor(parentOf(child))(job), /not yet/);
    const { parts } = await bullmqProcessor(parentOf(child), { env })(job);
    assert.deepEqual([parts.length, paid.length], [3, 3]);
  });

  it('`from` runs their checkpoints again', async (t) => {
    const { paid, child } = createSteps();
    const options = withJournal(t);
    await parentOf(child).run(rowsOf(1), options);
    assert.deepEqual(await parentOf(child).resume({ ...options, env, from: 'Parts' }), summary(1));
    assert.equal(paid.length, 6);
  });

  for (const checkpoint of [false, true]) {
    it(`a change inside its input is made once, with checkpoint: ${checkpoint}`, async (t) => {
      const child = pipeline('Part')
        .step('Tagged', ({ tags }) => void tags.push('x'), { checkpoint })
        .step('Checked', failsUntilMended, { when: ({ id }) => id === 1 });
      const steps = parentOf(child, {}, () => rowsOf(2).map((row) => ({ ...row, tags: [] })));
      const options = withJournal(t);
      await steps.run(rowsOf(1), options);
      const { rows } = await resume(steps, { ...options, env });
      assert.deepEqual(rows[0].parts, rowsOf(2, { tags: ['x'] }));
    });
  }
});

describe('what is saved of a child', () => {
  it('lacks what either pipeline omits', async (t) => {
    const child = pipeline('Part', { omit: ['pin', 'user.token'] })
      .step('Paid', () => {}, { checkpoint: true })
      .step('Quoted', (row, context) => {
        if (!context.env) throw new Error(`refused ${row.card} ${row.pin}`);
      });
    const parts = () => [
      { card: 'SECRET-1', pin: 'SECRET-2', user: { token: 'SECRET-3' }, note: 'kept' },
    ];
    const steps = parentOf(child, {}, parts, pipeline('Doc', { omit: ['card'] })).step(
      'Last',
      () => {
        throw new Error('after the children');
      },
    );
    // The row fails among its children, and then after them.
    for (const options of [withJournal(t), withJournal(t, { env })]) {
      assert.deepEqual(await steps.run(rowsOf(1), options), summary(0, 1));
      const file = fs.readFileSync(options.journal, 'latin1');
      assert.deepEqual([file.includes('kept'), file.includes('SECRET')], [true, false]);
    }
  });

  it('has the codecs of both', async (t) => {
    class Euros {
      n = 1;
    }
    class Miles {
      n = 2;
    }
    const codecOf = (Class) => ({
      is: (value) => value instanceof Class,
      encode: () => 0,
      decode: () => new Class(),
    });
    const child = pipeline('Part', { codecs: { unit: codecOf(Miles) } })
      .step('Paid', () => ({ price: new Euros(), way: new Miles() }), { checkpoint: true })
      .step('Checked', failsUntilMended);
    const start = pipeline('Doc', { codecs: { unit: codecOf(Euros) } });
    const steps = parentOf(child, {}, () => [{}], start);
    const options = withJournal(t);
    await steps.run(rowsOf(1), options);
    const { rows } = await resume(steps, { ...options, env });
    assert.deepEqual(rows[0].parts, [{ price: new Euros(), way: new Miles() }]);
  });

  it('grows in line with the number of children', async () => {
    const child = pipeline('Part').batch('Paid', () => {}, { size: 10, checkpoint: true });
    const bytesFor = async (count) => {
      const job = jobOf({});
      const steps = parentOf(child, {}, () => rowsOf(count)).step('Last', failsUntilMended);
      await assert.rejects(bullmqProcessor(steps)(job), /not yet/);
      return JSON.stringify(job.data).length / count;
    };
    assert.ok((await bytesFor(300)) < 1.1 * (await bytesFor(30)));
  });
});
