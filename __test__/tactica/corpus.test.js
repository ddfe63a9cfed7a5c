'use strict';

// Handlers of the kinds that teams write, whose generated fields must be what the compiler says.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const { compile, root } = require('../support/consumer.js');
const { judge } = require('../support/oracle.js');
const {
  askableCompilers,
  createProject,
  generate,
  install,
  tactica,
} = require('../support/tactica.js');

const OPTIONS = {
  strict: true,
  allowJs: true,
  noEmit: true,
  target: 'es2022',
  module: 'node16',
  lib: ['es2022'],
  types: ['node'],
  typeRoots: [path.join(root, 'node_modules', '@types')],
  skipLibCheck: true,
};

function createCorpus(t, compiler) {
  const folder = createProject(t, {
    'package.json': '{ "type": "module" }',
    'tsconfig.json': JSON.stringify({ compilerOptions: OPTIONS }),
  });
  fs.cpSync(path.join(__dirname, 'fixtures', 'corpus'), folder, { recursive: true });
  install(folder, { zod: 'zod', rxjs: 'rxjs', ...(compiler && { typescript: compiler }) });
  return folder;
}

function verdictsIn(folder) {
  const sources = path.join(folder, 'src');
  return judge(
    folder,
    fs.readdirSync(sources).map((name) => path.join(sources, name)),
  );
}

async function assertOutputCompiles(folder) {
  fs.writeFileSync(path.join(folder, 'main.ts'), `export type * from './.tactica/index.js';`);
  const complaints = (await compile('typescript-7', folder, OPTIONS)).split('\n');
  // Within a handler `this` is still loosely typed, so callbacks there have untyped parameters.
  const others = complaints.filter((line) => line && !/^src.pipeline\.ts.*TS7006/.test(line));
  assert.deepEqual(others, []);
}

describe('the corpus', { concurrency: 2 }, () => {
  for (const compiler of askableCompilers()) {
    it(`is exact with ${compiler}, compiles, and stays as it is`, async (t) => {
      const folder = createCorpus(t, compiler);
      assert.deepEqual((await generate(folder)).diagnostics, []);
      const verdicts = verdictsIn(folder);
      const handlers = new Set(verdicts.map(({ handler }) => handler)).size;
      t.diagnostic(`${verdicts.length} fields of ${handlers} handlers`);
      assert.ok(handlers >= 150);
      assert.deepEqual(
        verdicts.filter(({ verdict }) => verdict !== 'exact'),
        [],
      );
      assert.equal((await tactica(folder, '--check')).status, 0);
      await assertOutputCompiles(folder);
    });
  }

  it('is exact or unknown without a compiler, and one line says so', async (t) => {
    const folder = createCorpus(t);
    const { diagnostics } = await generate(folder);
    assert.equal(diagnostics.length, 1);
    assert.match(
      diagnostics[0],
      /: \d+ fields are typed as unknown .* `npm install -D typescript`$/,
    );
    await assertOutputCompiles(folder);
    const verdicts = verdictsIn(folder);
    const inexact = verdicts.filter(({ verdict }) => verdict !== 'exact');
    t.diagnostic(`${verdicts.length - inexact.length} of ${verdicts.length} fields are exact`);
    // What an unknown object adds is read through an index signature.
    const isUnknown = ({ verdict, actual }) => verdict === 'missing' || actual === 'unknown';
    const others = inexact.filter((field) => !isUnknown(field));
    // A copy of a class, whose getter is unknown.
    assert.deepEqual(
      others.map(({ field, verdict }) => `${field} is ${verdict}`),
      ['counter is wider'],
    );
  });
});
