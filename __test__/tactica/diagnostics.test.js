'use strict';

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { createProject, defining, generate, read } = require('../support/tactica.js');

const API = `import { decorate, define, lookup } from 'mnemonica';\n`;

/** Analyses `bad.ts` beside a sound file, whose type must be generated all the same. */
async function analyse(t, source, files) {
  const folder = createProject(t, { 'a.ts': defining('Sound'), 'bad.ts': source, ...files });
  const { paths, diagnostics } = await generate(folder);
  assert.ok(paths.includes('Sound'));
  return { paths: paths.filter((path) => path !== 'Sound'), diagnostics, folder };
}

describe('a diagnostic has its place', { concurrency: 2 }, () => {
  for (const [code, expected] of [
    [`const x = ;`, /^bad\.ts:2:11: syntax error: Unexpected token/],
    [`/* é😀 */ define(String(1), class {});`, /^bad\.ts:2:11: the type's name is computed/],
    [`let n = 'A'; n = 'B'; define(n, class {});`, /^bad\.ts:2:23: the type's name is computed/],
    [`define(Math.random() ? 'A' : 'B');`, /^bad\.ts:2:1: the type's name is computed/],
    [`define('lower', class {});`, /^bad\.ts:2:1: "lower" is not a type name/],
    [`define(() => class {});`, /^bad\.ts:2:1: cannot tell the type's name/],
    [`define('Gone.Child');`, /^bad\.ts:2:1: .* parent of "Gone.Child": "Gone" is not defined/],
    [`lookup('Gone')!.define('Child');`, /^bad\.ts:2:1: .* "Gone" is not defined/],
    [
      `import { P } from './gone';\n  P.define('Child', class {});`,
      /^bad\.ts:3:3: .* parent of "Child"/,
    ],
    [`import { P } from 'pkg';\n@decorate(P) class Child {}`, /^bad\.ts:3:1: .* parent of "Child"/],
    [`(P: any) => P.define('Child', class {});`, /^bad\.ts:2:13: .* parent of "Child"/],
    [`const P: any = Q, Q: any = P; P.define('Child');`, /^bad\.ts:2:31: .* parent of "Child"/],
    [`define('Sound');`, /^bad\.ts:2:1: "Sound" is already defined at a\.ts:2:22/],
  ]) {
    it(code, async (t) => {
      const { paths, diagnostics } = await analyse(t, API + code);
      assert.deepEqual(paths, []);
      assert.equal(diagnostics.length, 1, diagnostics.join('\n'));
      assert.match(diagnostics[0], expected);
    });
  }

  it('a constructor out of sight still gives its type', async (t) => {
    const { paths, diagnostics } = await analyse(
      t,
      `${API}import { h } from 'pkg';\ndefine('A', h);`,
    );
    assert.deepEqual(paths, ['A']);
    assert.match(diagnostics.join(), /^bad\.ts:3:1: cannot see the constructor of "A"/);
  });

  it('a legacy code page, where it matters', async (t) => {
    const latin1 = (text) => Buffer.from(text, 'latin1');
    const harmless = { 'ok.ts': latin1(`// Café\n${defining('A')}`) };
    const { paths, diagnostics } = await analyse(t, latin1('\nlet café;'), harmless);
    assert.deepEqual(paths, ['A']);
    assert.match(diagnostics.join(), /^bad\.ts:2:8: .* neither UTF-8 nor UTF-16/);
  });

  it('patterns that match nothing', async (t) => {
    const { diagnostics } = await generate(createProject(t, { 'a.ts': '' }), '-i', 'scr');
    assert.match(diagnostics.join(), /^tsconfig\.json: no source file matches/);
  });

  it('a listed file that is missing', async (t) => {
    const { diagnostics } = await analyse(t, '', {
      'tsconfig.json': '{ "files": ["a.ts", "gone.ts"] }',
    });
    assert.match(diagnostics.join(), /^gone\.ts:1:1: cannot read the file/);
  });
});

describe('a file that is being typed keeps its other types', { concurrency: 2 }, () => {
  for (const broken of [
    'user.',
    'function open() {',
    'const a = (1 +;\nconst b = ];',
    `const s = 'a`,
  ]) {
    it(JSON.stringify(broken), async (t) => {
      const source = `${API}define('A', function () {\n});\n${broken}\nconst B = define('B');\n`;
      const { paths, diagnostics } = await analyse(t, source);
      assert.deepEqual(paths, ['A', 'B']);
      assert.match(diagnostics[0], /^bad\.ts:\d+:\d+: syntax error/);
    });
  }
});

describe('limits', { concurrency: 2 }, () => {
  it('a file over 2 MiB is refused by name', async (t) => {
    const padded = (name, size) => defining(name).padEnd(size);
    const { paths, diagnostics } = await analyse(t, padded('Over', 2 ** 21 + 1), {
      'ok.ts': padded('At', 2 ** 21),
    });
    assert.deepEqual(paths, ['At']);
    assert.match(diagnostics.join(), /^bad\.ts:1:1: .* larger than the limit of 2 MiB$/);
  });

  const NESTINGS = {
    parentheses: (n) => `x = ${'('.repeat(n)}1${')'.repeat(n)}`,
    'parentheses between regular expressions': (n) =>
      `x = /'/ + ${'('.repeat(n)}1${')'.repeat(n)} + /'/`,
    templates: (n) => `x = ${'`${'.repeat(n)}1${'}`'.repeat(n)}`,
    generics: (n) => `let x: ${'A<'.repeat(n)}1${'>'.repeat(n)}`,
    comparisons: (n) => `x = ${'a<'.repeat(n)}1`,
    negations: (n) => `x = ${'!'.repeat(n)}1`,
    arrows: (n) => `x = ${'a=>'.repeat(n)}1`,
    members: (n) => `x = a${'.b'.repeat(n)}`,
    ifs: (n) => `${'if(a)'.repeat(n)};`,
  };
  for (const [kind, nest] of Object.entries(NESTINGS)) {
    it(`${kind} are read 500 deep, and refused 50,000 deep`, async (t) => {
      const source = (name, depth) =>
        `${API}define('${name}', function () { ${nest(depth).replace(/^x/, 'this.x')} });`;
      const { paths, diagnostics } = await analyse(t, source('Deep', 50_000), {
        'ok.ts': source('Shallow', 500),
      });
      assert.deepEqual(paths, ['Shallow']);
      assert.match(diagnostics[0], /^bad\.ts:2:\d+: .* deeper than the limit of 2000 levels$/);
    });
  }

  const lines = (count, line) => Array.from({ length: count }, (_, n) => line(n + 1, n)).join('\n');

  it('code that branches without end costs only the field that leads into it', async (t) => {
    const functions = lines(
      40,
      (n, last) => `function f${n}() { return [f${last}(), f${last}()]; }`,
    );
    const classes = lines(
      40,
      (n, last) => `class C${n} { a = new C${last}().a; b = new C${last}().b; }`,
    );
    const handler = 'function () { this.far = f40(); this.through = new C40().a; this.near = 1; }';
    const source = `${API}define('A', ${handler});\nfunction f0() {} class C0 { a = ''; b = 1 }\n${functions}\n${classes}`;
    const { diagnostics, folder } = await analyse(t, source);
    assert.match(
      diagnostics.join(),
      /^bad\.ts:2:1: 1 field is typed as unknown \("A.far"\)[^,]*,[^,]*$/,
    );
    assert.match(
      read(folder, '.tactica/types.ts'),
      /far: unknown;\s+through: string;\s+near: number;/,
    );
  });

  it('a chain of subtypes ends at 256', async (t) => {
    const source = `${API}const T0 = define('T');\n${lines(256, (n, last) => `const T${n} = T${last}.define('T');`)}`;
    const { paths, diagnostics } = await analyse(t, source);
    assert.equal(paths.length, 256);
    assert.match(diagnostics.join(), /^bad\.ts:258:14: .* limit of 256 subtypes$/);
  });

  for (const [title, declarations, field] of [
    [
      'doubles 60 times',
      `type T0<X> = { x: X };\n${lines(60, (n, last) => `type T${n}<X> = T${last}<[X, X]>;`)}`,
      'Object.assign(this, {} as T60<1>)',
    ],
    [
      'is inferred through 60 doublings',
      `const v0 = 1;\n${lines(60, (n, last) => `const v${n} = { a: v${last}, b: v${last} };`)}`,
      'this.v = v60',
    ],
    [
      'lies 40,000 names away',
      `const v0 = 1;\n${lines(40_000, (n, last) => `const v${n} = v${last};`)}`,
      'this.v = v40000',
    ],
  ]) {
    it(`a type that ${title} is cut short`, async (t) => {
      const source = `${API}define('A', function () { ${field} });\n${declarations}`;
      const { paths, diagnostics, folder } = await analyse(t, source);
      assert.deepEqual(paths, ['A']);
      assert.match(diagnostics.join(), /^bad\.ts:2:1: the fields of "A" are too complex/);
      assert.ok(read(folder, '.tactica/types.ts').length < 2 ** 22);
    });
  }
});
