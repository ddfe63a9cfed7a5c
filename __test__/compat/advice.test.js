'use strict';

// Refusals that a dev server or a minifier causes, with the real tools.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const vm = require('node:vm');
const { transformSync } = require('esbuild');
const { createTypesCollection, errors } = require('mnemonica');
const { createFolder } = require('../support/consumer.js');
const { assertRefused, caught, shop } = require('../support/core.js');

const RELOAD = /dev server's reload: .*createTypesCollection\(\).*subtypes\.delete\('Note'\) first/;
const MINIFIER = /minifier .*define\('Name', handler\).*keepNames/;

const run = (source, types, filename) => vm.compileFunction(source, ['types'], { filename })(types);

for (const source of [
  "types.define('Note', function () { this.edition = EDITION; })",
  "types.define('Note')",
  'types.define(class Note { edition = EDITION })',
  'types.define(() => class Note { edition = EDITION })',
  "types.lazy('Note', () => class { edition = EDITION })",
  'types.decorate()(class Note { edition = EDITION })',
  'types.Note = class { edition = EDITION }',
]) {
  test(`an edited module that runs again is told why and what to do: ${source}`, () => {
    const types = createTypesCollection();
    run(source.replace('EDITION', 1), types, '/app/notes.js');
    const reload = () => run(`\n${source.replace('EDITION', 2)}`, types, '/app/notes.js?t=17');
    const error = caught(reload);
    assert.match(error.message, RELOAD);
    assert.ok(error.stack.includes(error.message));
    types.subtypes.delete('Note');
    assert.doesNotThrow(reload);
  });
}

test('so is one that comes back unchanged in another chunk, but not a clash of two statements', () => {
  const { types } = shop();
  const source = "types.Order.define('Note', function () {})";
  run(source, types, '/chunk-1.js');
  assertRefused(
    () => run(source, types, '/chunk-2.js'),
    errors.ALREADY_DECLARED,
    /Order\.subtypes/,
  );
  const other = "types.Order.define('Note', class {})";
  for (const clash of [
    () => run(other, types, '/other.js'),
    () => run(`if (types) ${other}`, types, '/chunk-1.js'),
  ])
    assertRefused(clash, errors.ALREADY_DECLARED, 'this type has already been declared : Note');
});

test('two definitions in one file are told the plain cause first', () => {
  const { types } = shop();
  const source = "types.Order.define('Note', function () {});\ntypes.Order.Note = function () {};";
  assertRefused(
    () => run(source, types, '/app/notes.js'),
    errors.ALREADY_DECLARED,
    /: Note\. It was first defined at \/app\/notes\.js:1\. Keep one definition: Order\.Note = handler/,
  );
});

const NEEDS_VITE = {
  skip: 'TOOLS_ARE_FOREIGN' in process.env && "Vite needs rollup's addon for this platform",
};

test("Vite's reload gets the advice, and the remedy works", NEEDS_VITE, async (t) => {
  const module = (
    scope,
    text,
  ) => `const { createTypesCollection, defaultTypes } = globalThis.library;
    export const Note = ${scope}.define('Note', function () { this.text = '${text}'; });`;
  const root = createFolder(t, { 'notes.js': '' });
  const { createServer } = await import('vite');
  const server = await createServer({
    root,
    logLevel: 'silent',
    server: { middlewareMode: true, ws: false, watch: null },
  });
  t.after(() => server.close());
  globalThis.library = require('mnemonica');
  const load = async (source) => {
    fs.writeFileSync(path.join(root, 'notes.js'), source);
    server.moduleGraph.invalidateAll();
    return new (await server.ssrLoadModule('/notes.js')).Note().text;
  };
  assert.equal(await load(module('defaultTypes', 'a')), 'a');
  await assert.rejects(load(module('defaultTypes', 'b')), RELOAD);
  for (const text of ['c', 'd'])
    assert.equal(await load(module('createTypesCollection()', text)), text);
});

for (const source of [
  'types.define(class Ticket {})',
  'class Ticket {} types.define(Ticket); types.lookup(typeof Ticket)',
  'types.define(function Ticket() { this.open = true; })',
  'types.define(() => class Ticket {})',
  'types.lazy(() => class Ticket {})',
  'types.decorate()(class Ticket {})',
]) {
  test(`a name that a minifier took is missed with the remedy: ${source}`, () => {
    const types = createTypesCollection();
    const minified = (keepNames) =>
      transformSync(source, { minify: true, format: 'iife', keepNames }).code;
    assertRefused(() => run(minified(false), types), errors.BASE_MNEMONICA_ERROR, MINIFIER);
    run(minified(true), types);
    assert.deepEqual(Object.keys(types), ['Ticket']);
  });
}

test('a name that the program spelled out is not blamed on a minifier', () => {
  const { types } = shop();
  assertRefused(() => types.define('e', class e {}), errors.WRONG_TYPE_DEFINITION, /Letter$/);
});
