'use strict';

// What browsers use in place of Node's own functions, held against those.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { describe, it } = require('node:test');
const vm = require('node:vm');
const host = require('../../lib/support/host.js');
const portable = require('../../lib/support/portable-host.js');

const SAMPLES = `[
  undefined, null, 1, 'text', 1n, Symbol(), {}, [], () => {}, { then() {} }, Object.create(null),
  new ArrayBuffer(1), new Uint8Array(1), new Date(), new Map(), new Set(), new WeakMap(), /a/,
  RegExp.prototype, new TypeError(), new (class extends Map {})(), Promise.resolve(),
  Object(1), Object(''), Object(false), Object(1n), Object(Symbol()),
  ...[Map, Set, Date, RegExp, Symbol, Error].map(({ prototype }) => Object.create(prototype)),
  (({ proxy, revoke }) => (revoke(), proxy))(Proxy.revocable({}, {})),
]`;

describe('the portable host', () => {
  it("has the functions of Node's", () => {
    assert.deepEqual(Object.keys(portable), Object.keys(host));
  });

  const samples = [...vm.runInThisContext(SAMPLES), ...vm.runInNewContext(SAMPLES)];
  for (const test of Object.keys(host).filter((name) => /^is(?!Proxy)/.test(name))) {
    it(`agrees on ${test}, for values of two realms`, () => {
      const answers = samples.map((value) => host[test](value));
      assert.ok(answers.includes(true));
      assert.deepEqual(
        samples.map((value) => portable[test](value)),
        answers,
      );
    });
  }

  it('describes primitives and plain data as Node does', () => {
    const nested = {
      code: 7,
      list: [1, { deep: 1 }],
      get secret() {
        throw new Error('read');
      },
    };
    for (const value of [undefined, null, -0, NaN, 1n, 'a\nb', Symbol('s'), {}, [], nested]) {
      assert.equal(portable.describeValue(value), host.describeValue(value));
    }
  });

  it('describes an object that cannot be read', () => {
    const hostile = new Proxy({}, { ownKeys: () => assert.fail('listed') });
    assert.equal(portable.describeValue(hostile), '[Object]');
  });
});

describe('bytes without Buffer', () => {
  const context = { module: {}, atob, btoa };
  vm.runInNewContext(
    fs.readFileSync(require.resolve('../../lib/support/bytes.js'), 'utf8'),
    context,
  );
  const { bufferOf, fromBase64, toBase64 } = context.module.exports;

  it('go to the Base64 that Node writes, and back', () => {
    const all = Uint8Array.from({ length: 300_000 }, (_, index) => index * 7);
    for (const bytes of [all.subarray(0, 0), all.subarray(5, 6), all.subarray(1)]) {
      const text = toBase64(bytes);
      assert.equal(text, Buffer.from(bytes).toString('base64'));
      assert.ok(Buffer.from(bufferOf(fromBase64(text).buffer)).equals(bytes));
    }
  });
});
