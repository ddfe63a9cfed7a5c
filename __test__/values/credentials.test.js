'use strict';

const assert = require('node:assert/strict');
const { describe, test } = require('node:test');
const { blankCredentials, canonicalText, mnemonica, reloaded } = require('./support.js');
const { packError, unpackError } = require('./support.js');

const { utils } = mnemonica;
const TOKEN = 'sk-tulip42';
const BASIC = Buffer.from(`ada:${TOKEN}`).toString('base64');

describe('blankCredentials blanks', () => {
  // Each `%` stands for the credential, and then for its blank.
  const cases = [
    ['GET / HTTP/1.1\r\nAccept: */*\r\nAUTHORIZATION: %\r\nHost: a\r\n', `Bearer ${TOKEN}`],
    ['x-api-key: %\r\nHost: a', 'word'],
    ['refused\nAuthorization: %\nHost: a', 'AWS4-HMAC-SHA256 Credential=a/b, Signature=c'],
    ['"GET / HTTP/1.1\\r\\nCookie: %\\r\\nHost: a"', 'id=1; theme=dark'],
    ['{"Authorization":"%","Accept":"*/*"}', String.raw`Digest user=\"ada\"`],
    [String.raw`"{\"x-api-key\":\"%\",\"a\":1}"`, TOKEN],
    ["{ 'set-cookie': [ '%', '%' ], a: 'b' }", `id=${TOKEN}; Path=/`],
    ['cut short: {"cookie":"%', TOKEN],
    ["Map(1) { 'authorization' => '%' }", TOKEN],
    ["Command failed: curl -H 'Authorization: %' example.com", 'Bearer word'],
    ['sent Cookie: % and got 403', 'a=1; b=2'],
    ['"Bearer %" is an invalid header value', TOKEN],
    ['cannot reach postgres://ada:%@db:5432/shop?owner=a@b', 'p@ss'],
    ['Invalid URL: postgres://ada:%@db/shop', 'p#a/s?s'],
    ['redis://:%@cache', 'abc'],
  ];
  for (const [text, credential] of cases) {
    test(JSON.stringify(text), () => {
      const blanked = text.replaceAll('%', '[omitted]');
      assert.equal(blankCredentials(text.replaceAll('%', credential)), blanked);
      assert.equal(blankCredentials(blanked), blanked);
    });
  }
});

test('blankCredentials leaves other text alone', () => {
  const texts = [
    'Authorization: the card was declined',
    'invalid cookie: expired.',
    'authorization: { id: 5 }',
    'Bearer authentication is required',
    'pre-authorization: 12345678',
    'at run (http://localhost:5173/@vite/client:1:2)',
    'at run (file:///app/node_modules/@scope/a.js:1:2)',
    '{"url":"http://example.com:80","mail":"ada@example.com"}',
    'ssh://git@example.com:22/a and http://[::1]:80/a@b',
  ];
  for (const text of texts) assert.equal(blankCredentials(text), text);
});

function failureOf(thrown, fields = {}) {
  const types = mnemonica.createTypesCollection({ flat: true });
  const Row = types.define('Row', function () {
    Object.assign(this, fields);
  });
  Row.define('Sent', function () {
    throw thrown;
  });
  try {
    return new Row().Sent(...Object.values(fields));
  } catch (failure) {
    return { failure, types };
  }
}

const STORES = {
  log: (thrown, options) => packError(thrown, options),
  snapshot: (thrown, options) => utils.snapshot(failureOf(thrown).failure, options),
};

class Request {
  _header = `GET / HTTP/1.1\r\nAuthorization: Basic ${BASIC}\r\n\r\n`;
  self = this;
}

const HOLDERS = {
  'a header': { headers: { AuthoriZation: `Bearer ${TOKEN}` } },
  'a list of cookies': { headers: { 'set-cookie': [`id=${TOKEN}; Path=/`] } },
  'a Map': { headers: new Map([['X-Api-Key', TOKEN]]) },
  'raw headers': { rawHeaders: ['Accept', '*/*', 'X-Api-Key', TOKEN] },
  'a name and a value': { headers: [{ name: 'Authorization', value: TOKEN }] },
  'a request that cannot be saved': { request: new Request() },
  'a URL': { url: new URL(`https://ada:${TOKEN}@example.com`) },
  bytes: { sent: Buffer.from(new Request()._header) },
  auth: { config: { auth: { username: 'ada', password: TOKEN } } },
  'auth with a key as its user': { config: { auth: { username: TOKEN, password: '' } } },
  'auth as a text': { options: { auth: `ada:${TOKEN}` } },
};

for (const [store, save] of Object.entries(STORES)) {
  describe(`an error in a ${store} is blanked of the credential in`, () => {
    for (const [name, holder] of Object.entries(HOLDERS)) {
      test(name, () => {
        const cause = Object.assign(new Error('refused'), holder);
        for (const omit of [[], Object.keys(holder)]) {
          const text = JSON.stringify(save(new Error(`${TOKEN} is wrong`, { cause }), { omit }));
          assert.match(text, /"\[omitted\] is wrong"/);
          assert.doesNotMatch(text, new RegExp(`tulip|${BASIC}`));
        }
      });
    }
  });
}

test('what only looks like a credential is kept, or blanks nothing else', () => {
  const kept = { allowed: ['authorization', 'origin'], auth: 'failed', authorization: { id: 5 } };
  const thrown = Object.assign(new Error('undefined is required, in dark mode'), kept, {
    issues: { authorization: 'is required' },
    headers: { authorization: 'Bearer undefined', cookie: 'theme=dark' },
  });
  const { message, allowed, auth, authorization } = unpackError(packError(thrown));
  assert.deepEqual({ message, allowed, auth, authorization }, { ...kept, message: thrown.message });
});

test('an error keeps its parts, whatever the password is', () => {
  const thrown = new Error('no route to postgres://ada:message@db');
  assert.equal(unpackError(packError(thrown)).message, 'no route to postgres://ada:[omitted]@db');
});

test("a row's own data is not blanked, even where its error has the same", () => {
  const fields = { headers: { authorization: TOKEN }, url: `https://ada:${TOKEN}@example.com` };
  const { failure, types } = failureOf(new Error(fields.url), fields);
  const again = utils.restore(utils.snapshot(failure, { args: true }), types);
  assert.equal(again.message, 'https://ada:[omitted]@example.com');
  assert.deepEqual(utils.extract(again), fields);
  assert.deepEqual(utils.lineage(again).at(-1).args, Object.values(fields));
  assert.deepEqual(reloaded(fields), fields);
});

test('an error in a field is blanked too, and its saved copy counts as the same', () => {
  const record = { last: Object.assign(new Error(TOKEN), HOLDERS['a header']) };
  assert.deepEqual(reloaded(record).last.headers, { AuthoriZation: '[omitted]' });
  assert.equal(canonicalText(reloaded(record)), canonicalText(record));
});
