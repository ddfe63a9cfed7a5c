'use strict';

// A package that was built with `npm run build` alone, as a git install is.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const esbuild = require('esbuild');
const { writeBundles } = require('../../scripts/lib/bundles.js');
const { runProgram } = require('../support/consumer.js');
const { createProject } = require('../support/hazards.js');

const REMEDY = /To get the WebAssembly core, run `npm run build:wasm`/;

function createWithoutWasm(t) {
  const folder = createProject(t, 'bundle');
  const copy = path.join(folder, 'node_modules', 'mnemonica');
  fs.rmSync(path.join(copy, 'native', 'runtime.wasm.js'), { force: true });
  writeBundles(copy);
  return folder;
}

function run(folder, args, core = '') {
  const env = { ...process.env, MNEMONICA_CORE: core };
  return runProgram(process.execPath, args, { cwd: folder, env });
}

async function bundleAndRun(t, options) {
  const folder = createWithoutWasm(t);
  const files = { absWorkingDir: folder, entryPoints: ['app.js'], outfile: 'out/app.js' };
  await esbuild.build({ ...files, bundle: true, logLevel: 'silent', ...options });
  fs.rmSync(path.join(folder, 'node_modules'), { recursive: true });
  return run(folder, ['out/app.js']);
}

describe('without the WebAssembly core', () => {
  const load = ['--eval', "require('mnemonica')"];

  it('a Node that takes no addons is told how to get it', async (t) => {
    assert.match((await run(createWithoutWasm(t), ['--no-addons', ...load])).output, REMEDY);
  });

  it('so is one that forces it', async (t) => {
    const { output } = await run(createWithoutWasm(t), load, 'wasm');
    assert.match(output, /^Error: mnemonica cannot load its WebAssembly core/m);
    assert.match(output, REMEDY);
  });

  it('so is a page', async (t) => {
    const { output } = await bundleAndRun(t, { platform: 'browser' });
    assert.match(output, /^Error: This copy of mnemonica has only its native addon\. To get/m);
  });

  it('a bundle for Node takes the addon along', async (t) => {
    const { status, output } = await bundleAndRun(t, {
      platform: 'node',
      loader: { '.node': 'copy' },
    });
    assert.equal(status, 0, output);
  });

  it('a misspelt MNEMONICA_CORE is refused', async (t) => {
    const { output } = await run(createWithoutWasm(t), load, 'WASM');
    assert.match(output, /MNEMONICA_CORE must be "native" or "wasm", and is "WASM"/);
  });
});
