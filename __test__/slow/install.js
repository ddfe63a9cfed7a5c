'use strict';

// Both ways of installing, from a folder outside the checkout. Run by `npm run test:install`.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { pathToFileURL } = require('node:url');
const manifest = require('../../package.json');
const { compile, createFolder, root, runNode, runProgram } = require('../support/consumer.js');
const { checkExample, quickStart } = require('../support/examples.js');

const ENTRIES = Object.keys(manifest.exports)
  .filter((entry) => manifest.exports[entry].types)
  .map((entry) => path.posix.join('mnemonica', entry));

const TYPED_PROJECT = {
  'package.json': '{ "private": true, "scripts": { "types": "tactica --output generated" } }',
  'model.ts': `import { define } from 'mnemonica';
    define('Lamp', function (this: { watts: number }) {}).define('Lit', function (this: { on: boolean }) {});`,
};

async function npm(cwd, args, env) {
  assert.ok(process.env.npm_execpath, 'Run this file through `npm run test:install`');
  const command = [process.env.npm_execpath, ...args];
  const options = { cwd, env: { ...process.env, ...env } };
  const { status, stdout, output } = await runProgram(process.execPath, command, options);
  assert.equal(status, 0, output);
  return stdout;
}

async function checkInstalled(t, folder) {
  await t.test('it brings no other package and no install script', () => {
    const lock = JSON.parse(fs.readFileSync(path.join(folder, 'package-lock.json'), 'utf8'));
    assert.deepEqual(Object.keys(lock.packages), ['', 'node_modules/mnemonica']);
    const { scripts } = require(path.join(folder, 'node_modules/mnemonica/package.json'));
    assert.deepEqual(
      Object.keys(scripts).filter((name) => /^(pre|post)?install$/.test(name)),
      [],
    );
  });

  await t.test('the Quick Start runs', () => checkExample(quickStart(), folder));

  await t.test('every entry point loads', async () => {
    const imports = ENTRIES.map((entry) => `import '${entry}';`).join('');
    const script = `${imports} import 'mnemonica/plugin';`;
    const { status, output } = await runNode(folder, ['--input-type=module', '--eval', script]);
    assert.equal(status, 0, output);
  });

  await t.test("tactica's output and every entry's declarations compile", async () => {
    const options = { noEmit: true, types: ['node'] };
    assert.equal(await compile('typescript', folder, options), '');
    await npm(folder, ['run', 'types']);
    const usage = `${ENTRIES.map((entry, n) => `import * as entry${n} from '${entry}';`).join('\n')}
      import { lookupTyped } from 'mnemonica';
      const watts: number = new new (lookupTyped('Lamp'))().Lit().watts;`;
    fs.writeFileSync(path.join(folder, 'usage.mts'), usage);
    assert.equal(await compile('typescript', folder, options), '');
  });
}

test('a tarball from `npm pack`', async (t) => {
  const folder = createFolder(t, TYPED_PROJECT);
  const packed = JSON.parse(await npm(root, ['pack', '--json', '--pack-destination', folder]));
  const [{ filename, files }] = Object.values(packed);
  const paths = files.map((file) => file.path);

  await t.test('it holds both binaries and nothing for development', () => {
    for (const addon of ['runtime', 'tactica']) {
      assert.ok(
        paths.some((file) => file.startsWith(`native/${addon}.`)),
        `no ${addon} binary`,
      );
    }
    const folders = new Set(
      paths.filter((file) => file.includes('/')).map((file) => file.split('/')[0]),
    );
    assert.deepEqual([...folders].sort(), ['bin', 'docs', 'entries', 'lib', 'native']);
  });

  await npm(folder, ['install', '--ignore-scripts', '--offline', '--no-audit', `./${filename}`]);
  await checkInstalled(t, folder);

  await t.test('the Quick Start runs without addons, on the WebAssembly core', () =>
    checkExample(quickStart(), folder, [process.execPath, '--no-addons']),
  );

  const forGlibc = paths.filter((file) => file.endsWith('-gnu.node'));
  await t.test(
    "its binaries need no newer glibc than Node's 2.28",
    { skip: forGlibc.length === 0 },
    () => {
      for (const file of forGlibc) {
        const binary = fs.readFileSync(path.join(folder, 'node_modules/mnemonica', file), 'latin1');
        const needed = Array.from(binary.matchAll(/GLIBC_2\.(\d+)/g), ([, minor]) => Number(minor));
        assert.ok(needed.length > 0 && Math.max(...needed) <= 28, `${file}: ${needed}`);
      }
    },
  );
});

test('the last commit, by git URL', async (t) => {
  const folder = createFolder(t, TYPED_PROJECT);
  await npm(folder, ['install', '--no-audit', `git+${pathToFileURL(root)}`], {
    // npm 12 refuses git URLs otherwise.
    npm_config_allow_git: 'root',
    // npm builds in a clone of its own, which would compile every dependency again.
    CARGO_TARGET_DIR: path.resolve(root, process.env.CARGO_TARGET_DIR || 'target'),
  });
  await checkInstalled(t, folder);
});
