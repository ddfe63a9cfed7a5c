'use strict';

// A user's own test of a pipeline, in a runner's sandbox and under its fake timers.

const assert = require('node:assert/strict');
const path = require('node:path');
const { it } = require('node:test');
const { createConsumer, root, runNode } = require('../../support/consumer.js');

const specFor = (runner) => `
  test('a pipeline', async () => {
    const steps = pipeline('Row')
      .step('Dated', async () => ({ at: new Date(5) }), { checkpoint: true })
      .step('Sent', (row, { env }) => ({ sent: env.send(row.at) }), { attempts: 2 });
    ${runner}.useFakeTimers();
    const options = { journal: 'rows.db', key: (row) => row.id };
    const onFailure = ${runner}.fn();
    await steps.run([{ id: 1 }], { ...options, env: {}, onFailure });
    expect(onFailure.mock.calls[0][0]).toBeInstanceOf(TypeError);

    const onResult = ${runner}.fn();
    const counts = await steps.resume({ ...options, env: { send: Number }, onResult });
    expect(counts).toStrictEqual({ passed: 1, failed: 0, skipped: 0 });
    expect(onResult.mock.calls[0][0]).toEqual({ id: 1, at: new Date(5), sent: 5 });
    await expect(pipeline('Other').resume(options)).rejects.toThrow('belongs to the pipeline Row');
  });

  const rowsOf = (count) => Array.from({ length: count }, (_, id) => ({ id }));
  const advance = (milliseconds) => ${runner}.advanceTimersByTimeAsync(milliseconds);

  test('children share batches, and no timer has to fire', async () => {
    ${runner}.useFakeTimers();
    const embed = ${runner}.fn(async (rows) => rows.map(({ id }) => ({ vector: [id] })));
    const chunks = pipeline('Chunk').batch('Embedded', embed, { size: 4, checkpoint: true });
    const documents = pipeline('Document').each('Chunks', () => rowsOf(3), chunks, { into: 'chunks' });
    const onResult = ${runner}.fn();
    await documents.run(rowsOf(2), { journal: 'documents.db', key: (row) => row.id, onResult });
    expect(embed.mock.calls.map(([rows]) => rows.length)).toEqual([4, 2]);
    const expected = [0, 1, 2].map((id) => ({ id, vector: [id] }));
    expect(onResult.mock.calls.map(([row]) => row.chunks)).toEqual([expected, expected]);
  });

  test('a batch waits for company by the fake clock', async () => {
    ${runner}.useFakeTimers();
    let isSilent = false;
    async function* source() {
      yield* rowsOf(2);
      isSilent = true;
      await new Promise((resolve) => setTimeout(resolve, 60_000));
    }
    const store = ${runner}.fn();
    const running = pipeline('Row').batch('Stored', store, { size: 10, wait: 30_000 }).run(source());
    while (!isSilent) await advance(0);
    await advance(29_999);
    expect(store).toHaveBeenCalledTimes(0);
    await advance(1);
    expect(store.mock.calls.map(([rows]) => rows)).toEqual([rowsOf(2)]);
    await advance(30_000);
    expect((await running).passed).toBe(2);
  });

  test('a limit keeps its rate and its pause by the fake clock', async () => {
    ${runner}.useFakeTimers();
    const start = Date.now();
    const api = limit({ rate: 2, per: 60_000, pauseIf: (error) => error.status === 429 });
    const minutes = [];
    function send() {
      if (minutes.push(Math.floor((Date.now() - start) / 60_000)) === 3)
        throw Object.assign(new Error('busy'), { status: 429, headers: { 'retry-after': '300' } });
    }
    const running = pipeline('Row').step('Sent', send, { limit: api }).run(rowsOf(5));
    while (minutes.length < 6) await advance(2000);
    expect(await running).toStrictEqual({ passed: 5, failed: 0, skipped: 0 });
    expect(minutes).toEqual([0, 0, 1, 6, 6, 7]);
  });`;

const RUNNERS = {
  Jest: [
    ['jest/bin/jest.js', '--no-watchman', '--no-cache', '--transform={}'],
    { 'a.test.js': `const { limit, pipeline } = require('mnemonica/pipeline');${specFor('jest')}` },
  ],
  Vitest: [
    ['vitest/vitest.mjs', 'run', '--globals'],
    {
      'a.test.mjs': `import { limit, pipeline } from 'mnemonica/pipeline';${specFor('vi')}`,
      // A linked package would be taken for the project's own source.
      'vitest.config.mjs': `export default { test: { server: { deps: { external: [/entries/] } } } };`,
    },
  ],
};

for (const [name, [[script, ...args], files]] of Object.entries(RUNNERS)) {
  it(`run, resume, batches, children and limits work in ${name}`, async (t) => {
    const folder = createConsumer(t, { 'package.json': '{}', ...files });
    const command = [path.join(root, 'node_modules', script), ...args];
    const { status, output } = await runNode(folder, command);
    assert.equal(status, 0, output);
  });
}
