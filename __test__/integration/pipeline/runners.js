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
  });`;

const RUNNERS = {
  Jest: [
    ['jest/bin/jest.js', '--no-watchman', '--no-cache', '--transform={}'],
    { 'a.test.js': `const { pipeline } = require('mnemonica/pipeline');${specFor('jest')}` },
  ],
  Vitest: [
    ['vitest/vitest.mjs', 'run', '--globals'],
    {
      'a.test.mjs': `import { pipeline } from 'mnemonica/pipeline';${specFor('vi')}`,
      // A linked package would be taken for the project's own source.
      'vitest.config.mjs': `export default { test: { server: { deps: { external: [/entries/] } } } };`,
    },
  ],
};

for (const [name, [[script, ...args], files]] of Object.entries(RUNNERS)) {
  it(`run and resume work in ${name}`, async (t) => {
    const folder = createConsumer(t, { 'package.json': '{}', ...files });
    const command = [path.join(root, 'node_modules', script), ...args];
    const { status, output } = await runNode(folder, command);
    assert.equal(status, 0, output);
  });
}
