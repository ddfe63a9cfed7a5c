'use strict';

// Follows docs/tutorial.md as a reader does: saves each file, and runs each command in turn.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { it } = require('node:test');
const { compile, createConsumer, root } = require('./support/consumer.js');
const { blocksIn, stripTypes } = require('./support/examples.js');
const { checkTranscript } = require('./support/transcripts.js');

const blocks = blocksIn(fs.readFileSync(path.join(root, 'docs/tutorial.md'), 'utf8'));
const tagged = (wanted) => blocks.filter(({ tag }) => tag === wanted);
const nameOf = ({ code }) => /^\/\/ ([\w-]+)\.ts\n/.exec(code)[1];
const PACKAGE = { 'package.json': '{ "type": "module" }' };

it('each command of the tutorial prints what the page shows', async (t) => {
  const folder = createConsumer(t, PACKAGE);
  for (const block of blocks) {
    if (block.tag === 'ts')
      fs.writeFileSync(path.join(folder, `${nameOf(block)}.js`), stripTypes(block.code));
    if (block.tag === 'console') await checkTranscript(block.code, folder);
  }
});

it('each of its files is run, or imported by another', () => {
  const text = blocks.map(({ code }) => code).join('\n');
  const isUsed = (name) => text.includes(`tsx ${name}.ts\n`) || text.includes(`'./${name}.js'`);
  assert.deepEqual(tagged('ts').map(nameOf).filter(isUsed), tagged('ts').map(nameOf));
});

for (const compiler of ['typescript', 'typescript-7']) {
  it(`its files compile under its tsconfig.json, with ${compiler}`, async (t) => {
    const files = Object.fromEntries(tagged('ts').map((ts) => [`${nameOf(ts)}.ts`, ts.code]));
    const { compilerOptions } = JSON.parse(tagged('json')[0].code);
    const folder = createConsumer(t, { ...PACKAGE, ...files });
    assert.equal(await compile(compiler, folder, compilerOptions), '');
  });
}
