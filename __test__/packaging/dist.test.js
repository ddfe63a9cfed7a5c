'use strict';

// The files that the build makes of lib.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { root } = require('../support/consumer.js');
const { succeed } = require('../support/hazards.js');

const read = (file) => fs.readFileSync(path.join(root, file), 'utf8');
const evaluate = (script, ...flags) => succeed(root, [...flags, '--eval', script]);

test('`require` reads of lib only the bundle, the host and the loader', async () => {
  const files = await evaluate(
    `require('./index.js'); console.log(Object.keys(require.cache).join('\\n'))`,
  );
  const ofLib = files.match(/(?<=lib[\\/])\w+(?=[\\/][\w-]+\.js$)/gm);
  assert.deepEqual([...new Set(ofLib)].sort(), ['dist', 'native', 'support']);
});

test('--enable-source-maps leads a stack trace to the source', async () => {
  const trace = await evaluate(
    `try { require('./index.js').define(() => { throw new Error(); }); }
    catch ({ stack }) { console.log(stack); }`,
    '--enable-source-maps',
  );
  const [, line] = trace.match(/lib.registry.define\.js:(\d+)/);
  assert.match(read('lib/registry/define.js').split('\n')[line - 1], /first\(\)/);
});

test('functions and classes keep their names', () => {
  const { defaultTypes, getProps, isClass, setProps } = require('mnemonica');
  assert.deepEqual(
    [defaultTypes.subtypes.constructor, getProps, setProps, isClass].map(({ name }) => name),
    ['SubtypesMap', 'getProps', 'setProps', 'isClass'],
  );
  for (const file of ['lib/dist/lib.js', 'lib/dist/lib-lineage.js'])
    assert.doesNotMatch(read(file), /class _\w|(?:class|function) [A-Za-z]+2\b/);
});

test('lineage can be first used after `require.cache` was cleared', async () => {
  const script = `const { define, utils } = require('./index.js');
    const lamp = new (define('Lamp', function () { this.watts = 40; }))();
    for (const file of Object.keys(require.cache)) delete require.cache[file];
    const { watts } = utils.restore(utils.snapshot(lamp));
    console.log(JSON.stringify([watts, Object.keys(require.cache).length]));`;
  assert.deepEqual(JSON.parse(await evaluate(script)), [40, 1]);
});
