'use strict';

// What the generated types make of the handlers themselves, and of the ancestors of an instance.

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { COMPILERS, compile } = require('../support/consumer.js');
const { createProject, generate, install, read, tactica } = require('../support/tactica.js');

const EXACT = read(__dirname, '../types/cases/exact.ts');
const OPTIONS = { strict: true, allowJs: true, noEmit: true, skipLibCheck: true };
const HEAD = `import { exact } from './exact';\nimport type * as T from './.tactica/types';\n`;

async function assertTyped(t, source, files) {
  const folder = createProject(t, {
    'tsconfig.json': JSON.stringify({
      compilerOptions: { ...OPTIONS, target: 'es2022', module: 'node16' },
    }),
    'exact.ts': EXACT,
    'main.ts': `import type {} from './.tactica/index';\n${HEAD}${source}`,
    ...files,
  });
  install(folder, { typescript: 'typescript' });
  assert.deepEqual((await generate(folder)).diagnostics, []);
  assert.equal((await tactica(folder, '--check')).status, 0);
  for (const compiler of COMPILERS)
    assert.equal(await compile(compiler, folder, OPTIONS), '', compiler);
}

describe("a parent's fields", { concurrency: 2 }, () => {
  for (const [kind, collection] of Object.entries({
    'the default collection': 'defaultTypes',
    'a flat collection': 'createTypesCollection({ flat: true })',
    'a collection with its own registry': 'createTypesCollection<Shop>()',
  })) {
    it(`have their types in the handlers of its subtypes, in ${kind}`, (t) =>
      assertTyped(
        t,
        `import { createTypesCollection, defaultTypes, define } from 'mnemonica';
        export interface Shop {}
        const Cart = ${collection}.define('Cart', function (items: string[], body: unknown) {
          this.items = items;
          this.body = body;
          this.count = '1';
        });
        const Sized = Cart.define('Sized', function () {
          exact<string[]>()(this.items);
          exact<unknown>()(this.body);
          this.sizes = this.items.map((item) => item.length);
          // @ts-expect-error a list has no such method
          this.items.trim();
        });
        Sized.define('Summed', async function () {
          exact<number[]>()(this.sizes);
          this.sum = this.items.length;
          return this;
        }).define('Sent', function () { exact<number>()(this.sum); });
        Cart.define('Sized.Dotted', function () { exact<number[]>()(this.sizes); });
        define(Cart, 'Given', function () { exact<string[]>()(this.items); });
        Cart.define(function Unnamed() { exact<string[]>()(this.items); });

        // A field that changes its type is read before and after, so it stays loose in that step.
        Cart.define('Parsed', function () {
          this.count = Number(this.count.trim());
          this.body = this.body as { id: number };
          this.next = this.body.id + this.count.toFixed().length;
          exact<string[]>()(this.items);
        }).define('Checked', function () {
          exact<number[]>()([this.count, this.body.id, this.next]);
        });
        Cart.define('Owned', function () { this.owner = { id: 1 }; }).define('Named', function () {
          exact<number>()(this.owner.id);
          this.owner = { id: this.owner.id, name: 'Ada' };
        });
        Cart.define('Declared', function (this: { count: number }) { this.count = 1; });`,
      ));
  }

  it('can be deleted by a flat step, and are then gone', (t) =>
    assertTyped(
      t,
      `import { createTypesCollection } from 'mnemonica';
      const Form = createTypesCollection({ flat: true }).define('Form', function () {
        this.pin = '1234';
        this.hint = 'a';
      });
      Form.define('Safe', function (hide: boolean) {
        this.digits = this.pin.length;
        delete this.pin;
        if (hide) delete this.hint;
      }).define('Sent', function () { exact<string | undefined>()(this.hint); });
      Form.define('Early', function (hit: boolean) {
        if (hit) { delete this.pin; delete this.hint; return; }
        delete this.pin;
      });
      Form.define('Refilled', function (hit: boolean) {
        if (hit) { delete this.pin; Object.assign(this, { pin: '0' }); return; }
        delete this.pin;
      });
      const form = new Form();
      exact<'hint' | 'digits'>()('' as Uncapitalize<string> & keyof T.Form_Safe);
      exact<'hint'>()('' as Uncapitalize<string> & keyof T.Form_Early);
      exact<string | undefined>()(form.Early(true).hint);
      exact<string | undefined>()(form.Refilled(true).pin);`,
    ));
});

it("a parent's fields keep their types down a long chain", (t) => {
  const steps = Array.from(
    { length: 40 },
    (_, n) => `.define('S${n + 1}', function () { this.f${n + 1} = this.f${n} + this.f0; })`,
  );
  return assertTyped(
    t,
    `import { define } from 'mnemonica';
    define('S0', function () { this.f0 = 0; })${steps.join('\n')}
      .define('Last', function () { exact<number[]>()([this.f0, this.f40]); });`,
  );
});

it('an ancestor is typed by its path, from an instance and from a failure', (t) =>
  assertTyped(
    t,
    `import { createTypesCollection, define, utils } from 'mnemonica';
    const Row = createTypesCollection({ flat: true }).define('Row', function () { this.text = ''; });
    Row.define('Parsed', function () { this.n = 1; }).define('Stored', function () { this.id = 1; });
    define('Job', function () { this.file = ''; }).define('Started', function () {});
    const stored = new Row().Parsed().Stored();
    exact<T.Row | undefined>()(utils.parent(stored, 'Row'));
    exact<T.Row_Parsed | undefined>()(utils.parent(stored, 'Row.Parsed'));
    exact<object | undefined>()(utils.parent(stored, 'Job'));
    declare const failure: unknown;
    if (!utils.isFailure(failure)) throw failure;
    exact<T.Row_Parsed>()(utils.parent(failure, 'Row')!.Parsed());
    exact<T.Job | undefined>()(utils.parent(failure, 'Job'));`,
  ));

it('a JavaScript class has the fields that the compiler finds in its methods', (t) => {
  const members = `
    constructor() { super(); this.count = 0; this.user = null; this.own = 'a'; }
    reset = () => { this.wasReset = true; };
    /** @param {string} name */
    open(name) {
      this.name = name;
      this.count = 1;
      this.user = { name };
      [name].forEach((it) => { this.last = it.length; });
    }
    /** @param {Date} at */
    set closed(at) { this.at = at; this.name = 0; }`;
  const keys = ['count', 'user', 'own', 'wasReset', 'name', 'last', 'at', 'fromBase'];
  return assertTyped(
    t,
    `import type { Plain } from './classes';
    declare const [plain, step]: [Plain, T.Form_Step];
    ${keys.map((key) => `exact<typeof plain.${key}>()(step.${key});`).join('\n')}
    exact<number | undefined>()(step.last);
    // A method that writes to the parent's field leaves its type alone.
    exact<string>()(step.title);`,
    {
      'classes.js': `import { define } from 'mnemonica';
        class Base { touch() { this.fromBase = 1; this.own = 'b'; this.title = 'b'; } }
        export class Plain extends Base { ${members} }
        define('Form', function () { this.title = 'a'; })
          .define('Step', class extends Base { ${members} });`,
    },
  );
});
