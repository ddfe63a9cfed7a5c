'use strict';

// Projects that load the output through `typeRoots`, and in no other way.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const { TypesWriter } = require('mnemonica/tactica');
const { root, runNode } = require('../support/consumer.js');
const { createProject, generate, install, read, tactica } = require('../support/tactica.js');

const MAIN = `import { decorate, define, lookupTyped } from 'mnemonica';
  const Loaf = define('Loaf', function (this: { grams: number }) {});
  Loaf.define('Sliced', function (this: { slices: number }) {});
  @decorate() class Oven { degrees = 220; }
  @decorate(Oven) class Steamed { water = true; }

  const sliced = new new Loaf().Sliced();
  const counts: number[] = [sliced.grams, sliced.slices];
  const degrees: number = new (new Oven() as OvenInstance).Steamed().degrees;
  // @ts-expect-error
  lookupTyped('Loaf.Slice');`;

const ROOTS = ['./node_modules/@types', './.tactica'];

function tsconfigWith(options, include = ['src']) {
  const usual = { strict: true, target: 'es2022', module: 'node16', lib: ['es2022'] };
  return JSON.stringify({
    compilerOptions: { ...usual, skipDefaultLibCheck: true, typeRoots: ROOTS, ...options },
    include,
  });
}

const projectWith = (t, options, include) =>
  createProject(t, { 'tsconfig.json': tsconfigWith(options, include), 'src/main.ts': MAIN });

async function assertCompiles(folder, compiler, ...flags) {
  const tsc = path.join(root, 'node_modules', compiler, 'bin', 'tsc');
  const { status, output } = await runNode(folder, [tsc, ...flags]);
  assert.equal(status, 0, output);
}

describe('the output as one of the typeRoots', { concurrency: 2 }, () => {
  for (const flags of [[], ['--module-augmentation']]) {
    it(`is loaded, and moves no emitted file: tactica ${flags}`, async (t) => {
      const folder = projectWith(t, { outDir: 'dist' });
      const { output, stdout } = await tactica(folder, ...flags);
      assert.equal(output, stdout);
      await assertCompiles(folder, 'typescript');
      assert.deepEqual(fs.readdirSync(path.join(folder, 'dist')), ['main.js']);
      assert.equal(read(folder, '.gitignore'), '.tactica/\n');
      assert.equal((await tactica(folder, '--check', ...flags)).status, 0);
    });
  }

  it('is loaded by its name in `types`, which later compilers need', async (t) => {
    const folder = projectWith(t, { types: ['tactica'], noEmit: true });
    install(folder, { typescript: 'typescript-7' });
    assert.deepEqual((await generate(folder)).diagnostics, []);
    await assertCompiles(folder, 'typescript-7');
  });

  it('is loaded from a folder within a root too', async (t) => {
    const folder = projectWith(t, { typeRoots: ['./typings'], types: ['*'], noEmit: true });
    await tactica(folder, '--output', 'typings/shapes');
    await assertCompiles(folder, 'typescript-7');
  });

  it('agrees with the files that the sources import', async (t) => {
    const typeRoots = [path.join(root, 'node_modules', '@types'), './.tactica'];
    const options = { typeRoots, types: ['node', 'tactica'], allowJs: true, skipLibCheck: true };
    const folder = createProject(t, {
      'package.json': '{ "type": "module" }',
      'tsconfig.json': tsconfigWith({ ...options, noEmit: true }, ['src', '.tactica/types.ts']),
      'src/exact.ts': read(__dirname, '../types/cases/exact.ts'),
    });
    fs.cpSync(path.join(__dirname, 'fixtures', 'typed'), folder, { recursive: true });
    install(folder, { typescript: 'typescript' });
    assert.deepEqual((await generate(folder)).diagnostics, []);
    await assertCompiles(folder, 'typescript-7');
  });

  it('is reported where the compiler will pass it over', async (t) => {
    const remedy = '"typeRoots" will not load the generated types; add "tactica" to "types"';
    async function noticesFor(compiler, options, include) {
      const folder = projectWith(t, options, include);
      install(folder, { typescript: compiler });
      return (await generate(folder)).diagnostics;
    }
    const { version } = require('typescript-6/package.json');
    assert.deepEqual(await noticesFor('typescript', {}), []);
    assert.deepEqual(await noticesFor('typescript', { types: ['node'] }), [
      `tsconfig.json: ${remedy}`,
    ]);
    assert.deepEqual(await noticesFor('typescript-6', {}), [
      `tsconfig.json: with TypeScript ${version}, ${remedy}`,
    ]);
    assert.deepEqual(await noticesFor('typescript-6', {}, ['src', '.tactica/*']), []);
  });

  it('leaves no folder behind when a writer cleans up', async (t) => {
    const folder = projectWith(t, {});
    await generate(folder);
    new TypesWriter(path.join(folder, '.tactica')).clean();
    assert.deepEqual(fs.readdirSync(path.join(folder, '.tactica')), []);
  });

  it('is not needed for the command to run', async (t) => {
    const folder = projectWith(t, { typeRoots: 'here', types: 1, plugins: [null, { name: 2 }] });
    assert.deepEqual((await generate(folder)).diagnostics, []);
    assert.ok(!fs.existsSync(path.join(folder, '.tactica/index.d.ts')));
  });
});
