'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { inspect } = require('node:util');
const { Gap, gapAt, hasGaps, noteGaps, setTraps, withoutTraps } = require('./support.js');
const { missing, mnemonica, packRecords, reloaded } = require('./support.js');

const { utils } = mnemonica;
const id = Symbol('id');
const options = { omit: ['card', 'pin'] };
const gapsOf = (record) => Object.entries(record).filter(([, value]) => value instanceof Gap);
const someGaps = () => gapsOf(reloaded({ card: '4242', [id]: 1 }, options));

test('a trap stays until its field is assigned or deleted', () => {
  const row = { name: 'Ada' };
  const gaps = someGaps();
  setTraps(row, gaps);
  assert.throws(() => ({ ...row }), missing(/reads card/));
  assert.throws(() => row.card, missing(/reads card/));
  assert.equal(gapAt(row, 'card'), gaps[0][1]);
  row.card = undefined;
  assert.equal(gapAt(row, 'card'), undefined);
  assert.deepEqual({ ...row }, { name: 'Ada', card: undefined });
});

test("a symbol's trap stops only the symbols with its description", () => {
  const row = {};
  setTraps(row, someGaps());
  assert.throws(() => row[Symbol('id')], missing(/has a symbol as its key/));
  assert.deepEqual([row[Symbol('other')], row.other, `${row}`], [undefined, undefined, `${{}}`]);
  assert.equal(gapAt(row, id), gapAt(row, 'Symbol(id)'));
  assert.throws(() => reloaded({ row }).row[id], missing(/row\['Symbol\(id\)'\]/));
  row[id] = 2;
  assert.deepEqual([row[id], gapAt(row, 'Symbol(id)')], [2, undefined]);
});

function trappedInstance() {
  const heard = [];
  const types = mnemonica.createTypesCollection({ flat: true });
  const Row = types.define('Row', function () {
    this.user = reloaded({ user: { pin: 1 } }, options, (error) => heard.push(error)).user;
  });
  Row.define('Priced', function () {
    this.price = 2;
  }).define('Stored');
  const root = new Row();
  const row = root.Priced();
  for (const instance of [root, row]) {
    noteGaps(instance, someGaps(), []);
    setTraps(instance, someGaps(), (error) => heard.push(error));
  }
  return { row, types, heard };
}

test('looking at an instance fires none of its traps', () => {
  const { row, types, heard } = trappedInstance();
  const saved = utils.snapshot(row);
  assert.deepEqual(
    saved.steps.map(({ fields }) => fields),
    [
      {
        user: { pin: { $: 'omitted' } },
        card: { $: 'omitted' },
        'Symbol(id)': { $: 'unsaved', value: 'has a symbol as its key', hidden: true },
      },
      { price: 2 },
    ],
  );
  assert.equal(utils.restore(saved, types).price, 2);
  assert.deepEqual(utils.explain(row).price, [{ type: 'Row.Priced', value: 2 }]);
  assert.deepEqual(Object.keys(utils.explain(row)), ['price', 'user']);
  assert.deepEqual(
    utils.lineage(row).map(({ fields }) => Object.keys(fields)),
    [['user'], ['price']],
  );
  assert.equal(utils.lineage([row]).heads.length, 1);
  assert.match(utils.graph(row), /price/);
  assert.match(inspect(row), /price: 2/);
  assert.deepEqual(packRecords([{ row }]).records[0].row, { ...saved.steps[0].fields, price: 2 });
  assert.equal(
    utils.guarded(row, () => row.price),
    2,
  );
  assert.deepEqual(heard, []);
});

test('copying an instance fires them', () => {
  const { row, heard } = trappedInstance();
  const copiers = [() => ({ ...row }), () => JSON.stringify(row), () => utils.extract(row)];
  for (const copy of copiers) assert.throws(copy, missing(/reads/));
  assert.equal(heard.length, copiers.length);
});

test('withoutTraps copies only what leads to a trap', () => {
  const user = { pin: 1, name: 'Ada' };
  user.self = user;
  const record = { card: 1, users: new Map([[1, [user]]]), cells: [() => {}, 2], kept: { a: [] } };
  const row = reloaded(record, options);
  assert.deepEqual([row, row.card, row.users, row.kept].map(hasGaps), [true, true, true, false]);

  const clean = withoutTraps(row);
  const expected = { name: 'Ada' };
  expected.self = expected;
  const users = new Map([[1, [expected]]]);
  assert.deepEqual(clean, { users, cells: [undefined, 2], kept: { a: [] } });
  assert.equal(clean.kept, row.kept);
  assert.equal(withoutTraps(clean), clean);
  assert.throws(() => row.users.get(1)[0].pin, missing(/pin/));
});
