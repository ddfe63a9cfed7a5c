'use strict';

// Each way of installing, from a folder outside the checkout. Run by `npm run test:install`.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { pathToFileURL } = require('node:url');
const manifest = require('../../package.json');
const { ensureInstalled } = require('../../scripts/lib/install.js');
const { platformOf } = require('../../scripts/lib/platforms.js');
const { hostTarget } = require('../../scripts/lib/toolchain.js');
const { checkBinary } = require('../../scripts/release/checks.js');
const { compile, createFolder, root, runNode, runProgram } = require('../support/consumer.js');
const { checkExample, quickStart } = require('../support/examples.js');
const { failed, linesOf } = require('../support/failures.js');

const ENTRIES = Object.keys(manifest.exports)
  .filter((entry) => manifest.exports[entry].types)
  .map((entry) => path.posix.join('mnemonica', entry));

/** Programs import these, so none may go when `exports` changes. */
const RELEASED = ['', '/module', '/moa', '/tactica', '/plugin', '/package.json'].map(
  (subpath) => `mnemonica${subpath}`,
);
const SPECIFIERS = [...new Set([...RELEASED, ...ENTRIES])];

const isOnGlibc = hostTarget().endsWith('-linux-gnu');

const OLD_JEST = path.join(__dirname, 'old-jest');

/** Uses a type of each entry, augments one, and makes the compiler name them in its declarations. */
const NODE10_USAGE = `${ENTRIES.map((entry, n) => `export * as entry${n} from '${entry}';`).join('\n')}
  import mnemonica, { define } from 'mnemonica/module';
  import { createContainer, resolve } from 'mnemonica/moa';
  import { MnemonicaAnalyzer } from 'mnemonica/tactica';
  declare module 'mnemonica/moa' {
    interface Types { mailer: { host: string } }
  }
  export const container = createContainer();
  export const result = new MnemonicaAnalyzer().analyzeSource('');
  // @ts-expect-error
  const host: number = resolve('mailer').host;
  // @ts-expect-error
  const watts: string = new (define('Bulb', function (this: { watts: number }) {}))().watts;
  // @ts-expect-error
  const text: string = mnemonica.define;`;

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

/** A project that has `files` and uses what is installed in `folder`, until the test `t` ends. */
function createSubproject(t, folder, files) {
  const project = path.join(folder, 'subproject');
  fs.cpSync(createFolder(t, files), project, { recursive: true });
  t.after(() => fs.rmSync(project, { recursive: true }));
  return project;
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

  await t.test('a pipeline keeps a journal', async (inner) => {
    const options = `{ journal: ${JSON.stringify(path.join(createFolder(inner), 'rows.db'))}, key: () => 1 }`;
    const script = `require('mnemonica/pipeline').pipeline('Row').run([{}], ${options})
      .then(({ passed }) => process.stdout.write(String(passed)))`;
    assert.equal((await runNode(folder, ['--eval', script])).output, '1');
  });

  await t.test('`npx mnemonica failures` reports, and writes its page', async (inner) => {
    const project = createFolder(inner, { 'failed.jsonl': linesOf([failed('no rate')]) });
    const [file, page] = ['failed.jsonl', 'page.html'].map((name) => path.join(project, name));
    const command = ['exec', '--no', '--', 'mnemonica', 'failures', file, '--html', page];
    assert.match(await npm(folder, command), /^1 at Priced {2}Error: no rate$/m);
    assert.match(fs.readFileSync(page, 'utf8'), /<title>1 row failed/);
  });

  await t.test('every entry point loads, by `require` and by `import`', async () => {
    const script = `for (const name of ${JSON.stringify(SPECIFIERS)}) {
      require(name);
      if (!name.endsWith('.json')) import(name);
    }`;
    const { status, output } = await runNode(folder, ['--eval', script]);
    assert.equal(status, 0, output);
  });

  await t.test('Jest 27, which ignores `exports`, loads the same', async (inner) => {
    ensureInstalled(OLD_JEST);
    const keysOnNode = await runNode(folder, [
      '--print',
      `JSON.stringify(${JSON.stringify(SPECIFIERS)}.map((name) => [name, Object.keys(require(name))]))`,
    ]);
    const project = createSubproject(inner, folder, {
      'package.json': '{ "jest": { "cacheDirectory": "<rootDir>/.cache", "watchman": false } }',
      'entries.spec.js': `test.each(${keysOnNode.stdout})(
        '%s', (name, keys) => expect(Object.keys(require(name))).toEqual(keys));`,
    });
    const jest = path.join(OLD_JEST, 'node_modules/jest/bin/jest.js');
    const { status, stdout, output } = await runNode(project, [jest, '--json']);
    assert.equal(status, 0, output);
    assert.equal(JSON.parse(stdout).numPassedTests, SPECIFIERS.length);
  });

  await t.test(
    '`moduleResolution: node10`, which ignores it too, finds their types',
    async (inner) => {
      const project = createSubproject(inner, folder, { 'usage.ts': NODE10_USAGE });
      const options = { module: 'commonjs', moduleResolution: 'node10', declaration: true };
      assert.equal(await compile('typescript', project, options), '');
      const declarations = fs.readFileSync(path.join(project, 'usage.d.ts'), 'utf8');
      assert.match(declarations, /container: import\("mnemonica\/moa"\)/);
      assert.match(declarations, /result: import\("mnemonica\/tactica"\)/);
    },
  );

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

  await t.test('it holds the binaries and nothing for development', () => {
    for (const addon of ['runtime', 'journal', 'tactica']) {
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

  await t.test('packing leaves no forwarding file in the checkout', () => {
    const scripts = fs.readdirSync(root).filter((name) => name.endsWith('.js'));
    assert.deepEqual(scripts.sort(), ['index.js', 'plugin.js']);
  });

  await npm(folder, ['install', '--ignore-scripts', '--offline', '--no-audit', `./${filename}`]);
  await checkInstalled(t, folder);

  await t.test('the Quick Start runs without addons, on the WebAssembly core', () =>
    checkExample(quickStart(), folder, [process.execPath, '--no-addons']),
  );

  await t.test("the manual's line installs @mnemonica/tactica, and that lasts", async (inner) => {
    const project = createFolder(inner, { ...TYPED_PROJECT, 'tsconfig.json': '{}' });
    const tarball = path.join(folder, filename);
    const quietly = (...args) => npm(project, [...args, '--offline', '--no-audit']);
    await quietly('install', tarball);
    const manual = fs.readFileSync(path.join(root, 'docs/tactica.md'), 'utf8');
    for (const command of manual.match(/^npm pack .*$/m)[0].split(' && ')) {
      await quietly(...command.split(' ').slice(1));
    }
    await quietly('install', tarball);
    await quietly('ci');
    const script = "require('@mnemonica/tactica').TypesWriter.name";
    assert.equal((await runNode(project, ['--print', script])).output, 'TypesWriter\n');
    assert.match(await npm(project, ['run', 'types']), /Generated 2 types/);
  });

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

test('the tarballs of `npm run release`', { skip: !isOnGlibc }, async (t) => {
  const folder = createFolder(t, { ...TYPED_PROJECT, 'tsconfig.json': '{}' });
  const delivered = createFolder(t);
  const platform = platformOf(hostTarget());
  const report = await npm(root, ['run', 'release', '--', '--into', delivered, platform]);
  assert.match(report, new RegExp(`has WebAssembly, and the addons for .*linux-${process.arch}`));
  const tarballs = fs.readdirSync(delivered).map((name) => path.join(delivered, name));
  assert.equal(tarballs.length, 2);
  await npm(folder, ['install', '--offline', '--no-audit', ...tarballs]);

  await t.test('apart from other binaries, it has the files that `npm pack` takes', async () => {
    const [{ files }] = Object.values(JSON.parse(await npm(root, ['pack', '--json', '--dry-run'])));
    const installed = path.join(folder, 'node_modules', 'mnemonica');
    const released = fs
      .readdirSync(installed, { recursive: true })
      .filter((file) => fs.statSync(path.join(installed, file)).isFile());
    const forHere = (paths) =>
      paths.filter((file) => !file.endsWith('.node') || file.includes(`.${platform}.`)).sort();
    assert.deepEqual(forHere(released), forHere(files.map((file) => file.path)));
  });

  await t.test('the Quick Start runs on both cores', async () => {
    await checkExample(quickStart(), folder);
    await checkExample(quickStart(), folder, [process.execPath, '--no-addons']);
  });

  await t.test('tactica runs, and has its usual name', async () => {
    const script = "require('@mnemonica/tactica').TypesWriter.name";
    assert.equal((await runNode(folder, ['--print', script])).output, 'TypesWriter\n');
    assert.match(await npm(folder, ['run', 'types']), /Generated 2 types/);
  });
});

test('a release refuses what a careless link gives', { skip: !isOnGlibc }, async (t) => {
  const folder = createFolder(t, {
    'addon.c': `int missing(void), getentropy(void *, unsigned long);
      int start(void *seed) { return missing() + getentropy(seed, 8); }`,
  });
  const flags = ['-shared', '-fPIC', 'addon.c', '-Wl,--no-as-needed', '-lresolv', '-o', 'a.node'];
  const { status, output } = await runProgram('cc', flags, { cwd: folder });
  assert.equal(status, 0, output);
  assert.deepEqual(checkBinary(path.join(folder, 'a.node'), hostTarget()), [
    'a.node does not export napi_register_module_v1.',
    'a.node exports 1 more, such as start.',
    'a.node needs libresolv.so.2, which a machine may not have.',
    'a.node needs glibc 2.25, and must run on 2.17.',
    'a.node imports what glibc does not have: missing.',
  ]);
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
