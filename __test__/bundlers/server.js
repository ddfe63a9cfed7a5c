'use strict';

// Bundles and traced copies for Node. Each runs with the project's `node_modules` gone.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const { createFolder, runProgram } = require('../support/consumer.js');
const { esbuild, webpack } = require('./support/builds.js');
const { createProject, EXPECTED } = require('./support/project.js');

function runAlone(folder, file, core = '') {
  fs.rmSync(path.join(folder, 'node_modules'), { recursive: true, force: true });
  const env = { ...process.env, MNEMONICA_CORE: core };
  return runProgram(process.execPath, [file], { cwd: folder, env });
}

function assertPlayed({ status, output }) {
  assert.equal(status, 0, output);
  assert.deepEqual(JSON.parse(output), EXPECTED);
}

/** A project whose program prints what becomes of a run with a journal. */
function createJournalProject(t) {
  const folder = createProject(t, 'server');
  const program = `import { pipeline } from 'mnemonica/pipeline';
    pipeline('Row').run([{}], { journal: 'rows.db', key: () => 1 }).then(console.log, console.log);`;
  fs.writeFileSync(path.join(folder, 'main.js'), program);
  return folder;
}

describe('a bundle for Node', () => {
  for (const [title, file, build] of [
    ['esbuild', 'main.js', (folder) => esbuild(folder, { platform: 'node' })],
    [
      'esbuild, as an ES module',
      'main.mjs',
      (folder) =>
        esbuild(folder, { platform: 'node', format: 'esm', outExtension: { '.js': '.mjs' } }),
    ],
    ['webpack', 'main.js', (folder) => webpack(folder, { target: 'node' })],
  ]) {
    it(`from ${title} is one file that runs`, async (t) => {
      const folder = createProject(t, 'server');
      assert.deepEqual(await build(folder), []);
      const output = fs.readdirSync(path.join(folder, 'out'));
      assert.deepEqual(
        output.filter((name) => !name.endsWith('.LICENSE.txt')),
        [file],
      );
      assertPlayed(await runAlone(folder, `out/${file}`));
    });
  }

  it('says that it has no addon to force', async (t) => {
    const folder = createProject(t, 'server');
    await esbuild(folder, { platform: 'node', minify: false });
    const { output } = await runAlone(folder, 'out/main.js', 'native');
    assert.match(output, /^Error: MNEMONICA_CORE is "native", but a bundle .* external/m);
  });

  it('says that a journal needs the addon', async (t) => {
    const folder = createJournalProject(t);
    await esbuild(folder, { platform: 'node' });
    const { output } = await runAlone(folder, 'out/main.js');
    assert.match(output, /journal needs the native addon.* external/);
  });

  it("keeps emnapi's licence", async (t) => {
    const folder = createProject(t, 'server');
    await esbuild(folder, { platform: 'node' });
    const bundle = fs.readFileSync(path.join(folder, 'out/main.js'), 'utf8');
    assert.match(bundle, /@emnapi\/core.*:\s+MIT License\s+Copyright/);
  });
});

describe('a tool that copies files along takes the addon:', () => {
  it('ncc', async (t) => {
    const folder = createProject(t, 'server');
    const ncc = require.resolve('@vercel/ncc/dist/ncc/cli.js');
    const args = [ncc, 'build', 'main.js', '--out', 'out', '--no-cache', '--quiet'];
    const { status, output } = await runProgram(process.execPath, args, { cwd: folder });
    assert.equal(status, 0, output);
    assertPlayed(await runAlone(folder, 'out/index.js', 'native'));
  });

  it("nft, and the journal's too", async (t) => {
    const folder = createJournalProject(t);
    const { nodeFileTrace } = require('@vercel/nft');
    const { fileList } = await nodeFileTrace([path.join(folder, 'main.js')], { base: folder });
    assert.ok([...fileList].some((file) => /native.journal\..*\.node$/.test(file)));
  });

  it('nft', async (t) => {
    const folder = createProject(t, 'server');
    fs.writeFileSync(path.join(folder, 'package.json'), '{ "type": "module" }');
    const { nodeFileTrace } = require('@vercel/nft');
    const { fileList } = await nodeFileTrace([path.join(folder, 'main.js')], { base: folder });
    const copy = createFolder(t);
    for (const file of fileList) fs.cpSync(path.join(folder, file), path.join(copy, 'app', file));
    assertPlayed(await runAlone(copy, 'app/main.js', 'native'));
    assertPlayed(await runAlone(copy, 'app/main.js', 'wasm'));
  });
});
