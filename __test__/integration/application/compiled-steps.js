'use strict';

// Classes that extend FlatStep, as each compiler lowers them. The compilers differ in how they call
// a base class, in what they do with its result, and in how they define fields.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const babel = require('@babel/core');
const swc = require('@swc/core');
const { mnemonica, requireFromRoot } = require('./support/library.js');

const ts = requireFromRoot('typescript');
const source = fs.readFileSync(path.join(__dirname, 'fixtures', 'flat-steps.ts'), 'utf8');

const withTypeScript = (options) => (isLegacy) =>
  ts.transpileModule(source, {
    compilerOptions: { module: 'commonjs', experimentalDecorators: isLegacy, ...options },
  }).outputText;

const withBabel = (options) => (isLegacy) =>
  babel.transformSync(source, {
    filename: 'flat-steps.ts',
    cwd: __dirname,
    configFile: false,
    // TypeScript's syntax has to go before a decorator's plugin meets `declare`.
    plugins: [
      ['@babel/plugin-transform-typescript', { allowDeclareFields: true }],
      ['@babel/plugin-proposal-decorators', { version: isLegacy ? 'legacy' : '2023-11' }],
    ],
    presets: [['@babel/preset-env', { targets: 'ie 11', ...options }]],
  }).code;

const withSwc = (options) => (isLegacy) =>
  swc.transformSync(source, {
    swcrc: false,
    module: { type: 'commonjs' },
    jsc: {
      parser: { syntax: 'typescript', decorators: true },
      transform: isLegacy ? { legacyDecorator: true } : { decoratorVersion: '2022-03' },
      ...options,
    },
  }).code;

const COMPILERS = {
  'TypeScript for ES5': withTypeScript({ target: 'es5' }),
  'TypeScript for ES2015': withTypeScript({ target: 'es2015' }),
  'TypeScript for ES2022': withTypeScript({ target: 'es2022', useDefineForClassFields: true }),
  'Babel for ES5': withBabel({}),
  'Babel for ES5, loose': withBabel({ loose: true }),
  'SWC for ES5': withSwc({ target: 'es5' }),
  'SWC for ES5, loose': withSwc({ target: 'es5', loose: true }),
  'SWC for ES2022': withSwc({ target: 'es2022' }),
};

function load(code) {
  const exported = {};
  new Function('require', 'exports', code)(() => mnemonica, exported);
  return exported;
}

for (const [compiler, compile] of Object.entries(COMPILERS)) {
  for (const decorators of ['legacy', 'standard']) {
    describe(`FlatStep under ${compiler}, with ${decorators} decorators`, () => {
      const code = compile(decorators === 'legacy');

      it('is lowered to functions for ES5 alone', () => {
        assert.equal(/\bclass (\w+ )?extends /.test(code), !compiler.includes('ES5'));
      });

      it('gives whole rows, and leaves their parents alone', () => {
        const { Form, Audited } = load(code);
        // Later instances of a type may be built in other ways than the first.
        for (let net = 1; net <= 40; net++) {
          const form = new Form(net);
          const safe = form.Safe();
          assert.deepEqual({ ...safe }, { net, digits: 4, keys: ['net', 'pin', 'digits'] });
          const priced = safe.Priced(2);
          assert.deepEqual({ ...priced }, { ...safe, by: 'audit', rate: 2 });
          assert.equal(priced.gross(), net * 2);
          assert.ok(priced instanceof Form.Safe.Priced && priced instanceof Audited);
          assert.deepEqual({ ...form.Empty() }, { net, pin: '1234' });
          assert.deepEqual({ ...form }, { net, pin: '1234' });
        }
      });

      it('does so when it is decorated', () => {
        const { Order, Masked } = load(code);
        for (let net = 1; net <= 40; net++) {
          const order = new Order(net);
          const sent = order.Masked().Sent('Oslo');
          assert.deepEqual({ ...sent }, { net, last: '34', label: `${net} to Oslo` });
          assert.ok(sent instanceof Order && sent instanceof Masked);
          assert.deepEqual({ ...order }, { net, pin: '1234' });
        }
      });

      it('keeps rows apart when one step makes another', () => {
        const nested = new (load(code).Form)(1).Nested();
        assert.deepEqual([nested.net, nested.before.net, nested.after.net], [1, 2, 3]);
      });

      it('keeps rows apart while they wait', async () => {
        const { Form } = load(code);
        const rows = await Promise.all([1, 2].map((net) => new Form(net).Stored()));
        assert.deepEqual(
          rows.map((row) => ({ ...row })),
          [1, 2].map((net) => ({ net, id: `row ${net}` })),
        );
      });
    });
  }
}
