'use strict';

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { createNamespace, createTypesCollection, errors, utils } = require('mnemonica');
const { caught } = require('../support/core.js');

/** Some of these become equal if they are cut at a NUL, sent through UTF-8 or normalised. */
const ODD = {
  'a NUL': 'A\0b',
  'another NUL': 'A\0c',
  'a lone high surrogate': 'A\ud800',
  'a lone low surrogate': 'A\udc00',
  'a replacement character': 'A\ufffd',
  'a surrogate pair': 'A😀',
  'a composed letter': 'A\u00e9',
  'a decomposed letter': 'Ae\u0301',
  Cyrillic: 'Заказ',
  Japanese: '注文',
  Arabic: 'طلب',
  'quotes and code': 'A"\'`${x}\\',
  'a format directive': 'A{0}%s',
  'great length': 'A'.repeat(100_000),
};

describe('odd strings', () => {
  it('name different types in one collection', () => {
    const { define, lookup, subtypes } = createTypesCollection();
    const names = Object.values(ODD);
    const types = names.map((name) => define(name, function () {}));
    assert.deepEqual([...subtypes.keys()], names);
    assert.deepEqual(
      names.map((name) => types.indexOf(lookup(name))),
      [...names.keys()],
    );
  });

  for (const [kind, text] of Object.entries(ODD)) {
    describe(`with ${kind}`, () => {
      it('stay as they are in names and paths', () => {
        const collection = createTypesCollection(createNamespace(text));
        const heard = [];
        collection.registerHook('preCreation', ({ TypeName }) => heard.push(TypeName));
        const Root = collection.define(text, function () {});
        const Sub = collection.define(`${text}.${text}`, class {});
        const parent = new Root();
        const child = new parent[text]();
        assert.equal(collection.lookup(`${text}.${text}`), Sub);
        assert.equal(child.parent(text), parent);
        assert.deepEqual(heard, [text, text]);
        const [nearest] = utils.collectConstructors(child, true);
        for (const name of [nearest, Sub.TypeName, child.constructor.name, utils.parse(child).name])
          assert.equal(name, text);
      });

      it('stay as they are in keys and values', () => {
        const Bag = createTypesCollection().define('Bag', function () {
          this[text] = text;
        });
        Bag.define('Inner', function () {});
        const inner = new Bag().Inner();
        const copies = [inner.extract(), inner.pick(text), inner.pick([text], [])];
        for (const copy of [...copies, JSON.parse(utils.toJSON(inner))])
          assert.deepEqual(copy, { [text]: text });
      });

      it('are quoted whole by an error', () => {
        const { define } = createTypesCollection();
        const Failing = define(text, function () {
          throw new Error(text);
        });
        assert.equal(caught(() => new Failing()).message, text);
        // A message that Rust writes spells out a lone surrogate.
        const spelt = text.replace(/\p{Surrogate}/gu, (unit) => JSON.stringify(unit).slice(1, -1));
        for (const [refused, errorClass] of [
          [() => define(text, class {}), errors.ALREADY_DECLARED],
          [
            () =>
              define(
                class extends Object {
                  static name = text;
                },
              ),
            errors.ALREADY_DECLARED,
          ],
          [() => define(`${text}X.Sub`, class {}), errors.WRONG_TYPE_DEFINITION],
        ]) {
          const error = caught(refused);
          assert.ok(error instanceof errorClass, error.message);
          assert.ok(
            [text, spelt].some((quote) => error.message.includes(quote)),
            error.message,
          );
        }
        assert.throws(() => Failing.registerHook(text, () => {}), errors.WRONG_HOOK_TYPE);
      });
    });
  }
});
