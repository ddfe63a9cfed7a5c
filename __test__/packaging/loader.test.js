'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { createFolder, root, runNode } = require('../support/consumer.js');

/** Loads an addon from a copy of the loaders that has only `binaries`, as if on `machine`. */
async function load(t, machine, binaries = {}, addon = 'runtime', prelude = '') {
  const [platform, arch] = machine.split('-');
  const folder = createFolder(t, binaries);
  fs.cpSync(path.join(root, 'lib', 'native'), path.join(folder, 'lib', 'native'), {
    recursive: true,
  });
  const script = `${prelude}
    Object.defineProperties(process, { platform: { value: '${platform}' }, arch: { value: '${arch}' } });
    try {
      require('./lib/native/${addon}.js');
      console.log('loaded');
    } catch (error) {
      console.log(error.message);
    }`;
  const { status, stdout, output } = await runNode(folder, ['--eval', script]);
  assert.equal(status, 0, output);
  return stdout;
}

for (const addon of ['runtime', 'tactica']) {
  test(`a missing ${addon} binary is reported with the platform, each attempt and the remedy`, async (t) => {
    const message = await load(t, 'linux-arm64', {}, addon);
    assert.match(message, /^mnemonica cannot load its native addon on linux-arm64\./);
    for (const libc of ['gnu', 'musl']) {
      assert.ok(
        message.includes(`native/${addon}.linux-arm64-${libc}.node: Cannot find module`),
        message,
      );
    }
    assert.match(message, /install Rust.*git URL.*npm pack/s);
  });
}

test('each system looks for its own binary', async (t) => {
  assert.match(await load(t, 'darwin-arm64'), /runtime\.darwin-arm64\.node: Cannot find module/);
  assert.match(await load(t, 'win32-x64'), /runtime\.win32-x64\.node: Cannot find module/);
});

test('a platform that we do not build for is called that', async (t) => {
  assert.match(await load(t, 'aix-ppc64'), /runtime\.aix-ppc64\.node: not a supported platform/);
});

test("a damaged binary is reported in the system's words, not as missing", async (t) => {
  const message = await load(t, 'linux-x64', { 'native/runtime.linux-x64-gnu.node': 'damaged' });
  assert.match(message, /runtime\.linux-x64-gnu\.node: (?!Cannot find module)\S/);
  assert.match(message, /runtime\.linux-x64-musl\.node: Cannot find module/);
});

test('a binary that fails to load gives way to the next', async (t) => {
  const binaries = {
    'native/runtime.linux-x64-gnu.node': 'damaged',
    'native/runtime.linux-x64-musl.node': fs.readFileSync(loadedBinary()),
  };
  assert.equal(await load(t, 'linux-x64', binaries), 'loaded\n');
});

/** The start of an executable whose second segment, at `offset`, names its dynamic loader. */
function executableWith(interpreter, offset) {
  const bytes = Buffer.alloc(offset + interpreter.length + 1);
  bytes.write('\x7fELF\x02');
  bytes.writeUInt32LE(64, 32);
  bytes.writeUInt16LE(56, 54);
  bytes.writeUInt16LE(2, 56);
  const segment = bytes.subarray(64 + 56);
  segment.writeUInt32LE(3);
  segment.writeUInt32LE(offset, 8);
  segment.writeUInt32LE(interpreter.length + 1, 32);
  bytes.write(interpreter, offset);
  return bytes;
}

test('the binary for the C library that Node runs on is tried first', async (t) => {
  const [muslFirst, glibcFirst] = [/-musl\.node.*-gnu\.node/s, /-gnu\.node.*-musl\.node/s];
  for (const [node, order] of [
    [executableWith('/lib/ld-musl-x86_64.so.1', 200), muslFirst],
    [executableWith('/lib/ld-musl-x86_64.so.1', 100_000), muslFirst],
    [executableWith('/lib64/ld-linux-x86-64.so.2', 200), glibcFirst],
    ['#!/bin/sh\nexec real-node "$@"\n', glibcFirst],
  ]) {
    const prelude = "process.execPath = 'node';";
    assert.match(await load(t, 'linux-x64', { node }, 'runtime', prelude), order);
  }
});

function loadedBinary() {
  require('../../lib/native/runtime.js');
  return Object.keys(require.cache).find((file) => file.endsWith('.node'));
}
