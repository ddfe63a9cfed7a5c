'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const Moa = require('mnemonica/moa');
const { COMPILERS, compile, createConsumer, root, runNode } = require('../support/consumer.js');

async function outputOf(fixture, ...flags) {
  const script = path.join(__dirname, 'fixtures', fixture);
  const { status, stdout, output } = await runNode(root, [...flags, script]);
  assert.equal(status, 0, output);
  return JSON.parse(stdout);
}

describe('mnemonica/moa', () => {
  it('gives the same functions to require, named imports and the default import', async () => {
    const imported = await import('mnemonica/moa');
    assert.equal(imported.default, Moa);
    for (const name of Object.keys(Moa)) assert.equal(imported[name], Moa[name], name);
    assert.deepEqual(Object.keys(Moa.createContainer()), Object.keys(Moa));
  });

  it('keeps containers apart', () => {
    const containers = [Moa, Moa.createContainer(), Moa.createContainer()];
    containers.forEach(({ define }, id) => {
      define('pool', { id, $di: { $current: { lifestyle: 'singleton' } } });
    });
    containers[1].mixin('logs', function () {});
    containers[2].clear();
    assert.deepEqual([Moa.resolve('pool').id, containers[1].resolve('pool').id], [0, 1]);
    assert.deepEqual(Moa.getRegistry(), { type: ['pool'], mixin: [] });
  });

  it('frees a dropped container, although one of its instances lives on', async () => {
    const counts = await outputOf('dropped.js', '--expose-gc');
    assert.deepEqual(counts, { whileHeld: 101, afterwards: 1, survivor: 'pool' });
  });

  it('gives each worker a registry of its own, and frees it when the worker ends', async () => {
    const seen = await outputOf('workers.js');
    assert.deepEqual(seen, { workers: [['w0'], ['w1'], ['w2']], main: ['main'], registries: 1 });
  });

  it('generates code for a hot plan, and none of the user’s text is in it', async () => {
    const { sources, result } = await outputOf('hot.js');
    assert.deepEqual([sources.length, result], [1, 'secretValue']);
    assert.doesNotMatch(sources[0], /secret/);
  });

  it('works where generating code is forbidden', async () => {
    const { sources, result } = await outputOf('hot.js', '--disallow-code-generation-from-strings');
    assert.deepEqual([sources.length, result], [1, 'secretValue']);
  });
});

describe('the declarations', () => {
  const read = (file) => fs.readFileSync(path.join(__dirname, file), 'utf8');
  const options = {
    declaration: true,
    emitDeclarationOnly: true,
    exactOptionalPropertyTypes: true,
  };

  for (const compiler of COMPILERS) {
    it(`give exact types under ${compiler}`, async (t) => {
      const files = {};
      for (const [type, file] of [
        ['commonjs', 'define.ts'],
        ['module', 'resolve.ts'],
      ]) {
        files[`${type}/package.json`] = JSON.stringify({ type });
        files[`${type}/exact.ts`] = read('../types/cases/exact.ts');
        files[`${type}/${file}`] = read(`types/${file}`);
      }
      assert.equal(await compile(compiler, createConsumer(t, files), options), '');
    });
  }
});
