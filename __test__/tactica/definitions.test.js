'use strict';

// Each case is both analysed and run, and the two must find the same types.

const assert = require('node:assert/strict');
const path = require('node:path');
const { describe, it } = require('node:test');
const esbuild = require('esbuild');
const { runNode } = require('../support/consumer.js');
const { createProject, generate } = require('../support/tactica.js');

const API = `import { createTypesCollection, decorate, defaultTypes, define, lazy, lookup, lookupTyped } from 'mnemonica';\n`;
const SHIP = `${API} export const Ship = define('Ship', function () {});`;
const CREW = `.define('Crew', function () {});`;
const TSCONFIG = {
  compilerOptions: { allowJs: true, experimentalDecorators: true, paths: { '@/*': ['./deep/*'] } },
};

/** Title, the expected paths, and the files in the order in which they run. */
const CASES = [
  ['a config with no handler', 'A', { 'a.ts': `${API} define('A', { submitStack: true });` }],
  [
    'a path with brackets',
    'A A.B A.B.C A.B.C.D X[Y]',
    {
      'a.ts': `${API} define('A'); define('A[B]'); define('A[B][C]'); lookup('A[B][C]').define('D'); define('X[Y]');`,
    },
  ],
  [
    'factories with parameters',
    'A A.B',
    {
      'a.ts': `${API} define(function (options = {}) { return class A {}; }); define('A', (_) => class B {});`,
    },
  ],
  ['an alias', 'A', { 'a.ts': `import { define as d } from 'mnemonica'; d('A', function () {});` }],
  ['an alias in a variable', 'A', { 'a.ts': `${API} const d = define; d('A', function () {});` }],
  [
    'a namespace import',
    'A',
    { 'a.ts': `import * as m from 'mnemonica'; m.define('A', class {});` },
  ],
  ['a default import', 'A', { 'a.mts': `import m from 'mnemonica'; m.define('A', class {});` }],
  [
    'the builder',
    'A A.B',
    { 'a.ts': `import { mnemonica } from 'mnemonica'; mnemonica.define('A').define('B');` },
  ],
  [
    'import = require',
    'A',
    { 'a.cts': `import m = require('mnemonica'); m.define('A', class {});` },
  ],
  [
    'require in every form',
    'A B C D',
    {
      'a.js': `const { define: d } = require('mnemonica'); d('A');
      const m = require('mnemonica'); m['define']('B'); (0, m.define)('C');
      require('mnemonica').define('D');`,
    },
  ],
  [
    'a re-exported define',
    'A B C',
    {
      'named.ts': `export { define as make } from 'mnemonica';`,
      'star.ts': `export * from 'mnemonica';`,
      'a.ts': `import { make } from './named'; import * as named from './named'; import { define } from './star';
      make('A'); named.make('B'); define('C');`,
    },
  ],
  [
    'a parent under an alias',
    'Ship Ship.Crew',
    { 'z.ts': SHIP, 'a.ts': `import { Ship as S } from './z.js'; S${CREW}` },
  ],
  [
    'a default parent',
    'Ship Ship.Crew',
    {
      'z.ts': `${API} export default define('Ship', function () {});`,
      'a.ts': `import Vessel from './z'; Vessel${CREW}`,
    },
  ],
  [
    'a parent in a namespace import',
    'Ship Ship.Crew',
    { 'z.ts': SHIP, 'a.ts': `import * as z from './z'; z.Ship${CREW}` },
  ],
  [
    'a renamed re-export',
    'Ship Ship.Crew',
    {
      'z.ts': SHIP,
      'all/index.ts': `export { Ship as Vessel } from '../z';`,
      'a.ts': `import { Vessel } from './all'; Vessel${CREW}`,
    },
  ],
  [
    'export * in a cycle, and export * as',
    'Ship Ship.Crew',
    {
      'z.ts': SHIP,
      'x.ts': `export * from './y'; export * from './z';`,
      'y.ts': `export * from './x'; export * as fleet from './x';`,
      'a.ts': `import { fleet } from './y'; fleet.Ship${CREW}`,
    },
  ],
  [
    'tsconfig paths',
    'Ship Ship.Crew',
    { 'deep/z.ts': SHIP, 'a.ts': `import { Ship } from '@/z'; Ship${CREW}` },
  ],
  [
    'CommonJS exports',
    'A A.Crew B B.Crew C C.Crew',
    {
      'x.cjs': `module.exports = require('mnemonica').define('A');`,
      'y.js': `const B = require('mnemonica').define('B'); module.exports = { B };`,
      'z.js': `exports.C = require('mnemonica').define('C');`,
      'a.js': `require('./x.cjs')${CREW} const { B } = require('./y'); B${CREW} require('./z').C${CREW}`,
    },
  ],
  [
    'one variable name in two files',
    'A A.Crew B B.Cargo',
    {
      'a.ts': `${API} const T = define('A'); T${CREW}`,
      'b.ts': `${API} const T = define('B'); T.define('Cargo');`,
    },
  ],
  [
    'one variable name in two scopes',
    'A B B.Crew',
    {
      'a.ts': `${API} const T = define('A'); { const T = define('B'); T${CREW} }`,
    },
  ],
  [
    'a variable that is set later',
    'A A.Crew',
    { 'a.ts': `${API} let T: any; T = define('A'); T${CREW}` },
  ],
  [
    'a parent in an object, a namespace or a function',
    'A A.Crew B B.Crew C C.Crew',
    {
      'a.ts': `${API} const all = { A: define('A') }; all.A${CREW}
      namespace N { export const B = define('B'); } N.B${CREW}
      function make() { return define('C'); } make()${CREW}`,
    },
  ],
  [
    'a chain',
    'A A.B A.B.C',
    { 'a.ts': `${API} define('A', class {}).define('B', class {}).define('C', class {});` },
  ],
  [
    'a dotted path to a later file',
    'Ship Ship.Crew Ship.Crew.Cook Ship.Crew.Mate',
    {
      'z.ts': SHIP,
      'a.ts': `${API} import { Ship } from './z'; define('Ship.Crew'); Ship.define('Crew.Cook'); define('Ship / Crew:Mate');`,
    },
  ],
  [
    'factories',
    'A B C D',
    {
      'a.ts': `${API} define(() => class A {}); define(() => { const B = function () {}; return B; });
      const make = () => { class C {} return C; }; define(make); define(function () { return function D() {}; });`,
    },
  ],
  [
    'a factory after the path of its parent',
    'Ship Ship.Crew',
    { 'z.ts': SHIP, 'a.ts': `${API} define('Ship', () => class Crew {});` },
  ],
  [
    'a named function or class',
    'A B C',
    { 'a.ts': `${API} define(function A() {}); define(class B {}); function C() {} define(C);` },
  ],
  [
    'assignment',
    'A Ship Ship.Crew Ship.Crew.Cook',
    {
      'a.ts': `${SHIP} (Ship as any).Crew = function () {}; Ship.Crew.Cook = class {}; defaultTypes.A = function () {};`,
    },
  ],
  [
    'lazy',
    'A A.C B',
    {
      'a.ts': `${API} lazy(() => class A {}).lazy('C', () => function () {}); lazy('B', () => class X {});`,
    },
  ],
  [
    'lookup',
    'Ship Ship.A Ship.A.C Ship.B Ship.D',
    {
      'z.ts': SHIP,
      'a.ts': `${API} lookup('Ship')!.define('A'); lookup('Ship')?.define('B'); const a = lookupTyped('Ship').lookup('A');
      a.define('C'); a.lookup('Ship').define('D');`,
    },
  ],
  [
    'an explicit source',
    'Ship Ship.Crew',
    { 'a.ts': `${SHIP} define(Ship, 'Crew', function () {});` },
  ],
  [
    'a name in a constant',
    'A A.B C D E',
    {
      'names.ts': `export const C = 'C'; export const NAMES = { d: 'D' } as const; export enum Kind { E = 'E' }`,
      'a.ts': `${API} import { C, NAMES, Kind } from './names'; const A = 'A';
      define(A); define(\`\${A}.B\`); define(C); define(NAMES.d); define(Kind.E);`,
    },
  ],
  [
    'collections',
    'A',
    {
      'a.ts': `${API} export const own = createTypesCollection(); own.define('A')${CREW} defaultTypes.define('A');`,
      'b.ts': `import { own } from './a'; own.define('B'); own.lookup('A').define('C');`,
    },
  ],
  [
    'decorators',
    'A A.B A.B.E A.C A.D F',
    {
      'a.ts': `${API} const other = (c: any) => c; @decorate() @other export class A {} @decorate({ strictChain: false }) class F {}`,
      'b.ts': `import { decorate as d } from 'mnemonica'; import { A } from './a';
      @d(A) class B {} @d(A, { blockErrors: true }) class C {} @A() class D {} @B.decorate() class E {}`,
    },
  ],
  [
    'every extension',
    'A B C D E F',
    {
      'a.tsx': `${API} define('A'); export const view = () => <p>it's define('No')</p>;`,
      'b.mts': `${API} define('B');`,
      'c.cts': `${API} define('C' as string);`,
      'd.mjs': `${API} define('D');`,
      'e.jsx': `${API} define('E'); export const view = () => <p />;`,
      'f.cjs': `require('mnemonica').define('F');`,
    },
  ],
  [
    'whatever else is called define',
    '',
    {
      'setup.js': `globalThis.define = () => {}; globalThis.customElements = { define() {} };`,
      'moa.js': `const moa = require('mnemonica/moa'); moa.define('Service', function () { return {}; });
        moa.createContainer().define('Inner', function () { return {}; });`,
      'amd.js': `define('Amd', ['a'], function () {}); define('Bare', function () { this.a = 1; });`,
      'a.ts': `${API} customElements.define('X-Y', class {});
      class Sequelize { define(..._: unknown[]) {} } const sequelize = new Sequelize(); sequelize.define('Row', {});
      ((define: Function) => define('Parameter', function () {}))(() => {});
      { const define = (..._: unknown[]) => {}; define('Shadowed', function () {}); }
      // define('Comment', function () {});
      export const text = "define('Text', function () {})";`,
    },
  ],
];

const PRINT_TREE = `const paths = (owner, prefix) => [...owner.subtypes].flatMap(
    ([name, type]) => [prefix + name, ...paths(type, prefix + name + '.')]);
  console.log(JSON.stringify(paths(require('mnemonica').defaultTypes, '').sort()));`;

async function pathsAtRunTime(folder, files) {
  const imports = files.map((file) => `require('./${file}');`).join('');
  await esbuild.build({
    stdin: { contents: imports + PRINT_TREE, resolveDir: folder },
    outfile: path.join(folder, '.run.cjs'),
    bundle: true,
    keepNames: true,
    platform: 'node',
    target: 'node18',
    external: ['mnemonica'],
    logLevel: 'silent',
  });
  const { status, stdout, output } = await runNode(folder, ['.run.cjs']);
  assert.equal(status, 0, output);
  return JSON.parse(stdout);
}

describe('tactica finds the types that the runtime defines', { concurrency: 2 }, () => {
  for (const [title, expected, files] of CASES) {
    it(title, async (t) => {
      const folder = createProject(t, { ...files, 'tsconfig.json': JSON.stringify(TSCONFIG) });
      const paths = expected.split(' ').filter(Boolean);
      assert.deepEqual(await generate(folder), { paths, diagnostics: [] });
      assert.deepEqual(await pathsAtRunTime(folder, Object.keys(files)), paths);
    });
  }
});
