'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const { root } = require('../support/consumer.js');
const { play } = require('../support/hazards.js');

const run = (scenario) => play('panic.js', scenario);

describe('a panic in the binary that ships', () => {
  it('becomes an Error with its message', async () => {
    assert.deepEqual(await run('direct'), ['plain', 'a\0b', 'ошибка']);
  });

  it('passes through the native call that runs the hooks', async () => {
    assert.deepEqual(await run('inHook'), ['in a hook', 1]);
  });

  it('releases the lock that it was under', async () => {
    const [message, isUsable] = await run('underLock');
    assert.match(message, /999/);
    assert.equal(isUsable, true);
  });
});

// A `#[napi]` attribute, any further attributes and comments, and the function that they are on.
const EXPORT =
  /^\s*#\[napi(\((?:"[^"]*"|[^")])*\))?\]\s*(?:(?:#\[.*\]|\/\/.*)\s*)*(?:pub(?:\(\w+\))? )?(?:(?:async|const|unsafe) )*fn (\w+)/gm;

function exportsIn(source) {
  return Array.from(source.matchAll(EXPORT), ({ 1: options = '', 2: name }) => ({
    name,
    isGuarded: /\bcatch_unwind\b/.test(options.replace(/"[^"]*"/g, '')),
  }));
}

describe('the native exports', () => {
  const found = ['src', 'crates']
    .map((folder) => path.join(root, folder))
    .flatMap((folder) => fs.readdirSync(folder, { recursive: true }).map((at) => `${folder}/${at}`))
    .filter((file) => file.endsWith('.rs'))
    .flatMap((file) => exportsIn(fs.readFileSync(file, 'utf8')));

  it('all catch a panic', () => {
    assert.deepEqual(
      found.filter(({ isGuarded }) => !isGuarded),
      [],
    );
  });

  it('are all seen by that check', () => {
    const declarations = ['runtime', 'tactica']
      .map((addon) => fs.readFileSync(path.join(root, 'lib', 'native', `${addon}.d.ts`), 'utf8'))
      .join('\n');
    const declared = declarations.matchAll(
      /^(?:export declare function| {2}(?:static)?) ?(\w+)\(/gm,
    );
    const snakeCase = (name) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
    const names = Array.from(declared, ({ 1: name }) =>
      name === 'constructor' ? 'new' : snakeCase(name),
    );
    assert.ok(names.includes('run_phase') && names.includes('panic_probe'));
    assert.deepEqual(
      names.filter((name) => !found.some((seen) => seen.name === name)),
      [],
    );
  });

  it('would be caught without the guard', () => {
    const source = `
      #[napi]
      pub fn bare() {}
      #[napi(ts_return_type = "(catch_unwind)")]
      #[inline]
      pub fn quoted() {}`;
    assert.deepEqual(exportsIn(source), [
      { name: 'bare', isGuarded: false },
      { name: 'quoted', isGuarded: false },
    ]);
  });
});
