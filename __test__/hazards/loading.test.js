'use strict';

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const mnemonica = require('mnemonica');
const { play } = require('../support/hazards.js');

const run = (scenario) => play('loading.js', scenario);

describe('a load after `require.cache` was cleared', () => {
  it('starts empty, while the earlier types go on working', async () => {
    assert.deepEqual(await run('twice'), {
      typesAtFirst: [],
      old: { edition: 1, paid: true },
      fresh: { edition: 2 },
      heard: [['Cart', 'Order'], ['Cart']],
      isShared: false,
    });
  });

  it('does not disturb an earlier one that had made no instance yet', async () => {
    assert.deepEqual(await run('firstUseAfterwards'), { edition: 1 });
  });

  it('can be repeated, and is freed once it is dropped', async () => {
    assert.deepEqual(await run('manyTimes'), {
      editions: [...Array(20).keys()],
      loadsAlive: 2,
      first: { edition: 0 },
    });
  });

  it('can use a base class that an earlier load has used', async () => {
    assert.deepEqual(await run('baseClassOfBothLoads'), [true, true]);
  });
});

describe('the entry points', () => {
  for (const entry of ['mnemonica', 'mnemonica/module']) {
    it(`give \`import\` from ${entry} every export of \`require\`, by name`, async () => {
      const imported = await import(entry);
      const addedByNode = ['default', '__esModule', 'module.exports'];
      const names = Object.keys(imported).filter((name) => !addedByNode.includes(name));
      assert.deepEqual(names.sort(), Object.keys(mnemonica).sort());
      for (const name of names) assert.equal(imported[name], mnemonica[name], name);
    });
  }

  it('share one registry', async () => {
    const { define, lookup } = await import('mnemonica/module');
    const Imported = define('Imported', function () {});
    const Required = mnemonica.define('Imported.Required', function () {});
    assert.equal(mnemonica.lookup('Imported'), Imported);
    assert.equal(lookup('Imported.Required'), Required);
  });

  it('load nothing of Moa, tactica or another package', async () => {
    const files = await run('files');
    const unwanted = files.filter((file) => /moa|tactica|plugin|node_modules/.test(file));
    assert.deepEqual(unwanted, []);
    assert.match(files.filter((file) => file.endsWith('.node')).join(), /^native\/runtime[^,]+$/);
  });
});
