'use strict';

// Paths in `omit`, and omitted values in errors.

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { inspect } = require('node:util');
const { createTypesCollection, utils } = require('mnemonica');
const support = require('../support/lineage.js');

const { KINDS, Money, assertRefuses, carry, createTypes, failureOf } = support;
const { extract, replay, snapshot } = utils;
const textOf = (...args) => JSON.stringify(snapshot(...args));

describe('a path in omit', () => {
  const { types, Form } = createTypes();
  const fields = () => ({
    pin: 0,
    a: { pin: 1, 'b-c': 2 },
    b: { pin: 3, a: { pin: 4 } },
    c: [{ pin: 5 }, 6],
    'a.pin': 7,
  });
  const cases = {
    'a.pin': [1, 7],
    '*.pin': [1, 3],
    'b.*': [3, 4],
    '*.*.pin': [4, 5],
    'c[*].pin': [5],
    'c[1]': [6],
    'a["b-c"]': [2],
    "['a.pin']": [7],
    'a..pin': [],
    pin: [0, 1, 3, 4, 5],
  };
  for (const [path, gone] of Object.entries(cases)) {
    it(`${path} leaves out ${gone.join(' and ') || 'nothing'}`, () => {
      const left = JSON.stringify(extract(carry(new Form(fields()), types, { omit: [path] })));
      assert.deepEqual(
        [0, 1, 2, 3, 4, 5, 6, 7].filter((n) => !left.includes(n)),
        gone,
      );
    });
  }

  it('takes the value from its object, wherever else that is held', () => {
    const user = { card: { pin: 'tulip' } };
    const form = new Form({ card: user.card, owner: user, user }, user);
    assert.doesNotMatch(textOf(form, { args: true, omit: ['user.card.pin'] }), /tulip/);
  });

  it("leads through a getter, an instance, a Map and a codec's data", () => {
    const codecs = {
      Money: { is: (value) => value instanceof Money, encode: (money) => ({ ...money }) },
    };
    const form = new Form({
      get fresh() {
        return { cents: 'tulip' };
      },
      held: new Form({ cents: 'tulip' }).Safe(),
      map: new Map([['cents', 'tulip']]),
      price: new Money('tulip'),
    });
    assert.doesNotMatch(textOf(form, { codecs, args: true, omit: ['*.cents'] }), /tulip/);
  });
});

for (const [kind, config] of Object.entries(KINDS)) {
  const types = createTypesCollection(config);
  const Row = types.define('Row', function (fields) {
    Object.assign(this, fields);
  });
  Row.define('Sent', function (thrown) {
    throw thrown;
  });
  const fail = (fields, thrown) => failureOf(() => new Row(fields).Sent(thrown));
  const omit = ['password'];

  describe(`an omitted value, in the error of a ${kind} step`, () => {
    const password = `tu"lip' & r\\öse+\n%`;
    const quotings = {
      'as it is': String,
      'as JSON': JSON.stringify,
      'as JSON in JSON': (text) => JSON.stringify(JSON.stringify(text)),
      'by inspect': inspect,
      'in a URL': encodeURIComponent,
      'as JSON in a form': (text) => String(new URLSearchParams({ a: JSON.stringify(text) })),
      'in SQL': (text) => text.replaceAll("'", "''"),
    };
    for (const [how, quote] of Object.entries(quotings)) {
      it(`is blanked ${how}`, () => {
        const error = fail({ password }, new Error(`bad <${quote(password)}>`));
        assert.doesNotMatch(textOf(error, { omit }), /lip|se\b.{0,3}(\+|%2B)/);
        assert.match(carry(error, types, { omit }).message, /^bad <.{0,6}\[omitted\].{0,4}>$/);
      });
    }

    it('is blanked in keys, URLs, bytes, numbers, causes and what a catcher added', () => {
      const thrown = Object.assign(new Error('no', { cause: new Error('tulip?') }), {
        byValue: { tulip: 1 },
        url: new URL('https://ada:tulip@example.com/'),
        body: Buffer.from('password=tulip'),
        given: 123456,
        row: new Row({ copy: 'a tulip' }),
      });
      const error = Object.assign(fail({ password: ['tulip', 123456] }, thrown), { note: 'tulip' });
      const again = carry(error, types, { omit });
      assert.deepEqual(
        [again.cause.message, again.byValue, again.url, again.body, again.given, again.note],
        [
          '[omitted]?',
          { '[omitted]': 1 },
          'https://ada:[omitted]@example.com/',
          'password=[omitted]',
          '[omitted]',
          '[omitted]',
        ],
      );
      assert.doesNotMatch(textOf(error, { omit }), /tulip|123456/);
    });

    it('is blanked inside a text from four characters on, and when it was cut short', () => {
      const messageOf = (value, text) =>
        carry(fail({ password: value }, new Error(text)), types, { omit }).message;
      assert.equal(messageOf('abcd', '<abcd>'), '<[omitted]>');
      assert.equal(messageOf('abc', '<abc>'), '<abc>');
      assert.equal(messageOf('abc', 'abc'), '[omitted]');
      const token = Array.from({ length: 50 }, (_, i) => i).join('');
      assert.equal(messageOf(token, `<${token.slice(0, 64)}...>`), '<[omitted]...>');
    });

    it('is blanked among many others', () => {
      const errors = Array.from({ length: 40 }, (_, i) =>
        fail({ password: `tulip ${i}!` }, new Error(`<tulip%20${i}!>`)),
      );
      const messages = carry(errors, types, { omit }).map(({ message }) => message);
      assert.deepEqual(new Set(messages), new Set(['<[omitted]>']));
    });

    it('is known from arguments that are not saved, from the handler, a ref and the error itself', () => {
      const Login = createTypesCollection(config).define('Login', function (body) {
        this.password = 'of the handler';
        const message = `${body.password}, ${this.password}, of the error, of the job`;
        throw Object.assign(new Error(message), { sent: { password: 'of the error' } });
      });
      const job = { client: { password: 'of the job' } };
      const error = failureOf(() => Login.call(job, { password: 'of the body' }));
      assert.doesNotMatch(textOf(error, { omit, refs: { job } }), /of the/);
    });

    it('leaves the same object whole in a field', () => {
      const tags = { note: 'a tulip' };
      const row = new Row({ password: 'tulip', error: Object.assign(new Error(), { tags }), tags });
      const again = carry(row, types, { omit });
      assert.deepEqual([again.error.tags.note, again.tags.note], ['a [omitted]', 'a tulip']);
    });

    it('takes nothing from an error that has parts of the same names', () => {
      const issues = [{ code: 'too_big', message: 'at most 5' }];
      const thrown = Object.assign(new Error('refused'), {
        name: 'Refusal',
        code: 7,
        issues,
        user: { name: 'Bob' },
      });
      const error = fail({ id: 1, name: 'Ada', code: 'A-12', message: 'hello' }, thrown);
      const again = carry(error, types, { omit: ['name', 'code', 'message'] });
      assert.deepEqual([again.name, again.code, again.message], ['Refusal', 7, 'refused']);
      assert.deepEqual([again.issues, again.user], [issues, {}]);
      assert.deepEqual(extract(utils.parent(again)), { id: 1 });
    });
  });

  it(`an argument of a ${kind} step is left out if it has an omitted text in it`, () => {
    const lines = createTypesCollection(config);
    const Line = lines.define('Line', function (line) {
      [this.name, this.password] = line.split(',');
    });
    const saved = snapshot(new Line('Ada,tulip'), { args: true, omit });
    assert.doesNotMatch(JSON.stringify(saved), /tulip/);
    assertRefuses(() => replay(saved, lines), 'cannot be replayed without args[0]');
  });
}
