'use strict';

// Usage: npm run test:platforms
// Uses the tarball in the project that the command has installed it in, as a user does.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { it } = require('node:test');
const { root, runNode } = require('../support/consumer.js');
const { checkExample, examplesIn, stripTypes } = require('../support/examples.js');

const project = path.join(root, '..', 'project');
const installed = path.join(project, 'node_modules', 'mnemonica');

// The loader must choose by itself.
delete process.env.MNEMONICA_CORE;

/** The files of `native/` that are loaded when `script` has run in `folder`. */
async function binariesOf(folder, script) {
  const report =
    "process.on('exit', () => console.log(JSON.stringify(Object.keys(require.cache))))";
  const { status, stdout, output } = await runNode(folder, ['--eval', `${report}; ${script}`]);
  assert.equal(status, 0, output);
  return JSON.parse(stdout)
    .filter((file) => /\.node$|\.wasm\.js$/.test(file))
    .sort();
}

for (const [title, folder, home] of [
  ['a project', project, installed],
  ['the other tests', root, root],
]) {
  it(`the three addons for this platform are loaded by ${title}, and no WebAssembly`, async () => {
    // The loader reads Node's own file to learn its C library. Under qemu `execPath` is a script.
    const script = `
      process.execPath = process.argv[0];
      require('mnemonica/tactica');
      require('mnemonica/pipeline').pipeline('Row').step('Done', () => {})
        .run([{ id: 0 }], { journal: 'chargé.db', key: (row) => row.id })`;
    const expected = ['journal', 'runtime', 'tactica'].map((addon) =>
      path.join(home, 'native', `${addon}.${process.env.EXPECTED_BUILD}.node`),
    );
    assert.deepEqual(await binariesOf(folder, script), expected);
  });
}

const readme = fs.readFileSync(path.join(installed, 'README.md'), 'utf8');
for (const { language, code, line } of examplesIn(readme)) {
  it(`the example at README.md:${line}`, () => {
    const folder = fs.mkdtempSync(path.join(project, 'exemple é-'));
    return checkExample(code, folder, undefined, language === 'ts' ? stripTypes : String);
  });
}
