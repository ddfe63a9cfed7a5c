'use strict';

// Which files are read, and in which encodings.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const { createProject, defining, generate, read, tactica } = require('../support/tactica.js');
const { needsLinks } = require('../support/links.js');

const SOURCES = {
  'src/a.ts': defining('A'),
  'src/deep/b.spec.ts': defining('B'),
  'src/c.js': defining('C'),
  'tools/d.ts': defining('D'),
  'src/.cache/e.ts': defining('E'),
  'src/node_modules/f/index.ts': defining('F'),
};

async function found(t, files, ...args) {
  const { paths, diagnostics } = await generate(createProject(t, files), ...args);
  assert.deepEqual(diagnostics, []);
  return paths.join(' ');
}

describe('tsconfig.json', { concurrency: 2 }, () => {
  const CONFIGS = [
    ['A B D', '{}'],
    ['A B C D', '{ "compilerOptions": { "allowJs": true } }'],
    ['A B', '// ours\n{ /* all */ "include": ["src",], }'],
    ['A', '{ "include": ["src/*"] }'],
    ['A D', '{ "exclude": ["**/*.spec.ts"] }'],
    ['D', '{ "files": ["tools/d.ts"] }'],
    ['B D', '{ "files": ["tools/d.ts"], "include": ["src/**/?.spec.ts"], "exclude": ["tools"] }'],
    ['A B', '{ "compilerOptions": { "outDir": "tools" } }'],
    ['E', '{ "include": ["src/.cache/*"] }'],
  ];
  for (const [expected, config] of CONFIGS) {
    it(config, async (t) => {
      assert.equal(await found(t, { ...SOURCES, 'tsconfig.json': config }), expected);
    });
  }

  it('extends others, whose patterns start at their own folder', async (t) => {
    const files = {
      ...SOURCES,
      'node_modules/preset/tsconfig.json': '{ "compilerOptions": { "allowJs": true } }',
      'config/first.json': '{ "include": ["../tools"], "exclude": ["${configDir}/src/deep"] }',
      'config/second.json': '{ "extends": "preset/tsconfig.json", "include": ["../src"] }',
      'tsconfig.json': '{ "extends": ["./config/first", "./config/second.json"] }',
    };
    assert.equal(await found(t, files), 'A C');
  });

  it('brings in what its files import', async (t) => {
    const files = {
      ...SOURCES,
      'main.ts': `import './src/a';`,
      'tsconfig.json': '{ "files": ["main.ts"] }',
    };
    assert.equal(await found(t, files), 'A');
  });

  it('refers to projects, each with its own paths', async (t) => {
    const files = {
      'tsconfig.json': '{ "files": [], "references": [{ "path": "app" }] }',
      'app/tsconfig.json': JSON.stringify({
        compilerOptions: { paths: { core: ['../core/a.ts'] } },
        references: [{ path: '../core/tsconfig.lib.json' }, { path: '..' }],
      }),
      'app/b.ts': `import { A } from 'core'; A.define('B', function () {});`,
      'core/tsconfig.lib.json': '{}',
      'core/a.ts': defining('A'),
      'core/c.ts': defining('C'),
      'other/d.ts': defining('D'),
    };
    assert.equal(await found(t, files), 'A A.B C');
  });

  for (const [state, built] of [
    ['before', {}],
    ['after', { 'core/dist/index.js': '', 'core/dist/index.d.ts': 'export declare const A: any;' }],
  ]) {
    for (const manifest of [{ exports: './dist/index.js' }, { types: 'dist/index.d.ts' }]) {
      it(
        `finds a parent by a workspace's ${Object.keys(manifest)}, ${state} its build`,
        needsLinks(),
        async (t) => {
          const folder = createProject(t, {
            'tsconfig.json': '{ "files": ["b.ts"], "references": [{ "path": "core" }] }',
            'b.ts': `import { A } from '@shop/core'; A.define('B', function () {});`,
            'core/package.json': JSON.stringify(manifest),
            'core/tsconfig.json': '{ "compilerOptions": { "rootDir": "src", "outDir": "dist" } }',
            'core/src/index.ts': defining('A'),
            'node_modules/@shop/.keep': '',
            ...built,
          });
          const link = path.join(folder, 'node_modules/@shop/core');
          fs.symlinkSync(path.join(folder, 'core'), link, 'junction');
          assert.deepEqual(await generate(folder), { paths: ['A', 'A.B'], diagnostics: [] });
        },
      );
    }
  }

  it('leaves out JavaScript that was compiled in place', async (t) => {
    const config = '{ "compilerOptions": { "allowJs": true } }';
    assert.equal(
      await found(t, { 'a.ts': defining('A'), 'a.js': defining('A'), 'tsconfig.json': config }),
      'A',
    );
  });

  it(
    'knows the entries of mnemonica when it is installed under an alias',
    needsLinks(),
    async (t) => {
      const importing = (name, entry) => defining(name).replace("'mnemonica'", `'${entry}'`);
      const folder = createProject(t, {
        'tsconfig.json': '{ "compilerOptions": { "module": "node16" } }',
        'a.ts': importing('A', 'aliased'),
        'b.mts': importing('B', 'aliased/module'),
        'c.cts': importing('C', 'aliased/module'),
        'd.ts': importing('D', 'aliased/moa'),
      });
      const modules = path.join(folder, 'node_modules');
      fs.symlinkSync(path.join(modules, 'mnemonica'), path.join(modules, 'aliased'), 'junction');
      assert.deepEqual((await generate(folder)).paths, ['A', 'B', 'C']);
    },
  );

  it('counts a linked folder once', needsLinks(), async (t) => {
    const folder = createProject(t, { 'src/a.ts': defining('A') });
    fs.symlinkSync(path.join(folder, 'src'), path.join(folder, 'alias'), 'junction');
    fs.symlinkSync(folder, path.join(folder, 'src', 'loop'), 'junction');
    assert.deepEqual(await generate(folder), { paths: ['A'], diagnostics: [] });
  });

  for (const [config, message] of [
    ['{ "include": [ }', /tsconfig\.json: .* line 1 column 16/],
    ['{ "extends": "./gone.json" }', /gone\.json is not found/],
    ['{ "extends": "./tsconfig.json" }', /circular/i],
    ['{ "extends": "@gone/preset" }', /@gone\/preset is not found/],
    ['{ "extends": [1] }', /extends: 1 names no file/],
    ['{ "include": "src" }', /include: .*"src"/],
    ['{ "compilerOptions": { "paths": { "a": "b" } } }', /compilerOptions\.paths: .*"b"/],
    ['[]', /expected an object/],
    ['{ "references": [{ "path": "gone" }] }', /gone is not found/],
  ]) {
    it(`is refused if it is ${config}`, async (t) => {
      const folder = createProject(t, { 'tsconfig.json': config });
      const { status, output } = await tactica(folder);
      assert.equal(status, 2);
      assert.match(output, message);
      assert.equal(fs.existsSync(path.join(folder, '.tactica')), false);
    });
  }
});

describe('--include and --exclude', { concurrency: 2 }, () => {
  for (const [expected, ...args] of [
    ['A D', '--exclude', '*.test.ts,*.spec.ts'],
    ['A B', '-i', 'src/**/*.{ts,tsx}'],
    ['A D', '-i', './tools, src/*.ts'],
    ['D', '-e', 'src/a.ts', '-e', 'deep'],
    ['A', '-i', 'src', '-e', '**/*.spec.ts'],
  ]) {
    it(args.join(' '), async (t) => assert.equal(await found(t, SOURCES, ...args), expected));
  }

  it('keep a parent that an included file builds on', async (t) => {
    const files = {
      'a.ts': `${defining('A')} define('Unused');`,
      'b.ts': `import { A } from './a'; A.define('B', function () {});`,
    };
    assert.equal(await found(t, files, '-e', 'a.ts'), 'A A.B');
  });
});

describe('files saved another way give the same output', { concurrency: 2 }, () => {
  const FILES = {
    'tsconfig.json': '// é\n{ "include": ["src"] }\n',
    'src/a.ts': `import { define } from 'mnemonica';
      export interface Size { é: 1 }
      define('Café', function (this: {
        /** Two
         * lines. */
        pair: [
          Size, // first
          '☕',
        ];
      }) {});\n`,
  };
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  const WAYS = {
    'a byte-order mark': (text) => `\ufeff${text}`,
    CRLF: (text) => text.replaceAll('\n', '\r\n'),
    'UTF-16': (text) => utf16(`\ufeff${text}`),
    'big-endian UTF-16': (text) => utf16(`\ufeff${text}`).swap16(),
  };

  async function outputOf(t, save, inside = '.') {
    const files = Object.entries(FILES).map(([name, text]) => [
      path.join(inside, name),
      save(text),
    ]);
    const folder = path.join(createProject(t, Object.fromEntries(files)), inside);
    assert.deepEqual(await generate(folder), { paths: ['Café'], diagnostics: [] });
    return read(folder, '.tactica/types.ts');
  }

  for (const [way, save] of Object.entries(WAYS)) {
    it(way, async (t) => assert.equal(await outputOf(t, save), await outputOf(t, String)));
  }

  it('a folder with spaces, accents and brackets', async (t) => {
    assert.equal(await outputOf(t, String, 'mes données [1] {a,b} #2'), await outputOf(t, String));
  });
});

describe('what may be misread gets a warning', { concurrency: 2 }, () => {
  const latin1 = (text) => Buffer.from(text, 'latin1');
  for (const [file, content, warning] of [
    [
      'tsconfig.json',
      '{ "compilerOptions": { "module": " node16" } }',
      /module is ignored: " node16"/,
    ],
    ['tsconfig.json', latin1('{ "exclude": ["café"] }'), /neither UTF-8 nor UTF-16/],
    ['package.json', latin1('{ "main": "café.js" }'), /neither UTF-8 nor UTF-16/],
    ['package.json', '{ "imports" }', /taken for empty.* line 1 column 13/],
    ['b.ts', latin1(`${defining('B')} B.define('Café');`), /:3:15: .* neither UTF-8 nor UTF-16/],
  ]) {
    const stopsNode = file === 'package.json' && 'EMULATED_NODE' in process.env;
    const skip = stopsNode && 'the `--require` that qemu needs makes Node read this file first';
    it(`${file}: ${warning}`, { skip }, async (t) => {
      const files = { 'a.ts': `import './b'; ${defining('A')}`, 'b.ts': '', [file]: content };
      const { paths, diagnostics } = await generate(createProject(t, files));
      assert.equal(paths[0], 'A');
      assert.deepEqual(
        diagnostics.map((line) => line.split(':')[0]),
        [file],
      );
      assert.match(diagnostics[0], warning);
    });
  }
});

describe('--topologica', () => {
  it('reads folders as types', async (t) => {
    const folder = createProject(t, {
      'tsconfig.json': '{ "files": ["main.ts"] }',
      'main.ts': `import { define } from 'mnemonica'; define('Plant.Fern.Spore');`,
      'tree/Plant/index.ts': `export function PlantHandler(this: any, data: { height: number }) { this.height = data.height; }`,
      'tree/Plant/Fern/index.js': `module.exports = function () { this.fronds = 3; };`,
      'tree/Plant/Moss/notes.txt': '',
      'tree/Plant/helpers/index.ts': '',
      'more/Stone/index.ts': 'export default class { heavy = true }',
    });
    const { paths } = await generate(folder, '-t', 'tree,more');
    assert.deepEqual(paths, ['Plant', 'Plant.Fern', 'Plant.Fern.Spore', 'Plant.Moss', 'Stone']);
    assert.match(
      read(folder, '.tactica/types.ts'),
      /height: number;[^]*fronds: number;[^]*heavy: boolean;/,
    );
  });

  it('needs no flag for the usual folders', async (t) => {
    const handler = 'export default function () {}';
    const files = {
      'ai-types/A/notes.txt': '',
      'types/B/Deep/index.ts': handler,
      'topologica-types/C/index.ts': handler,
      'src/ai-types/D/index.ts': handler,
      'src/types/E/index.ts': handler,
      'src/topologica-types/F/index.ts': handler,
      'lib/types/G/index.ts': handler,
      'types/Express/index.d.ts': 'export default function (): void;',
      'src/types/User/index.ts': 'export interface User {}',
    };
    assert.equal(await found(t, files), 'A B B.Deep C D E F');
    assert.equal(await found(t, files, '-t', 'lib/types,ai-types', '-e', 'src'), 'A B B.Deep C G');
  });

  it('names a folder that is not there', async (t) => {
    const { status, output } = await tactica(createProject(t), '--topologica', 'gone');
    assert.equal(status, 2);
    assert.match(output, /gone is not a folder/);
  });
});
