'use strict';

const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const { createFolder, root, runNode } = require('../support/consumer.js');
const support = require('../support/tactica.js');

const { COMMAND, createProject, defining, eventually, read, registeredPaths, tactica } = support;

const SHOP = {
  'shop.ts': `${defining('Shop')} Shop.define('Till').define('Drawer'); Shop.define('Shelf');
    define('Van').define('Shelf');`,
};
const REPORTS = ['collections.json', 'definitions.json', 'hierarchy.json'];
const OUTPUT = [...REPORTS, 'index.ts', 'registry.ts', 'types.ts'];
const list = (folder, inside = '.tactica') => fs.readdirSync(path.join(folder, inside)).sort();
const write = (folder, file, text) => {
  fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
  fs.writeFileSync(path.join(folder, file), text);
};

describe('the command', { concurrency: 2 }, () => {
  it('writes its files and prints the tree', async (t) => {
    const folder = createProject(t, SHOP);
    const { status, output } = await tactica(folder);
    assert.equal(status, 0);
    assert.deepEqual(list(folder), OUTPUT);
    assert.deepEqual(output.split('\n'), [
      'Type Hierarchy (Trie):',
      '└── ShopInstance',
      '    ├── Shop_ShelfInstance',
      '    └── TillInstance',
      '        └── DrawerInstance',
      '└── VanInstance',
      '    └── Van_ShelfInstance',
      '',
      'Generated 6 types in .tactica',
      '',
    ]);
  });

  it('replaces a changed file in one step, and leaves the others alone', async (t) => {
    const folder = createProject(t, SHOP);
    const identity = (file) => {
      const { ino, mtimeNs } = fs.statSync(path.join(folder, '.tactica', file), { bigint: true });
      return { ino, mtimeNs };
    };
    await tactica(folder);
    const [index, types] = ['index.ts', 'types.ts'].map(identity);
    assert.match((await tactica(folder)).output, /is up to date: 6 types/);
    assert.deepEqual(identity('types.ts'), types);

    write(folder, 'a.ts', defining('A'));
    await tactica(folder);
    assert.deepEqual(identity('index.ts'), index);
    assert.notEqual(identity('types.ts').ino, types.ino);
    assert.deepEqual(list(folder), OUTPUT);
  });

  it('gives the same bytes in any folder, on any number of threads', async (t) => {
    const sources = Array.from({ length: 80 }, (_, n) => [
      `f${n}.ts`,
      `import { define } from 'mnemonica'; interface Own { n: ${n} } define('T${n}', function (this: { own: Own }) {});`,
    ]);
    const folders = [sources, [...sources].reverse()].map((files) =>
      createProject(t, Object.fromEntries(files)),
    );
    await Promise.all(folders.map((folder) => tactica(folder)));
    assert.equal(registeredPaths(folders[0]).length, 80);
    assert.equal(read(folders[0], '.tactica/types.ts'), read(folders[1], '.tactica/types.ts'));
  });

  it('--check writes nothing, and exits with 1 while the output is stale', async (t) => {
    const folder = createProject(t, SHOP);
    assert.equal((await tactica(folder, '--check')).status, 1);
    assert.deepEqual(list(folder, '.'), ['node_modules', 'shop.ts', 'tsconfig.json']);
    await tactica(folder);
    write(folder, '.tactica/types.ts', read(folder, '.tactica/types.ts').replaceAll('\n', '\r\n'));
    assert.equal((await tactica(folder, '--check')).status, 0);

    write(folder, 'a.ts', defining('A'));
    const { status, output } = await tactica(folder, '--check');
    assert.equal(status, 1);
    assert.match(output, /Out of date: .*types\.ts, .*registry\.ts, .*\.json\./);
    assert.equal(registeredPaths(folder).length, 6);
  });

  it('--project and --output start at the current folder', async (t) => {
    const folder = createProject(t, {
      'app/tsconfig.app.json': '{}',
      'app/a.ts': defining('A'),
      ...SHOP,
    });
    await tactica(folder, '--project', 'app/tsconfig.app.json', '--output', 'types/made');
    assert.deepEqual(registeredPaths(folder, 'types/made/registry.ts'), ['A']);
    assert.equal(read(folder, '.gitignore'), 'types/made/\n');
  });

  it('finds the project from a subfolder', async (t) => {
    const folder = createProject(t, { 'src/a.ts': defining('A') });
    await tactica(path.join(folder, 'src'));
    assert.deepEqual(registeredPaths(folder), ['A']);
  });

  it('--esm adds extensions', async (t) => {
    const folder = createProject(t, SHOP);
    await tactica(folder);
    assert.match(read(folder, '.tactica/index.ts'), /'\.\/types';/);
    await tactica(folder, '--esm');
    assert.match(read(folder, '.tactica/index.ts'), /'\.\/types\.js';/);
  });

  it('leaves alone what the other mode wrote', async (t) => {
    const folder = createProject(t, SHOP);
    await tactica(folder, '--esm');
    const { output } = await tactica(folder, '--module-augmentation', '--verbose');
    assert.match(output, /Read shop\.ts\n[^]*\n\nWrote .*index\.d\.ts\nGenerated/);
    assert.equal((await tactica(folder, '--esm', '--check')).status, 0);
    write(folder, 'a.ts', defining('A'));
    await tactica(folder);
    assert.deepEqual(list(folder), [...OUTPUT, 'index.d.ts'].sort());
  });

  it("replaces the original's output, but never a user's file", async (t) => {
    const folder = createProject(t, {
      ...SHOP,
      '.tactica/types.ts': '// Generated by @mnemonica/tactica - DO NOT EDIT\n',
      'src/index.ts': 'export {};',
    });
    assert.equal((await tactica(folder)).status, 0);
    const { status, output } = await tactica(folder, '-o', 'src');
    assert.equal(status, 2);
    assert.match(output, /index\.ts was not written by tactica/);
    assert.deepEqual(list(folder, 'src'), ['index.ts']);
  });

  it('--help lists every flag', async (t) => {
    const { status, stdout } = await tactica(createFolder(t), '-h');
    assert.equal(status, 0);
    const flags = stdout.match(/--[a-z-]+/g).join(' ');
    assert.equal(
      flags,
      '--project --output --include --exclude --topologica --module-augmentation --esm --watch --check --verbose --help',
    );
  });

  for (const [args, message] of [
    [['--wach'], /Unknown option '--wach'/],
    [['src'], /Unexpected argument 'src'/],
    [['--output'], /--output.* missing/],
    [['--output', ''], /--output needs a value/],
    [['-w', '--check'], /--check cannot be used with --watch/],
    [['-p', 'gone.json'], /gone\.json is not found/],
    [['-i', 'src/{a'], /'src\/\{a'/],
  ]) {
    it(`refuses ${args.join(' ')}`, async (t) => {
      const { status, output } = await tactica(createProject(t, SHOP), ...args);
      assert.equal(status, 2);
      assert.match(output, message);
    });
  }

  it('loads no package, and the runtime does not load it', async (t) => {
    const loadedBy = async (code) => {
      const script = `${code}; console.log(JSON.stringify(Object.keys(require.cache)))`;
      const { stdout } = await runNode(createProject(t, SHOP), ['-e', script]);
      const files = JSON.parse(stdout.trim().split('\n').at(-1));
      return files.map((file) => path.relative(root, file)).join('\n');
    };
    const byCommand = await loadedBy(`require(${JSON.stringify(COMMAND)})`);
    assert.match(byCommand, /tactica.*\.node/);
    assert.doesNotMatch(byCommand, /node_modules|runtime/);
    assert.doesNotMatch(await loadedBy(`require('mnemonica')`), /tactica/);
  });
});

describe('.gitignore', { concurrency: 2 }, () => {
  const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
  for (const [before, after = before] of [
    ['dist', 'dist\n.tactica/\n'],
    ['dist\r\n', 'dist\r\n.tactica/\r\n'],
    ['# .tactica/\n.tactica-old\n', '# .tactica/\n.tactica-old\n.tactica/\n'],
    [utf16('dist\n'), utf16('dist\n.tactica/\n')],
    ['\ufeff.tactica\n'],
    ['/.tactica/*\n'],
    ['!.tactica/\n'],
  ]) {
    it(JSON.stringify(String(before)), async (t) => {
      const folder = createProject(t, { '.gitignore': before });
      await tactica(folder);
      await tactica(folder);
      assert.deepEqual(fs.readFileSync(path.join(folder, '.gitignore')), Buffer.from(after));
    });
  }

  it('does not get a folder that holds sources', async (t) => {
    const folder = createProject(t, { 'src/a.ts': defining('A') });
    await tactica(folder, '-o', 'src');
    assert.deepEqual(list(folder, '.'), ['node_modules', 'src', 'tsconfig.json']);
  });
});

it('--watch follows saves, new files, deletions and the config', async (t) => {
  // Registered first, so that the process is gone before its folder is removed.
  t.after(() => child.kill() && once(child, 'exit'));
  const folder = createProject(t, { 'src/a.ts': defining('A') });
  const child = spawn(process.execPath, [COMMAND, '--watch'], { cwd: folder });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  const becomes = (...paths) => eventually(() => assert.deepEqual(registeredPaths(folder), paths));

  await eventually(() => assert.match(output, /Watching/));
  write(folder, 'src/a.ts', `${defining('A')} A.define('Saved');`);
  await becomes('A', 'A.Saved');
  write(folder, 'src/new/deep/b.ts', defining('B'));
  await becomes('A', 'A.Saved', 'B');
  fs.rmSync(path.join(folder, 'src/a.ts'));
  await becomes('B');

  fs.rmSync(path.join(folder, 'src/new'), { recursive: true });
  write(folder, 'src/new/deep/b.ts', defining('C'));
  await becomes('C');
  write(folder, 'src/new/deep/b.ts', defining('D'));
  await becomes('D');

  write(folder, 'tsconfig.json', '{ "include": ');
  await eventually(() => assert.match(output, /cannot load/));
  write(folder, 'tsconfig.json', '{ "include": ["later"] }');
  await becomes();
  write(folder, 'later/e.ts', defining('E'));
  await becomes('E');
});

// Root may read anything, so there the command gives up its rights once it is loaded.
const DENIED = { skip: process.platform === 'win32' && 'chmod cannot shut a folder on Windows' };
it('--watch warns once of an unreadable folder, and reads it when it can', DENIED, async (t) => {
  t.after(() => child.kill() && once(child, 'exit'));
  const folder = createProject(t, { 'src/a.ts': defining('A'), 'src/shut/b.ts': defining('B') });
  fs.chmodSync(folder, 0o777);
  fs.chmodSync(path.join(folder, 'src/shut'), 0);
  const script = `const { main } = require(${JSON.stringify(path.join(root, 'lib/tactica/cli.js'))});
    if (process.getuid() === 0) process.setuid(65534);
    main(['--watch']);`;
  const child = spawn(process.execPath, ['-e', script], { cwd: folder });
  let [output, warnings] = ['', ''];
  child.stdout.on('data', (text) => (output += text));
  child.stderr.on('data', (text) => (warnings += text));

  await eventually(() => assert.match(output, /Watching/));
  write(folder, 'src/a.ts', defining('C'));
  await eventually(() => assert.match(output, /CInstance/));
  fs.chmodSync(path.join(folder, 'src/shut'), 0o755);
  await eventually(() => assert.deepEqual(registeredPaths(folder), ['B', 'C']));
  assert.match(warnings, /^src\/shut:1:1: the folder is skipped: Permission denied.*\n$/);
});
