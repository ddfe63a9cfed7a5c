'use strict';

// What an editor shows of an instance, asked of TypeScript's language service.

const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const ts = require('typescript');
const { root } = require('../support/consumer.js');

const FILE = path.join(root, 'sample.ts').replaceAll('\\', '/');
const SOURCE = `
  import { call, createTypesCollection, define, mnemonica, utils, type Removed } from './index.js';

  interface Order { total: number }
  class Parcel { #sealed = true; to = '' }
  const Order = define('Order', function (this: Order) {});
  const order = new Order();
  const parcel = new (define(Parcel))();
  const untyped = new (define('Untyped', function () {}))();
  const twig = new (define('Twig', function (this: { parent: null }) {}))();
  const printed = call(order, Order.define('Printed', function (this: { by: string }) {}));

  const Cart = mnemonica
    .define('Cart', function (this: { items: string[]; total: string }) {})
    .define('Priced', function (this: { total: number }, rate: number) {})
    .define('Packed', function (this: { box: number }) {})
    .lookup('Cart');
  const priced = new Cart().Priced(2);
  const packed = priced.Packed();
  const extracted = packed.extract();
  const pending = new (define('Pending', async function (this: Order) { return this; }))();

  const Signup = createTypesCollection({ flat: true })
    .define('Signup', function (this: { mail: string; password: string }) {})
    .define('Safe', function (this: { password?: Removed }) {})
    .lookup('Signup');
  const safe = new Signup().Safe();

  order.totl;
  packed.boxes;
  safe.password;
  new Cart().Priced('2');
  utils.extrct(order);
`;

const service = ts.createLanguageService({
  ...ts.sys,
  useCaseSensitiveFileNames: () => true,
  getCompilationSettings: () => ({
    strict: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Node16,
    lib: ['lib.es2022.d.ts'],
    types: [],
  }),
  getDefaultLibFileName: ts.getDefaultLibFilePath,
  getScriptFileNames: () => [FILE],
  getScriptVersion: () => '1',
  getScriptSnapshot: (file) =>
    ts.ScriptSnapshot.fromString(file === FILE ? SOURCE : ts.sys.readFile(file)),
});

const PACKED = '{ items: string[]; } & { total: number; } & { box: number; } & InstanceMethods';
const SAFE = '{ mail: string; } & Lacking<"password"> & Lacking<InstanceMethods>';

const HOVERS = {
  order: 'Order & InstanceMethods',
  parcel: 'Parcel & InstanceMethods',
  untyped: 'Record<string, any> & InstanceMethods',
  twig: '{ parent: null; } & MethodsBeside<{ parent: null; }>',
  printed: 'Order & { by: string; } & InstanceMethods',
  priced: `{ items: string[]; } & { total: number; } & InstanceMethods & { Packed: Subtype<${PACKED}, []>; }`,
  packed: PACKED,
  extracted: '{ items: string[]; total: number; box: number; }',
  pending: 'AsyncChain<Order & InstanceMethods>',
  safe: SAFE,
};

for (const [name, type] of Object.entries(HOVERS)) {
  test(`a hover on \`${name}\` reads ${type}`, () => {
    const position = SOURCE.indexOf(`const ${name} =`) + 'const '.length;
    const { displayParts } = service.getQuickInfoAtPosition(FILE, position);
    const shown = ts.displayPartsToString(displayParts).replace(/\s+/g, ' ');
    assert.equal(shown, `const ${name}: ${type}`);
  });
}

test('errors name the instance in the same way', () => {
  assert.deepEqual(
    service
      .getSemanticDiagnostics(FILE)
      .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n')),
    [
      "Property 'totl' does not exist on type 'Order & InstanceMethods'. Did you mean 'total'?",
      `Property 'boxes' does not exist on type '${PACKED}'. Did you mean 'box'?`,
      `Property 'password' does not exist on type '${SAFE}'.`,
      "Argument of type 'string' is not assignable to parameter of type 'number'.",
    ],
  );
});

test('a misspelt utility, which the originals let compile, is struck through', () => {
  const struck = service.getSuggestionDiagnostics(FILE).filter((found) => found.reportsDeprecated);
  assert.deepEqual(
    struck.map(({ start, length }) => SOURCE.slice(start, start + length)),
    ['extrct'],
  );
});
