'use strict';

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const vm = require('node:vm');
const { errors, utils } = require('mnemonica');
const { pipeline } = require('mnemonica/pipeline');
const { historyOf, rejectionOf } = require('../support/pipeline.js');

const start = pipeline('Row');
const only = (fn, options) => start.step('Only', fn, options);
const fail = (error) => () => {
  throw error;
};

describe('a row', () => {
  const payments = pipeline('Payment')
    .step('Valid', (row) => ({ amount: Number(row.amount) }), { drop: ['card'] })
    .step('Checked', () => {})
    .step('Priced', async (row, { env }) => ({ euros: row.amount * env.rate }));
  const env = { rate: 2, secret: 'hunter2' };

  it('has what the steps returned, and leaves its input alone', async () => {
    const input = Object.freeze({ amount: '5', card: '4242' });
    assert.deepEqual({ ...(await payments.one(input, { env })) }, { amount: 5, euros: 10 });
  });

  it('is an ordinary instance, with nothing of env in its history', async () => {
    const row = await payments.one({ amount: '5', card: '4242' }, { env });
    assert.ok(row instanceof payments.types.lookup('Payment.Valid'));
    assert.deepEqual(utils.explain(row).amount, [
      { type: 'Payment.Valid', value: 5 },
      { type: 'Payment', value: '5' },
    ]);
    assert.match(utils.graph(row), /Checked/);
    const saved = utils.snapshot(row, { args: true });
    assert.doesNotMatch(JSON.stringify([saved, utils.lineage(row)]), /hunter2/);
    assert.deepEqual(utils.restore(saved, payments.types), row);
  });

  it('may have fields named like a step, a method or __proto__', async () => {
    const input = JSON.parse('{ "Only": 1, "constructor": 2, "__proto__": { "a": 3 } }');
    const row = await only(() => JSON.parse('{ "__proto__": { "b": 4 } }')).one(input);
    assert.equal(JSON.stringify(row), '{"Only":1,"constructor":2,"__proto__":{"b":4}}');
  });

  it('must be an object', async () => {
    for (const input of [null, 'text', [1], new Map()])
      await assert.rejects(only(assert.fail).one(input), /a row should be an object of fields/);
  });
});

describe('defining', () => {
  it('changes no earlier pipeline', async () => {
    const drop = ['a'];
    const base = start.step('Base', () => ({ a: 1, b: 2 }), { drop });
    drop.push('b');
    const [left, right] = [1, 2].map((side) => base.step('Side', () => ({ side })));
    const rows = await Promise.all([start, base, left, right].map((each) => each.one({})));
    assert.deepEqual(rows.map(utils.extract), [{}, { b: 2 }, { b: 2, side: 1 }, { b: 2, side: 2 }]);
  });

  const refusals = [
    [() => pipeline(), /name of a pipeline/],
    [() => pipeline('A', { omit: 'card' }), /omit should be an array/],
    [() => pipeline('A', { codecs: { Money: { is() {} } } }), /is, encode and decode/],
    [() => start.step('A.B', () => {}), /name of a step/],
    [() => start.step('(patch)', () => {}), /name of a step/],
    [() => start.step('parse', () => {}), /should start with a capital letter/],
    [() => start.step('A'), /A should be a function/],
    [() => only(() => {}).step('Only', () => {}), /already has a step Only/],
    [() => only(() => {}, { checkPoint: true }), /no option checkPoint, only drop, checkpoint/],
    [() => only(() => {}, { attempts: 0 }), /attempts should be a whole number above 0/],
    [() => only(() => {}, { timeout: 2 ** 31 }), /timeout should be milliseconds/],
  ];
  for (const [define, message] of refusals) {
    it(`refuses with ${message}`, () => {
      assert.throws(define, errors.WRONG_ARGUMENTS_USED);
      assert.throws(define, message);
    });
  }

  it('takes any other name for a step', async () => {
    const names = ['Read as CSV', 'Évalué', '検証', 'TypeName', 'Object', 'Row'];
    const named = names.reduce((sofar, name) => sofar.step(name, async () => ({ name })), start);
    assert.deepEqual(historyOf(await named.one({})), ['Row', ...names]);
  });
});

describe('what a step returns', () => {
  it('may be the row, a thenable, or a plain object of any realm', async () => {
    const steps = [
      (row) => Object.assign(row, { a: 1 }),
      // oxlint-disable-next-line no-thenable -- as a query builder gives
      () => ({ then: (resolve) => resolve({ a: 1 }) }),
      () => Object.assign(Object.create(null), { a: 1 }),
      () => vm.runInNewContext('({ a: 1 })'),
    ];
    for (const step of steps) assert.deepEqual({ ...(await only(step).one({})) }, { a: 1 });
  });

  it('is otherwise an error, and not tried again', async () => {
    for (const result of [[1], 1, 0, '', null, false, new Map(), new (class Entity {})()]) {
      for (const give of [() => result, async () => result]) {
        let calls = 0;
        const step = only(() => (calls++, give()), { attempts: 3 });
        await assert.rejects(step.one({}), /the step Only should return a plain object/);
        assert.equal(calls, 1);
      }
    }
  });

  it('is described in that error, even if its class has no name', async () => {
    const step = only(() => new (class {})());
    await assert.rejects(step.one({}), /and returned an instance of an unnamed class$/);
  });
});

describe('a failure', () => {
  it('is the error, with the fields and the history of its row', async () => {
    const error = new RangeError('no rate');
    const failure = await rejectionOf(only(fail(error)).one({ id: 7 }));
    assert.ok(failure instanceof RangeError && utils.isFailure(failure));
    assert.deepEqual([failure.message, failure.id, failure.originalError], ['no rate', 7, error]);
    assert.deepEqual(historyOf(failure), ['Row', 'Only']);
  });

  it("has its step's name in the stack", async () => {
    const inFrames = [(row) => row.missing.field, (row) => sleep(1).then(() => row.missing.field)];
    for (const step of inFrames)
      assert.match((await rejectionOf(only(step).one({}))).originalError.stack, /\n +at .*Only/);
    const fromCallback = () => new Promise((_, reject) => setTimeout(() => reject(new Error())));
    for (const step of [...inFrames, fromCallback, fail('text')])
      assert.match((await rejectionOf(only(step).one({}))).stack, /\n +at .*Only/);
  });

  it('of a pipeline inside a step is a failure of the outer row', async () => {
    const inner = pipeline('Line').step('Bad', fail(new Error('no stock')));
    const failure = await rejectionOf(only(() => inner.one({})).one({ id: 7 }));
    assert.deepEqual([failure.message, historyOf(failure)], ['no stock', ['Row', 'Only']]);
  });

  it('cannot be retried without its pipeline', async () => {
    const failure = await rejectionOf(only(fail(new Error())).one({}));
    assert.throws(() => utils.retry(failure), /use one, run or resume/);
  });
});

describe('hooks', () => {
  it('surround each attempt', async () => {
    const heard = [];
    const flaky = only(
      async (_, { attempt }) => {
        heard.push(`attempt ${attempt}`);
        if (attempt === 1) throw new Error('busy');
      },
      { attempts: 2 },
    );
    for (const phase of ['preCreation', 'postCreation', 'creationError'])
      flaky.types.registerHook(phase, ({ TypeName }) => void heard.push(`${phase} ${TypeName}`));
    await flaky.one({});
    assert.deepEqual(heard.slice(2), [
      'preCreation Only',
      'attempt 1',
      'creationError Only',
      'preCreation Only',
      'attempt 2',
      'postCreation Only',
    ]);
  });

  it('may run another pipeline', async () => {
    const [outer, inner] = [1, 2].map(() => only((_, { env }) => ({ env })));
    outer.types.registerHook('preCreation', () => void inner.one({}, { env: 'inner' }));
    assert.equal((await outer.one({}, { env: 'outer' })).env, 'outer');
  });

  it('cannot make a failure pass for a row', async () => {
    const failing = only(fail(new Error('no'))).step('Next', assert.fail);
    failing.types.registerHook('creationError', () => true);
    await assert.rejects(failing.one({}), { message: 'no' });
  });
});

describe('attempts', () => {
  it('each start from the row as it was', async () => {
    const flaky = only(
      (row, { attempt }) => {
        row.count++;
        if (attempt < 3) throw new Error('busy');
      },
      { attempts: 3 },
    ).step('Next', (_, { attempt }) => ({ attempt }));
    assert.deepEqual({ ...(await flaky.one({ count: 0 })) }, { count: 1, attempt: 1 });
  });

  it('end at their number, or when retryIf says no', async () => {
    const step = (_, { attempt }) => fail(new Error(`attempt ${attempt}`))();
    await assert.rejects(only(step, { attempts: 3 }).one({}), { message: 'attempt 3' });
    const retryIf = async (error) => error.message === 'attempt 1';
    await assert.rejects(only(step, { attempts: 9, retryIf }).one({}), { message: 'attempt 2' });
  });

  it('wait as backoff says, until an abort', async (t) => {
    const timers = t.mock.method(globalThis, 'setTimeout');
    const busy = fail(new Error('busy'));
    await assert.rejects(only(busy, { attempts: 3, backoff: (attempt) => attempt * 2 }).one({}));
    await assert.rejects(only(busy, { attempts: 2, backoff: 3 }).one({}));
    assert.deepEqual(
      timers.mock.calls.map((call) => call.arguments[1]),
      [2, 4, 3],
    );
    const controller = new AbortController();
    const waiting = only(busy, { attempts: 2, backoff: 1e9 }).one(
      {},
      { signal: controller.signal },
    );
    setImmediate(() => controller.abort());
    await assert.rejects(waiting, { message: 'busy' });
  });
});

describe('a timeout', () => {
  it('aborts the signal and fails the attempt, whatever that does later', async () => {
    const signals = [];
    const slow = only(
      async (row, { attempt, signal }) => {
        signals.push(signal);
        if (attempt === 2) return { attempt };
        await new Promise((resolve) => signal.addEventListener('abort', resolve));
        row.late = true;
        throw new Error('late');
      },
      { timeout: 5, attempts: 2 },
    );
    assert.deepEqual({ ...(await slow.one({})) }, { attempt: 2 });
    assert.deepEqual(
      signals.map(({ reason }) => reason?.name),
      ['TimeoutError', undefined],
    );
  });

  it('does not wait for a step that ignores the signal', async () => {
    await assert.rejects(only(() => new Promise(() => {}), { timeout: 5 }).one({}), {
      name: 'TimeoutError',
      message: 'Only took longer than 5 ms',
    });
  });
});

describe('one', () => {
  it('gives steps the key as text, or one that no other row has', async () => {
    const keyed = only((_, { key }) => ({ key }));
    assert.equal((await keyed.one({}, { key: 7 })).key, '7');
    assert.notEqual((await keyed.one({})).key, (await keyed.one({})).key);
  });

  it('starts no step after an abort', async () => {
    const controller = new AbortController();
    const aborting = only((_, { signal }) => {
      controller.abort(new Error('the client left'));
      return { heard: signal.aborted };
    }).step('Next', assert.fail);
    const failure = await rejectionOf(aborting.one({}, { signal: controller.signal }));
    assert.deepEqual([failure.message, failure.heard], ['the client left', true]);
  });
});
