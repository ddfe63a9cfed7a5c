'use strict';

const assert = require('node:assert/strict');
const { it } = require('node:test');
const { z } = require('zod');
const { createTypesCollection, utils } = require('mnemonica');
const { failed, jsonOf, linesOf, piped, times } = require('../support/failures.js');
const { KINDS, failureOf } = require('../support/lineage.js');

const groupsOf = (snapshots) => jsonOf(piped(linesOf(snapshots), '--json')).groups;
const factsOf = ({ common }) =>
  common.map(({ field, text, count, setBy }) => `${field}=${text} ${count} ${setBy}`);

/** The name and message of each group, when a step throws each of these. */
function causesOf(...thrown) {
  const Step = createTypesCollection().define('Step', function (error) {
    throw error;
  });
  const snapshots = thrown.map((error) => utils.snapshot(failureOf(() => new Step(error))));
  return groupsOf(snapshots).map(({ name, message, count }) => `${count} ${name}: ${message}`);
}

for (const [kind, config] of Object.entries(KINDS)) {
  it(`tells what ${kind} rows have in common, and which step put it there`, () => {
    const Row = createTypesCollection(config).define('Row', function (id, currency) {
      Object.assign(this, { id, source: 'shop', currency, user: { id, country: currency[0] } });
    });
    Row.define('Parsed', function () {
      this.currency = this.currency.toUpperCase();
      this.user = { ...this.user };
      this.source = 'shop';
    }).define('Priced', function () {
      throw new RangeError(`no rate for ${this.currency}`);
    });
    const save = (id) =>
      utils.snapshot(failureOf(() => new Row(id, id < 2 ? 'jpy' : 'chf').Parsed().Priced()));
    const { total, groups } = jsonOf(piped(linesOf(times(7, save)), '--json'));
    assert.equal(total, 7);
    assert.deepEqual(groups[0], {
      step: 'Priced',
      name: 'RangeError',
      message: 'no rate for CHF',
      count: 5,
      common: [
        { field: 'currency', value: 'CHF', text: '"CHF"', count: 5, setBy: ['Parsed'] },
        { field: 'user.country', value: 'c', text: '"c"', count: 5, setBy: ['Row'] },
        { field: 'source', value: 'shop', text: '"shop"', count: 5, setBy: ['Row'] },
      ],
    });
    assert.deepEqual([groups.length, groups[1].message], [2, 'no rate for JPY']);
  });
}

it('a value that every group has ranks last, even below one that few rows have', () => {
  const [{ common }] = groupsOf([
    ...times(10, (n) => failed('no shop', { source: 'shop', zone: n < 5 ? 'a' : `z${n}` })),
    ...times(2, () => failed('other', { source: 'shop', zone: 'b' })),
  ]);
  assert.deepEqual(factsOf({ common }), ['zone="a" 5 Row', 'source="shop" 10 Row']);
});

it('with no other group to compare with, what the message names comes first', () => {
  const [group] = groupsOf(times(3, () => failed('no rate for CHF', { a: 1, currency: 'CHF' })));
  assert.deepEqual(factsOf(group), ['currency="CHF" 3 Row', 'a=1 3 Row']);
});

it('values that only look alike are not counted together', () => {
  const long = 'x'.repeat(300);
  const [group] = groupsOf(
    times(3, (n) =>
      failed('no', {
        kind: [1, '1', { $: 'bigint', value: '1' }][n],
        long: long + n,
        card: { $: 'omitted' },
        list: [{ $: 'unsaved', value: 'is a function' }],
        set: { $: 'Set', value: [], partial: 'holds a function' },
        ...[{ 'a.b': 1 }, { a: { b: 1 } }, {}][n],
      }),
    ),
  );
  assert.deepEqual(group.common, []);
});

it('a number keeps its last digit', () => {
  const numbers = [0.1 + 0.2, 2.2250738585072014e-308, 1e21, 123456789.12345679, -(2 ** 63)];
  const [{ common }] = groupsOf([failed('no', { ...numbers })]);
  assert.deepEqual(
    common.map(({ value }) => value),
    numbers,
  );
});

it('steps of one name are told apart by their paths', () => {
  const groups = groupsOf(['A.Save', 'B.Save', 'Send'].map((step) => failed('no', {}, { step })));
  assert.deepEqual(
    groups.map(({ step }) => step),
    ['Row.A.Save', 'Row.B.Save', 'Send'],
  );
});

it('messages that differ only in numbers or ids are one cause', () => {
  const ids = ['6f1c2a9e-0b3d-4c5e-8f70-123456789abc', 'ORD-17', 'ada@example.com'];
  const errors = ids.map((id, n) => new Error(`HTTP 503 for ${id} after ${n * 1.5} s`));
  assert.deepEqual(causesOf(new TypeError('HTTP 503 for 1 after 2 s'), ...errors), [
    '3 Error: HTTP 503 for <id> after <n> s',
    '1 TypeError: HTTP 503 for 1 after 2 s',
  ]);
});

it("zod's error reads as its field and complaint", () => {
  const text = z.string('is missing');
  const schema = z.object({ line1: text, line2: text, items: z.array(z.number('is no number')) });
  const errorFor = (change) =>
    schema.safeParse({ line1: '', line2: '', items: [], ...change }).error;
  const changes = [{ items: ['a'] }, { items: [1, 'a', 'b'] }, { line1: 1 }, { line2: 1 }];
  assert.deepEqual(causesOf(...changes.map(errorFor), errorFor({ line1: 1, line2: 1 })), [
    '2 ZodError: items.<n>: is no number',
    '1 ZodError: line1: is missing',
    '1 ZodError: line2: is missing',
    '1 ZodError: line1: is missing; line2: is missing',
  ]);
});

it('so do the lists of other validators, but not a list of system errors', () => {
  const errorWith = (list) => Object.assign(new Error('invalid'), list);
  const system = { message: 'ENOENT', syscall: 'open', path: '/a/b' };
  assert.deepEqual(
    causesOf(
      errorWith({ details: [{ path: ['user', 'age'], message: 'is low' }] }),
      errorWith({ errors: [{ instancePath: '/user/age', message: 'is low' }] }),
      errorWith({ errors: ['is low'], inner: [{ path: 'user.age', message: 'is low' }] }),
      errorWith({ issues: [{ path: [{ key: 'user' }, { key: 'age' }], message: 'is low' }] }),
      errorWith({ errors: [system] }),
    ),
    ['4 Error: user.age: is low', '1 Error: invalid'],
  );
});

it('whatever was thrown has a name and a message', () => {
  const refused = Object.assign(new AggregateError([]), { code: 'ECONNREFUSED' });
  assert.deepEqual(causesOf('a text', { status: 404 }, refused, new DOMException('late', 'Late')), [
    '1 Thrown: a text',
    '1 Thrown: {"status": 404}',
    '1 AggregateError: ECONNREFUSED',
    '1 Late: late',
  ]);
});
