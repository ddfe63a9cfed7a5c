'use strict';

const assert = require('node:assert/strict');
const { AsyncLocalStorage } = require('node:async_hooks');
const { it } = require('node:test');
const { pipeline } = require('mnemonica/pipeline');
const { failsUntilMended, rowsOf } = require('../support/pipeline.js');

it('`around` wraps each call of every kind of step, and the step runs inside it', async () => {
  const span = new AsyncLocalStorage();
  const seen = [];
  const note = (result) => async () => {
    await Promise.resolve();
    const { pipeline: name, step, keys, attempt } = span.getStore();
    seen.push(`${name} ${step} ${keys} ${attempt}`);
    if (step === 'Tried' && attempt === 1) throw new Error('again');
    return result;
  };
  const steps = pipeline('Row', { around: (about, next) => span.run(about, next) })
    .batch('Sent', note(), { size: 2 })
    .filter('Kept', note(true), { when: ({ id }) => id === 0 })
    .each('Parts', note([{}]), pipeline('Part').step('Tried', note(), { attempts: 2 }), {
      into: 'parts',
      when: ({ id }) => id === 0,
    });
  await steps.run(rowsOf(2), { key: (row) => row.id });
  const ofParent = ['Row Sent 0,1 1', 'Row Kept 0 1', 'Row Parts 0 1'];
  assert.deepEqual(seen, [...ofParent, 'Part Tried 0/0 1', 'Part Tried 0/0 2']);
});

it("a child's own is inside its parent's", async () => {
  const seen = [];
  const named = (name) => ({ around: ({ step }, next) => (seen.push(`${name} ${step}`), next()) });
  const child = pipeline('Part', named('inner')).step('Set', () => {});
  await pipeline('Row', named('outer'))
    .each('Parts', () => [{}], child, { into: 'parts' })
    .one({});
  assert.deepEqual(seen, ['outer Parts', 'outer Set', 'inner Set']);
});

it("it cannot lose the step's result or its error, nor call it twice", async () => {
  let calls = 0;
  const around = async (_, next) =>
    void (await next()
      .catch(next)
      .catch(() => {}));
  const start = pipeline('Row', { around });
  assert.equal((await start.step('Set', () => ({ n: ++calls })).one({})).n, 1);
  await assert.rejects(start.step('Failed', failsUntilMended).one({}), RangeError);
});

it('a row fails if it throws, or does not call `next`', async () => {
  const one = (around) =>
    pipeline('Row', { around })
      .step('Set', () => {})
      .one({});
  await assert.rejects(
    one(() => {}),
    /around did not call next\(\) for the step Set/,
  );
  await assert.rejects(
    one(() => Promise.reject(new Error('no tracer'))),
    /no tracer/,
  );
});
