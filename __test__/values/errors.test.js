'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Secrets, describeError, packError, secretsIn, unpackError } = require('./support.js');
const { throughJson } = require('./support.js');

const reloadedError = (thrown, options, secrets) =>
  unpackError(throughJson(packError(thrown, options, secrets)), options);

function secretsOf(...texts) {
  const secrets = new Secrets();
  for (const text of texts) secrets.add(text);
  return secrets;
}

test("an error that only inherits a built-in name takes its class's", () => {
  class Busy extends Error {}
  class TooFar extends RangeError {}
  class Named extends Error {
    name = 'Other';
  }
  const error = reloadedError(new Busy('later', { cause: new TooFar('far') }));
  assert.deepEqual([error.name, error.message, Object.keys(error)], ['Busy', 'later', []]);
  assert.equal(error.cause.name, 'TooFar');
  assert.ok(error.cause instanceof RangeError);
  assert.equal(reloadedError(error).name, 'Busy');
  assert.equal(reloadedError(new Named()).name, 'Other');
  assert.equal(packError(new TypeError('plain')).value.$, 'TypeError');
});

test("an error is blanked of its own omitted values, and of other rows'", () => {
  const options = { omit: ['card', 'user.pin'] };
  const row = { card: { number: '4242 4242' }, user: { pin: 987654 }, pin: 'kept' };
  assert.deepEqual(secretsIn(row, options), ['4242 4242', '987654']);

  const thrown = new Error('4242 4242, 5555 5555 and kept');
  Object.assign(thrown, { card: '5555 5555', given: [987654, 7] });
  const error = reloadedError(thrown, options, secretsOf(...secretsIn(row, options)));
  assert.equal(error.message, '[omitted], [omitted] and kept');
  assert.deepEqual({ ...error }, { given: ['[omitted]', 7] });
  assert.doesNotMatch(error.stack, /4242|5555/);
});

test('secretsIn searches all of a large record', () => {
  const lines = Array.from({ length: 3000 }, (_, i) => ({ card: `card ${i}` }));
  assert.equal(secretsIn({ lines }, { omit: ['card'] }).length, 3000);
});

test('a secret is kept until each add is undone', () => {
  const long = 'a long secret, which is looked for in pieces';
  const secrets = secretsOf('tulip', 'tulip', 'abc', long, `${long}!`);
  secrets.delete('tulip');
  secrets.delete('never added');
  secrets.delete(`${long}!`);
  assert.equal(secrets.blank(`tulip abc ${long}`), '[omitted] abc [omitted]');
  assert.equal(secrets.blank('abc'), '[omitted]');
  secrets.delete('tulip');
  secrets.delete(long);
  assert.equal(secrets.blank(`tulip ${long}`), `tulip ${long}`);
});

test('describeError takes anything that was thrown', () => {
  const circular = new RangeError('round');
  circular.self = circular;
  const cases = [
    [circular, 'RangeError', 'round'],
    [new (class Busy extends Error {})(), 'Busy', ''],
    [new DOMException('stop', 'AbortError'), 'AbortError', 'stop'],
    [new Error('a\0b'), 'Error', 'a\\u0000b'],
    [{ name: 'Refused', message: 'no' }, 'Refused', 'no'],
    [{ name: 'Ada' }, 'Error', '{"name":"Ada"}'],
    ['text', 'Error', 'text'],
    [5n, 'Error', '5'],
    [null, 'Error', 'null'],
    [undefined, 'Error', 'undefined'],
  ];
  for (const [thrown, name, message] of cases)
    assert.deepEqual(describeError(throughJson(packError(thrown))), { name, message });
});
