'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const { createFolder, root, runProgram } = require('../support/consumer.js');

/** A copy of the package with no addon, or with the text `addon` in its place. */
function createCopy(t, addon) {
  const folder = createFolder(t);
  for (const part of ['package.json', 'index.js', 'entries', 'lib', 'native']) {
    fs.cpSync(path.join(root, part), path.join(folder, part), {
      recursive: true,
      filter: (file) => !file.endsWith('.node'),
    });
  }
  for (const name of fs.readdirSync(path.join(root, 'native'))) {
    if (addon && /^runtime.*\.node$/.test(name))
      fs.writeFileSync(path.join(folder, 'native', name), addon);
  }
  return folder;
}

/** Uses the core, lineage and Moa, and gives the files of `native` that were read. */
async function coresUsed(folder, { core = '', flags = [], prelude = '' } = {}) {
  const script = `${prelude}
    const { define, utils } = require('./index.js');
    const Lamp = define('Lamp', function () { this.watts = 40; });
    require('node:assert').equal(utils.restore(utils.snapshot(new Lamp())).watts, 40);
    require('./entries/moa.js').define('pool', {});
    const files = Object.keys(require.cache).map((file) => file.match(/runtime\\.(wasm\\.js|.*\\.node)$/));
    console.log(files.filter(Boolean).map(([file]) => (file.endsWith('.js') ? 'wasm' : 'native')).join());`;
  const options = { cwd: folder, env: { ...process.env, MNEMONICA_CORE: core } };
  const { output } = await runProgram(process.execPath, [...flags, '--eval', script], options);
  return output.trim();
}

describe('the WebAssembly core is taken', () => {
  it('under --no-addons', async () => {
    assert.equal(await coresUsed(root, { flags: ['--no-addons'] }), 'wasm');
  });

  it('under --no-addons with the `module` condition', async () => {
    const flags = ['--no-addons', '--conditions=module'];
    assert.equal(await coresUsed(root, { flags }), 'wasm');
  });

  it('on a platform that has no binary', async () => {
    const prelude = "Object.defineProperty(process, 'arch', { value: 'riscv64' });";
    assert.equal(await coresUsed(root, { prelude }), 'wasm');
  });

  it('where the addon is damaged', async (t) => {
    assert.equal(await coresUsed(createCopy(t, 'damaged')), 'wasm');
  });

  it('when MNEMONICA_CORE asks for it, and needs no generated code', async () => {
    const flags = ['--disallow-code-generation-from-strings'];
    assert.equal(await coresUsed(root, { core: 'wasm', flags }), 'wasm');
  });
});

describe('the WebAssembly core is not taken', () => {
  it('where the addon loads', async () => {
    assert.equal(await coresUsed(root), 'native');
  });

  it('where Node is given the `module` condition, which bundlers have', async () => {
    const flags = ['--conditions=module'];
    for (const core of ['', 'native'])
      assert.equal(await coresUsed(root, { core, flags }), 'native');
  });

  it('when MNEMONICA_CORE asks for the addon', async (t) => {
    const output = await coresUsed(createCopy(t), { core: 'native' });
    assert.match(output, /cannot load its native addon.*MNEMONICA_CORE=native rules out/s);
  });

  it("by a pipeline's journal, which says so", async (t) => {
    const prelude = "require('./lib/native/load-journal.js')();";
    assert.match(await coresUsed(createCopy(t), { prelude }), /journal is native only/);
  });

  it('by tactica, which says so', async (t) => {
    const output = await coresUsed(createCopy(t), { prelude: "require('./entries/tactica.js');" });
    assert.match(output, /tactica is native only/);
  });
});
