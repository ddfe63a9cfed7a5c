'use strict';

// Instances under a schema validator and on a window, and handlers that were compiled or bound.

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const babel = require('@babel/core');
const { JSDOM } = require('jsdom');
const pino = require('pino');
const { z } = require('zod');
const { assigning, caught } = require('../../support/core.js');
const { COLLECTIONS } = require('../../support/errored.js');
const { mnemonica } = require('./support/library.js');

const { createTypesCollection, utils } = mnemonica;

describe('zod', () => {
  const NAMES = ['extract', 'pick', 'parent', 'clone', 'fork', 'exception', 'sibling'];
  const optional = Object.fromEntries(NAMES.map((name) => [name, z.string().optional()]));
  const Schema = z.object({ id: z.number(), ...optional });

  for (const config of [{ instanceMethods: false }, { flat: true }]) {
    it(`meets no method of ours under ${JSON.stringify(config)}`, () => {
      const Node = createTypesCollection(config).define('Node', assigning());
      Node.define('Placed', assigning());
      assert.deepEqual(Schema.parse(new Node({ id: 1 })), { id: 1 });
      assert.deepEqual(Schema.parse(new Node({ id: 1 }).Placed({ parent: 'top' })), {
        id: 1,
        parent: 'top',
      });
    });
  }

  it('takes the extract of an instance that has the methods', () => {
    const Node = createTypesCollection().define('Node', assigning());
    assert.equal(Schema.safeParse(new Node({ id: 1 })).success, false);
    assert.deepEqual(Schema.parse(new Node({ id: 1 }).extract()), { id: 1 });
  });

  for (const [kind, config] of Object.entries(COLLECTIONS)) {
    it(`knows its error in the failure of a ${kind} step`, () => {
      const Row = createTypesCollection(config).define('Row', assigning());
      Row.define('Valid', function () {
        Schema.parse(utils.extract(this));
      });
      const error = caught(() => new Row({ id: 'one', issues: 'none' }).Valid());
      assert.ok(error instanceof z.ZodError && error instanceof Row.Valid);
      assert.deepEqual(Object.keys(z.flattenError(error).fieldErrors), ['id']);
      assert.deepEqual([error.id, error.issues], ['one', error.originalError.issues]);
    });
  }
});

for (const [kind, config] of Object.entries(COLLECTIONS)) {
  describe(`a ${kind} step`, () => {
    it("reads jsdom's window and a URL, and changes neither", () => {
      const Page = createTypesCollection(config).define('Page', assigning());
      const { window } = new JSDOM('<title>Shop</title>', { url: 'http://127.0.0.1/cart?id=1' });
      const page = Page.call(window, { name: 'cart' });
      assert.deepEqual(
        [page.location.pathname, page.document.title, page.name, window.name],
        ['/cart', 'Shop', 'cart', ''],
      );
      for (const url of [new URL(window.location.href), new window.URL(window.location.href)]) {
        const moved = Page.call(url, { pathname: '/paid' });
        assert.deepEqual([moved.pathname, moved.search, url.pathname], ['/paid', '?id=1', '/cart']);
      }
      window.close();
    });

    it('has a handler that is bound to a logger, as a root and for many children', () => {
      const lines = [];
      const log = pino({}, { write: (line) => lines.push(JSON.parse(line).id) });
      function audit(logger, id) {
        this.id = id;
        logger.info({ id: this.id });
      }
      const Job = createTypesCollection(config).define('Job', audit.bind(null, log));
      Job.define('Audited', audit.bind(null, log));
      const job = new Job(0);
      const ids = Array.from({ length: 40 }, (_, i) => i + 1);
      assert.deepEqual(
        ids.map((id) => job.Audited(id).id),
        ids,
      );
      assert.deepEqual(lines, [0, ...ids]);
    });
  });
}

const PROGRAM = `
  class Priced {
    constructor(rate) { this.rate = rate; }
    get gross() { return this.net * this.rate; }
  }
  class Declined extends Error {
    #status = 402;
    get status() { return this.#status; }
    toJSON() { return { status: this.#status }; }
  }
  const Order = define('Order', class Order {
    constructor(net) { this.net = net; }
    describe() { return 'order of ' + this.net; }
  });
  Order.define('Taxed', class Taxed extends Priced {
    #id = 7;
    label = 'taxed ' + this.net;
    constructor(rate) { super(rate); }
    get id() { return this.#id; }
  });
  Order.define('Empty', class Empty {});
  Order.define(() => class Made { constructor(by) { this.by = by; } });
  Order.define('Stored', async function () { await null; this.id = 1; return this; });
  Order.define('Charged', class Charged { constructor() { throw new Declined('no funds'); } });
  exports.types = { Order, Priced, Declined };
`;

for (const [kind, config] of Object.entries(COLLECTIONS)) {
  describe(`classes of a ${kind} collection, lowered by @babel/preset-env`, () => {
    for (const mode of [{}, { loose: true }]) {
      const { code } = babel.transformSync(PROGRAM, {
        configFile: false,
        presets: [[require('@babel/preset-env'), { targets: 'ie 11', ...mode }]],
      });
      const load = () => {
        const exported = {};
        new Function('define', 'exports', code)(createTypesCollection(config).define, exported);
        return exported.types;
      };
      const title = mode.loose ? 'in loose mode' : 'by default';

      it(`work as roots and as subtypes ${title}`, async () => {
        assert.doesNotMatch(code, /\bclass \w+ (extends|\{)/);
        const { Order, Priced } = load();
        const order = new Order(10);
        // Later children of one parent are built in other ways than the first.
        for (let rate = 1; rate <= 40; rate++) {
          const taxed = new order.Taxed(rate);
          assert.ok(taxed instanceof Order && taxed instanceof Order.Taxed);
          assert.ok(taxed instanceof Priced);
          assert.deepEqual(
            [taxed.gross, taxed.id, taxed.label, taxed.describe()],
            [10 * rate, 7, 'taxed 10', 'order of 10'],
          );
          assert.ok(order.Empty() instanceof Order.Empty);
          assert.deepEqual(utils.pick(order.Made('Ada'), 'net', 'by'), { net: 10, by: 'Ada' });
        }
        assert.deepEqual(utils.pick(await order.Stored(), 'net', 'id'), { net: 10, id: 1 });
      });

      it(`keep the private state of an error ${title}`, () => {
        const { Order, Declined } = load();
        const error = caught(() => new Order(10).Charged());
        assert.ok(error instanceof Declined && error instanceof Order.Charged);
        assert.deepEqual([error.status, error.net], [402, 10]);
        assert.equal(JSON.stringify(error), '{"status":402}');
      });
    }
  });
}
