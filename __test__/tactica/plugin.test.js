'use strict';

// Drives a real tsserver, as an editor does.

const assert = require('node:assert/strict');
const { fork } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const { root } = require('../support/consumer.js');
const {
  createProject,
  defining,
  eventually,
  read,
  registeredPaths,
} = require('../support/tactica.js');

const MAIN = `import { define } from 'mnemonica';
const Boat = define('Boat', function (this: { name: string }) {});

const boat = new Boat();
boat.
`;

async function openEditor(t, options, files, compiler = 'typescript') {
  // Registered first, so that the server is gone before its folder is removed.
  t.after(() => server.kill() && once(server, 'exit'));
  const tsconfigWith = (given) => {
    const plugins = given && [{ name: 'mnemonica/plugin', ...given }];
    const compilerOptions = { strict: true, lib: ['es2022'], types: [], plugins };
    return JSON.stringify({ compilerOptions, include: ['src'] });
  };
  const folder = createProject(t, {
    'tsconfig.json': tsconfigWith(options),
    'src/main.ts': MAIN,
    ...files,
  });
  const flags = [
    '--useNodeIpc',
    '--disableAutomaticTypingAcquisition',
    '--pluginProbeLocations',
    folder,
  ];
  flags.push('--logVerbosity', 'normal', '--logFile', path.join(folder, 'server.log'));
  const tsserver = path.join(root, 'node_modules', compiler, 'lib', 'tsserver.js');
  const server = fork(tsserver, flags, { cwd: folder, execArgv: [] });

  const waiting = new Map();
  server.on('message', (message) => waiting.get(message.request_seq)?.(message));
  async function ask(command, args) {
    const seq = waiting.size + 1;
    server.send({ type: 'request', seq, command, arguments: args });
    const response = await new Promise((resolve) => waiting.set(seq, resolve));
    assert.ok(response.success, response.message);
    return response.body;
  }

  const file = path.join(folder, 'src', 'main.ts');
  await ask('updateOpen', { openFiles: [{ file, fileContent: MAIN }] });
  return {
    folder,
    /** Saves other options, or without any removes the plugin, and has the server read them. */
    configure(given) {
      fs.writeFileSync(path.join(folder, 'tsconfig.json'), tsconfigWith(given));
      return ask('reloadProjects');
    },
    /** Types on the blank line, without saving. */
    type(newText) {
      const place = { line: 3, offset: 1 };
      const textChanges = [{ start: place, end: place, newText }];
      return ask('updateOpen', { changedFiles: [{ fileName: file, textChanges }] });
    },
    async completions() {
      const { entries } = await ask('completionInfo', { file, line: 5, offset: 6 });
      return entries.map((entry) => entry.name).filter((name) => /^([A-Z]|name)/.test(name));
    },
  };
}

describe('the tsserver plugin', { concurrency: 2 }, () => {
  for (const compiler of ['typescript', 'typescript-6']) {
    it(`offers a subtype once an edit adds it, saved or not, in ${compiler}`, async (t) => {
      const editor = await openEditor(t, {}, {}, compiler);
      assert.deepEqual(await editor.completions(), ['name']);
      assert.equal(read(editor.folder, '.gitignore'), '.tactica/\n');

      await editor.type(`Boat.define('Oar', function () {});`);
      await eventually(async () => assert.deepEqual(await editor.completions(), ['name', 'Oar']));

      const saved = `import { define } from 'mnemonica'; define('Boat.Sail', function () {});`;
      fs.writeFileSync(path.join(editor.folder, 'src', 'sail.ts'), saved);
      await eventually(() =>
        assert.deepEqual(registeredPaths(editor.folder), ['Boat', 'Boat.Oar', 'Boat.Sail']),
      );
      assert.deepEqual(await editor.completions(), ['name', 'Oar', 'Sail']);
      assert.doesNotMatch(read(editor.folder, 'server.log'), /tactica: \d+ types/);
    });

    it(`has one generator after its options change, and none once removed, in ${compiler}`, async (t) => {
      const editor = await openEditor(t, {}, {}, compiler);
      const pathsIn = (output) => registeredPaths(editor.folder, `${output}/registry.ts`);
      await editor.configure({ outputDir: 'made' });
      await editor.type(`Boat.define('Oar', function () {});`);
      await eventually(async () => assert.deepEqual(await editor.completions(), ['name', 'Oar']));
      assert.deepEqual([pathsIn('.tactica'), pathsIn('made')], [['Boat'], ['Boat', 'Boat.Oar']]);

      await editor.configure();
      await editor.type(`Boat.define('Sail', function () {});`);
      await editor.completions();
      assert.deepEqual([pathsIn('.tactica'), pathsIn('made')], [['Boat'], ['Boat', 'Boat.Oar']]);
    });
  }

  it("asks the server's own compiler, about what is not saved too", async (t) => {
    const editor = await openEditor(
      t,
      {},
      {
        'src/oar.ts': `import { define } from 'mnemonica'; import { load } from './load';
        define('Oar', function () { this.length = load().at(0); });`,
        'src/load.ts': 'export const load = () => [1];',
      },
    );
    const types = () => read(editor.folder, '.tactica/types.ts');
    assert.match(types(), /length: number \| undefined;/);
    await editor.type(`Boat.define('Flag', function () { this.words = this.name.split(' '); });`);
    await eventually(async () => assert.deepEqual(await editor.completions(), ['Flag', 'name']));
    assert.match(types(), /words: string\[\];/);
    fs.writeFileSync(path.join(editor.folder, 'src/load.ts'), `export const load = () => ['a'];`);
    await eventually(() => assert.match(types(), /length: string \| undefined;/));
  });

  it('takes outputDir, include, exclude and verbose', async (t) => {
    const options = {
      outputDir: 'made',
      include: ['src/*.ts'],
      exclude: ['*.spec.ts'],
      verbose: true,
    };
    const { folder } = await openEditor(t, options, {
      'src/a.spec.ts': defining('Excluded'),
      'src/deep/b.ts': defining('NotIncluded'),
      'src/c.ts': defining('Included'),
    });
    assert.deepEqual(registeredPaths(folder, 'made/registry.ts'), ['Boat', 'Included']);
    assert.match(read(folder, 'server.log'), /tactica: 2 types, 3 files written/);
  });

  it('logs a wrong option, and leaves the editor working', async (t) => {
    const editor = await openEditor(t, { include: [1] });
    assert.deepEqual(await editor.completions(), ['name']);
    assert.match(
      read(editor.folder, 'server.log'),
      /tactica: the option include must be a list of strings/,
    );
  });
});
