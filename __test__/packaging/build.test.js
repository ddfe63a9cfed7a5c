'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { createFolder, root, runNode, runProgram } = require('../support/consumer.js');

/** Builds on a machine that has no Rust, and this version of Node. */
function buildWithoutRust(t, node) {
  const script = `Object.defineProperty(process.versions, 'node', { value: '${node}' });
    require('./scripts/lib/addon.js').buildAddon('runtime');`;
  const options = { cwd: root, env: { ...process.env, PATH: createFolder(t) } };
  return runProgram(process.execPath, ['--eval', script], options);
}

test('building without Rust says where to get it', async (t) => {
  const { status, output } = await buildWithoutRust(t, '20.17.0');
  assert.equal(status, 1);
  assert.match(output, /needs Rust.*rustup\.rs/s);
});

test('building on too old a Node says which is needed', async (t) => {
  for (const node of ['18.20.8', '20.9.0']) {
    const { status, output } = await buildWithoutRust(t, node);
    assert.equal(status, 1);
    assert.ok(output.includes(`needs Node 20.17 or later, and this is ${node}.`), output);
  }
});

test('building an unknown part names the known ones', async () => {
  const { status, output } = await runNode(root, ['scripts/build.js', 'runtim']);
  assert.equal(status, 1);
  assert.match(output, /Cannot build runtim: choose from runtime, journal, tactica and types/);
});

test('the check of generated files names those that git has stale or lacks', async (t) => {
  const generated = fs.readFileSync(path.join(root, 'entries/module.d.mts'), 'utf8');
  const folder = createFolder(t, { 'stale.d.ts': generated, 'source.js': '' });
  for (const script of ['check-generated.js', 'lib']) {
    fs.cpSync(path.join(root, 'scripts', script), path.join(folder, 'scripts', script), {
      recursive: true,
    });
  }
  const author = ['-c', 'user.name=Test', '-c', 'user.email=test@example.invalid'];
  for (const args of [
    ['init'],
    ['add', '.'],
    [...author, 'commit', '--no-gpg-sign', '-m', 'Start'],
  ]) {
    assert.equal((await runProgram('git', args, { cwd: folder })).status, 0);
  }
  const check = () => runNode(folder, ['scripts/check-generated.js']);

  fs.writeFileSync(path.join(folder, 'source.js'), '// Edited by hand.');
  assert.equal((await check()).status, 0);

  fs.appendFileSync(path.join(folder, 'stale.d.ts'), 'export {};');
  fs.writeFileSync(path.join(folder, 'new.d.ts'), generated);
  const { status, output } = await check();
  assert.equal(status, 1);
  assert.match(output, /: stale\.d\.ts, new\.d\.ts\n/);
});

test('the workflow tests every platform that the loader looks for', () => {
  const workflow = fs.readFileSync(path.join(root, '.github', 'workflows', 'ci.yml'), 'utf8');
  const loader = fs.readFileSync(path.join(root, 'lib', 'native', 'tactica.js'), 'utf8');
  const namesIn = (text, pattern) => Array.from(text.matchAll(pattern), ([, name]) => name).sort();
  const tested = namesIn(workflow, /\{ platform: ([\w-]+),/g);
  assert.equal(tested.length, 8);
  assert.deepEqual(tested, namesIn(loader, /case '([\w-]+)'/g));
});
