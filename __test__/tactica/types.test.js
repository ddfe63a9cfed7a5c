'use strict';

// Compiles generated types together with assertions of what exactly they must be.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const { COMPILERS, compile, root } = require('../support/consumer.js');
const { createProject, generate, install, read, tactica } = require('../support/tactica.js');

const EXACT = read(__dirname, '../types/cases/exact.ts');
const STRICTEST = {
  noEmit: true,
  noUnusedLocals: true,
  exactOptionalPropertyTypes: true,
  isolatedModules: true,
};

async function assertCompiles(folder, options, compilers = COMPILERS) {
  for (const compiler of compilers) {
    assert.equal(await compile(compiler, folder, { ...STRICTEST, ...options }), '', compiler);
  }
}

describe('generated types', { concurrency: 2 }, () => {
  it('are exact, under every compiler', async (t) => {
    const options = {
      strict: true,
      target: 'es2022',
      allowJs: true,
      module: 'node16',
      types: ['node'],
      typeRoots: [path.join(root, 'node_modules', '@types')],
      skipLibCheck: true,
    };
    const folder = createProject(t, {
      'package.json': '{ "type": "module" }',
      'tsconfig.json': JSON.stringify({ compilerOptions: options }),
      'src/exact.ts': EXACT,
    });
    fs.cpSync(path.join(__dirname, 'fixtures', 'typed'), folder, { recursive: true });
    install(folder, { typescript: 'typescript' });
    assert.deepEqual((await generate(folder)).diagnostics, []);
    assert.match(read(folder, '.tactica/types.ts'), /painted on the bow\. \*\/\n {2}name: string;/);
    // The sources import the output, which now exists: that must change nothing.
    assert.equal((await tactica(folder, '--check')).status, 0);
    await assertCompiles(folder, options);
  });

  it('are global with --module-augmentation', async (t) => {
    const folder = createProject(t, {
      'exact.ts': EXACT,
      'main.ts': `/// <reference types="./.tactica/index" />
        import { decorate, define, lookupTyped } from 'mnemonica';
        import { exact } from './exact';
        interface Money { cents: number }
        @decorate() class Cart { total?: Money; }
        @decorate(Cart) export class Paid { receipt = ''; }
        define('Comment', function (this: CommentInstance, cart: CartInstance) { this.cart = cart; });
        const paid = new (new Cart() as CartInstance).Paid();
        exact<PaidInstance>()(paid);
        exact<number | undefined>()(new (lookupTyped('Comment'))(paid).cart.total?.cents);`,
    });
    await tactica(folder, '-m');
    await assertCompiles(folder, { lib: ['es2022', 'dom'] });
  });

  it('import from every kind of file, and from namesakes', async (t) => {
    const source = (name) => `import { define } from 'mnemonica';
      export interface Data { ${name}: 1 }
      enum Mode { ${name} }
      export const mode = Mode.${name};
      define('${name}', function (this: { data: Data; mode: Mode }) {});`;
    const folder = createProject(t, {
      'tsconfig.json': '{ "compilerOptions": { "module": "node16" } }',
      'exact.ts': EXACT,
      'a.mts': source('A'),
      'b.cts': source('B'),
      "it's é/c.ts": source('C'),
      'main.ts': `import type { A, B, C } from './.tactica/types.js';
        import { exact } from './exact.js';
        import { mode } from "./it's é/c.js";
        export function check(a: A, b: B, c: C) {
          exact<1[]>()([a.data.A, b.data.B, c.data.C]);
          c.mode = mode;
        }`,
    });
    await generate(folder);
    await assertCompiles(folder, {});
  });

  it('hold any name as text', async (t) => {
    const names = [
      "A'; throw 1; '",
      'B*\\\n\u2028`${x}`',
      'C\0',
      'D\ud800',
      'D\udc00',
      '1',
      'Тип',
      'Promise',
      'A_B',
    ];
    const quoted = names.map((name) => JSON.stringify(name).replace('\u2028', '\\u2028'));
    const folder = createProject(t, {
      'exact.ts': EXACT,
      'main.ts': `import { define, lookupTyped } from 'mnemonica';
        import type { A_B } from './.tactica/types';
        import { exact } from './exact';
        define('A', async function () {}).define('B', function (this: { nested: 1 }) {});
        exact<1>()(({} as A_B).nested);
        ${quoted.map((name) => `define(${name}, function (this: { ${name}: ${name} }) {});`).join('\n')}
        ${quoted.map((name) => `exact<${name}>()(new (lookupTyped(${name}))()[${name}]);`).join('\n')}`,
    });
    assert.equal((await generate(folder)).paths.length, names.length + 2);
    await assertCompiles(folder, {}, ['typescript']);
  });

  it('compile when there are none', async (t) => {
    const folder = createProject(t, { 'main.ts': `export type * from './.tactica/index';` });
    assert.deepEqual(await generate(folder), { paths: [], diagnostics: [] });
    await assertCompiles(folder, {}, ['typescript']);
  });
});
