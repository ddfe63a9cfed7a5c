'use strict';

// The packages that docs/instances.md names as telling an instance from a plain object.

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { marshall } = require('@aws-sdk/util-dynamodb');
const { instanceToInstance } = require('class-transformer');
const { produce } = require('immer');
const { dump } = require('js-yaml');
const { merge } = require('lodash');
const { mnemonica } = require('../application/support/library.js');

const { createTypesCollection, utils } = mnemonica;

for (const flat of [true, false]) {
  describe(`a ${flat ? 'flat' : 'chained'} instance`, () => {
    let runs = 0;
    const Form = createTypesCollection({ flat }).define('Form', function () {
      runs++;
      this.age = 1;
    });
    Form.define('Safe', function () {
      runs++;
      this.isSafe = true;
    });
    const make = () => new Form().Safe();
    const FIELDS = { age: 1, isSafe: true };

    it('is refused by the serializers and by immer, which all take its extract', async () => {
      const { stringify } = await import('devalue');
      for (const take of [marshall, dump, stringify, (row) => produce(row, () => {})]) {
        assert.throws(() => take(make()));
        const plain = utils.extract(make());
        assert.deepEqual(plain, FIELDS);
        assert.doesNotThrow(() => take(plain));
      }
      assert.deepEqual(marshall(make(), { convertClassInstanceToMap: true }).age, { N: '1' });
    });

    it('is changed in place by immer and lodash, which copy its extract', () => {
      const changes = [
        (row) => produce({ row }, (draft) => void (draft.row.age = 2)),
        (row) => merge({}, { row }, { row: { age: 2 } }),
      ];
      for (const change of changes) {
        const [row, plain] = [make(), utils.extract(make())];
        assert.deepEqual([change(row).row.age, change(plain).row.age], [2, 2]);
        assert.deepEqual([row.age, plain.age], [2, 1]);
      }
    });

    it('is refused or constructed again by class-transformer, which copies its extract', () => {
      const [root, row] = [new Form(), make()];
      runs = 0;
      instanceToInstance(root);
      if (flat) assert.throws(() => instanceToInstance(row), /use utils\.fork/);
      else instanceToInstance(row);
      assert.equal(runs, flat ? 1 : 2);
      assert.deepEqual(instanceToInstance(utils.extract(row)), FIELDS);
    });
  });
}
