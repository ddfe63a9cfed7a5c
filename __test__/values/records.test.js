'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Gap, Money, codecs, missing, mnemonica, reloaded } = require('./support.js');
const { packError, packRecords, throughJson, unpackError, unpackRecords } = require('./support.js');

const OMITTED = { $: 'omitted' };
const holey = () => Object.assign([], { 1: 'a', 2: 'b', length: 5, note: 'n' });

test('records come back equal, and keep the objects that they share', () => {
  const lines = [{ price: new Money(5n) }];
  const records = [{ lines, at: new Date(0), $: 1, 'a\0': undefined }, { again: lines }];
  const packed = throughJson(packRecords(records, { codecs }));
  const loaded = unpackRecords(packed, { codecs });
  assert.deepEqual(loaded, { records, gaps: [] });
  assert.equal(loaded.records[0].lines, loaded.records[1].again);
});

test('an array with holes is saved in a log, and still refused in a snapshot', () => {
  assert.deepEqual(packRecords([{ cells: holey() }]).records, [
    { cells: { $: 'sparse', length: 5, value: { 1: 'a', 2: 'b', note: 'n' } } },
  ]);
  assert.deepEqual(reloaded({ cells: holey() }).cells, holey());

  const types = mnemonica.createTypesCollection();
  const row = new (types.define('Row', function () {}))();
  const saved = mnemonica.utils.snapshot(row);
  saved.steps[0].fields.cells = { $: 'sparse', value: {} };
  assert.throws(() => mnemonica.utils.restore(saved, types), /cannot have the tag 'sparse'/);
  assert.throws(() => mnemonica.utils.snapshot(Object.assign(row, { cells: holey() })), /holes/);
});

test('a missing field is a Gap, and a missing value deeper down is a trap', () => {
  const options = { omit: ['card', 'user.password', 'pins[1]'] };
  const user = { password: 'tulip', name: 'Ada' };
  const record = { card: '4242', user, pins: [1, 2], done() {}, [Symbol('id')]: 1 };
  const heard = [];
  const packed = packRecords([record, { user }], options);
  const { records, gaps } = unpackRecords(packed, options, (error) => heard.push(error));
  const [row] = records;

  assert.deepEqual(row.card, new Gap('card', undefined, false));
  assert.deepEqual(gaps.map((gap) => [gap.place, gap.isFunction, gap.isOfSymbol]).sort(), [
    ["['Symbol(id)']", false, true],
    ['card', false, false],
    ['done', true, false],
    ['pins[1]', false, false],
    ['user.password', false, false],
  ]);
  assert.deepEqual(Object.keys(row.user), ['password', 'name']);
  assert.deepEqual(packRecords(records, {}), { ...packed, unsaved: [] });
  assert.equal(heard.length, 0);

  assert.throws(
    () => row.user.password,
    missing(/reads user\.password, which the snapshot omits; supply it first \(in a pipeline/),
  );
  assert.throws(() => row.pins[1], missing(/reads pins\[1\]/));
  assert.equal(heard.length, 2);
  row.user.password = 'rose';
  assert.deepEqual(records[1].user, { password: 'rose', name: 'Ada' });
});

test('a partial value is a gap as a whole, and is saved again with what it has', () => {
  const rates = () => new Map(Object.entries({ CHF: 1, key: 'tulip' }));
  const options = { omit: ['key'] };
  const record = { rates: rates(), job: { rates: rates() } };
  const row = reloaded(record, options);
  assert.equal(row.rates.fault, 'has an omitted value in it');
  assert.throws(() => row.job.rates, missing(/job\.rates, which was not saved whole/));
  assert.deepEqual(packRecords([row], options), packRecords([record], options));
});

test('a value is a gap if its codec refuses it without the omitted part', () => {
  const decode = ({ cents }) => new Money(BigInt(cents));
  const options = { omit: ['cents'], codecs: { Money: { ...codecs.Money, decode } } };
  assert.equal(
    reloaded({ price: new Money(5) }, options).price.fault,
    'has an omitted value in it',
  );
});

test('lists what it could not save, and throws over nothing', () => {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  const record = {
    price: new Money(1),
    hooks: [{ done() {} }],
    proxy,
    get broken() {
      throw new Error('no');
    },
  };
  assert.deepEqual(packRecords([record]).unsaved, [
    { place: 'price', fault: 'is an instance of Money', isFunction: false },
    { place: 'hooks[0].done', fault: 'is a function', isFunction: true },
    { place: 'proxy', fault: 'could not be read', isFunction: false },
    { place: 'broken', fault: 'could not be read', isFunction: false },
  ]);
});

test('what a getter or a codec makes of a trap is a gap too', () => {
  const options = {
    omit: ['pin'],
    codecs: { Money: { ...codecs.Money, encode: (it) => `${it.cents.pin}` } },
  };
  const { user } = reloaded({ user: { pin: 1 } }, options, assert.fail);
  const view = {
    get masked() {
      return `*${user.pin}`;
    },
  };
  const mark = { $: 'unsaved', value: 'is made from a missing value' };
  assert.deepEqual(packRecords([{ view, price: new Money(user) }], options).records, [
    { view: { masked: mark }, price: mark },
  ]);
});

test("a symbol key in a codec's data makes an ordinary gap", () => {
  const { order } = reloaded({ order: { price: new Money({ [Symbol('id')]: 1 }) } }, { codecs });
  assert.throws(() => order.price, missing(/order\.price/));
});

test('what is saved can be loaded, however deep it was', () => {
  let deep = {};
  for (let i = 0; i < 300; i++) deep = { deep };
  assert.throws(() => JSON.stringify(reloaded(deep)), missing(/nested more than 256 levels/));
  assert.match(JSON.stringify(unpackError(packError(deep))), /nested more than 256 levels/);
});

test('an instance is saved as its fields only if it is flat and has no members', () => {
  const flat = mnemonica.createTypesCollection({ flat: true });
  const chained = mnemonica.createTypesCollection();
  const setId = function () {
    this.id = 1;
  };
  const Plain = flat.define('Plain', setId);
  Plain.define('Next');
  const Rich = flat.define(
    'Rich',
    class {
      total() {}
    },
  );
  const row = reloaded({
    plain: new Plain().Next(),
    rich: new Rich(),
    chained: new (chained.define('Chained', function () {}))(),
  });
  assert.deepEqual(row.plain, { id: 1 });
  assert.equal(row.rich.fault, 'is an instance, and its type has members');
  assert.equal(row.chained.fault, 'is an instance, and its type is not flat');
});

test('omit finds the first column of a file that has a byte order mark', () => {
  for (const mark of ['\ufeff', '\u00ef\u00bb\u00bf']) {
    const record = { [`${mark}card`]: 1, [`${mark}"card"`]: 2, [`${mark}user`]: { pin: 3 } };
    assert.deepEqual(
      Object.values(packRecords([record], { omit: ['card', 'user.pin'] }).records[0]),
      [OMITTED, OMITTED, { pin: OMITTED }],
    );
  }
});

test('damaged data and a missing codec are named', () => {
  const cases = [
    [{ $: 'codec', name: 'Money', value: 1 }, /log\.records\[0\]\.a needs the codec 'Money'/],
    [{ $: 'instance', value: 0 }, /cannot have the tag 'instance'/],
    [{ $: 'shared', value: 0 }, /should be a position in shared/],
    [{ $: 'sparse', length: -1, value: {} }, /length that an array can have/],
    [{ $: 'sparse', length: 1, value: { 1: 1 } }, /beyond its length/],
  ];
  for (const [a, message] of cases)
    assert.throws(() => unpackRecords({ format: 3, records: [{ a }] }), message);
  assert.throws(() => unpackRecords({ format: 9, records: [] }), /unknown format 9/);
});
