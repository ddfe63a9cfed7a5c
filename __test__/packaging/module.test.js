'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { describe, it, test } = require('node:test');
const mnemonica = require('mnemonica');
const { COMPILERS, compile, createConsumer, root } = require('../support/consumer.js');
const { succeed } = require('../support/hazards.js');

describe('`mnemonica/module` from CommonJS', () => {
  it('has what `import` gives, and is no ES module', async () => {
    assert.equal(require.resolve('mnemonica/module'), path.join(root, 'entries/module.js'));
    const required = require('mnemonica/module');
    const imported = await import('mnemonica/module');
    assert.deepEqual(Object.keys(required).sort(), Object.keys(imported));
    for (const name of Object.keys(imported)) assert.equal(required[name], imported[name], name);
  });

  it('loads in Jest', async (t) => {
    const folder = createConsumer(t, {
      'package.json': '{ "jest": { "transform": {} } }',
      'module.spec.js': `test('it is the package', () => {
        expect(require('mnemonica/module').define).toBe(require('mnemonica').define);
      });`,
    });
    const report = await succeed(folder, [require.resolve('jest/bin/jest'), '--json']);
    assert.equal(JSON.parse(report).numPassedTests, 1);
  });

  for (const compiler of COMPILERS) {
    it(`compiles in a .cts file under ${compiler}`, async (t) => {
      const folder = createConsumer(t, {
        'use.cts': `import mnemonica, { define } from 'mnemonica/module';
          const Lamp = define('Lamp', function (this: { watts: number }) {});
          export const watts: number = new Lamp().watts;
          // @ts-expect-error
          export const text: string = mnemonica.define;`,
      });
      assert.equal(await compile(compiler, folder, { noEmit: true, skipLibCheck: true }), '');
    });
  }
});

test('import gives every export, as the same objects', async () => {
  for (const entry of ['mnemonica', 'mnemonica/module']) {
    const imported = await import(entry);
    for (const [name, value] of Object.entries(mnemonica))
      assert.equal(imported[name], value, `${entry}: ${name}`);
  }
});
