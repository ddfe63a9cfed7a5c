'use strict';

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { utils } = require('mnemonica');
const { shop } = require('../support/core.js');

describe('an existing object with internal state', () => {
  const on = (object) => shop().Order.call(object, { item: 'tea' }).Paid({ sum: 1 });

  it('answers through the steps', async () => {
    const url = on(new URL('http://shop.test/cart?n=2'));
    assert.deepEqual(
      [url.pathname, url.searchParams.get('n'), String(url)],
      ['/cart', '2', 'http://shop.test/cart?n=2'],
    );
    const map = on(new Map([['k', 1]]));
    assert.deepEqual([map.size, map.get('k'), [...map]], [1, 1, [['k', 1]]]);
    assert.equal(on(new Date(5)).getTime(), 5);
    assert.equal(on(new Headers({ host: 'shop' })).get('host'), 'shop');
    assert.equal(await on(new Response('paid')).text(), 'paid');
  });

  it('runs on the step whatever does not need that state', () => {
    class Till {
      #cash = 7;
      get cash() {
        return this.#cash;
      }
      count() {
        return this.#cash;
      }
      get label() {
        return `${this.item}: ${this.count()}`;
      }
      mark() {
        this.marked = true;
      }
    }
    const till = new Till();
    const paid = on(till);
    paid.mark();
    assert.deepEqual([paid.cash, paid.label, paid.marked], [7, 'tea: 7', true]);
    assert.equal(paid.count, paid.count);
    assert.deepEqual(Object.keys(till), []);
  });

  it('is not assumed for a class with a tag, or for text that looks like a private member', () => {
    class Shelf {
      get [Symbol.toStringTag]() {
        return 'Shelf';
      }
      mark() {
        this.marked = true;
      }
      anchor() {
        return `shelf.#${this.item}`;
      }
    }
    const shelf = new Shelf();
    const paid = on(shelf);
    paid.mark();
    assert.deepEqual([paid.marked, paid.anchor(), Object.keys(shelf)], [true, 'shelf.#tea', []]);
  });
});

describe('an assignment in a step', () => {
  it('makes its own field, whatever the existing object has of that name', () => {
    const written = [];
    const request = Object.freeze({
      id: 1,
      get query() {
        return 'raw';
      },
      set host(value) {
        written.push(value);
      },
    });
    const fields = { id: 2, query: 'parsed', host: 'shop' };
    const { Order } = shop();
    for (const step of [Order.call(request, fields), Order.call(request).Paid(fields)])
      assert.deepEqual({ ...step }, fields);
    assert.deepEqual([request.id, request.query, written], [1, 'raw', []]);
  });

  it('does not reach an array or a Proxy that it stands on', () => {
    const { Order } = shop();
    const list = [1];
    Order.call(list).push(2);
    const guarded = new Proxy({}, { set: () => assert.fail('the object was written to') });
    assert.deepEqual([list, utils.extract(Order.call(guarded, { a: 1 }))], [[1], { a: 1 }]);
  });
});
