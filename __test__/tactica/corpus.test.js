'use strict';

// Handlers of the kinds that teams write, whose generated fields must be what the compiler says.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const fc = require('fast-check');
const { COMPILERS, compile, root } = require('../support/consumer.js');
const { BODY } = require('../support/control-flow.js');
const { judge } = require('../support/oracle.js');
const { createProject, generate, install, tactica, whenAskable } = require('../support/tactica.js');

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

async function complaintsIn(folder) {
  fs.writeFileSync(path.join(folder, 'main.ts'), `export type * from './.tactica/index.js';`);
  return (await compile('typescript-7', folder, OPTIONS)).split('\n').filter(Boolean);
}

describe('the corpus', { concurrency: 2 }, () => {
  for (const compiler of COMPILERS) {
    it(
      `is exact with ${compiler}, compiles, and stays as it is`,
      whenAskable(compiler),
      async (t) => {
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
        assert.deepEqual(await complaintsIn(folder), []);
      },
    );
  }

  it('has the optional fields that the compiler finds, in random control flow', async (t) => {
    const handlers = fc.sample(BODY, { seed: 1, numRuns: 600 }).map(
      (body, n) => `define('Random${n}', function (go: () => boolean, key: number, keys: number[]) {
        ${body} if (go()) this.c = 1;
      });`,
    );
    const folder = createProject(t, {
      'package.json': '{ "type": "module" }',
      'tsconfig.json': JSON.stringify({ compilerOptions: OPTIONS }),
      'src/random.ts': `import { define } from 'mnemonica';\n${handlers.join('\n')}`,
    });
    assert.deepEqual((await generate(folder)).diagnostics, []);
    const verdicts = verdictsIn(folder).filter(({ expected }) => expected !== 'any');
    const required = verdicts.filter(({ expected }) => expected === 'number');
    t.diagnostic(`${required.length} of ${verdicts.length} fields are required`);
    assert.ok(required.length > 100);
    assert.deepEqual(
      verdicts.filter(({ verdict }) => verdict !== 'exact'),
      [],
    );
  });

  it('is exact or unknown without a compiler, and one line says so', async (t) => {
    const folder = createCorpus(t);
    const { diagnostics } = await generate(folder);
    assert.equal(diagnostics.length, 1);
    assert.match(
      diagnostics[0],
      /: \d+ fields are typed as unknown .* `npm install -D typescript`$/,
    );
    // A handler cannot use a parent's field that has stayed `unknown`.
    const isOfUnknown = (line) => /^src.pipeline\.ts.*TS(2571|7006)/.test(line);
    assert.deepEqual(
      (await complaintsIn(folder)).filter((line) => !isOfUnknown(line)),
      [],
    );
    const verdicts = verdictsIn(folder);
    const inexact = verdicts.filter(({ verdict }) => verdict !== 'exact');
    t.diagnostic(`${verdicts.length - inexact.length} of ${verdicts.length} fields are exact`);
    // What an unknown object adds is read through an index signature.
    const isUnknown = ({ verdict, actual }) => verdict === 'missing' || actual === 'unknown';
    const others = inexact.filter((field) => !isUnknown(field));
    // Only the compiler can tell that a `switch` is exhaustive, or that a call never returns.
    const isOptional = ({ actual, expected }) => actual === `${expected} | undefined`;
    assert.deepEqual(
      others.filter(isOptional).map(({ handler }) => handler),
      ['Exhaustive', 'NeverDefault', 'Exiting', 'Wired', 'JsExhaustive'],
    );
    // A copy of a class, whose getter is unknown.
    assert.deepEqual(
      others
        .filter((field) => !isOptional(field))
        .map(({ field, verdict }) => `${field} is ${verdict}`),
      ['counter is wider'],
    );
  });
});
