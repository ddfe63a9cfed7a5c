'use strict';

// Ordinary and odd projects. Each has a `proof`: a file that is among its sources only if the
// layout does what its name says.

const empty = (names) => Object.fromEntries(names.split(/\s+/).map((name) => [name, 'export {};']));
const importing = (...specifiers) => specifiers.map((it) => `import '${it}';`).join('\n');

const TREE = empty(`top.ts src/a.ts src/a.js src/a.d.ts src/a.tsx src/b.js src/b.jsx src/b.d.ts
  src/c.min.js src/d.mts src/d.mjs src/e.cjs src/n.cjs src/n.d.cts src/é.ts src/.hidden.ts src/.cache/f.ts src/v1.2/g.ts
  src/deep/h.spec.ts src/[id]/i.ts src/node_modules/j/index.ts src/bower_components/k.ts
  tools/l.ts dist/m.ts`);

/** `TREE` under a tsconfig. */
const listing = (proof, tsconfig, files, more) => ({
  proof,
  files: { ...TREE, 'tsconfig.json': tsconfig, ...files },
  ...more,
});

/** A project that lists only `main.ts`, so that the rest comes in by imports. */
const resolving = (proof, compilerOptions, files, more) => ({
  proof,
  files: { 'tsconfig.json': { compilerOptions, include: ['main.*'] }, ...files },
  ...more,
});

/** `main` imports the linked package `core`, which has a source for every way into it. */
const workspace = (proof, compilerOptions, manifest, files = { 'main.ts': importing('core') }) =>
  resolving(
    `core/${proof}.ts`,
    compilerOptions,
    {
      'core/package.json': typeof manifest === 'string' ? manifest : { name: 'core', ...manifest },
      ...empty(
        ['index', 'main', 'types', 'import', 'require', 'node', 'source', 'default', 'src/sub']
          .map((name) => `core/${name}.ts`)
          .join(' '),
      ),
      ...files,
    },
    { links: { 'node_modules/core': 'core' } },
  );

/** `app` refers to the linked project `core`, whose manifest points at its output. */
const referring = (compilerOptions, manifest, files) => ({
  proof: 'core/src/index.ts',
  project: 'app/tsconfig.json',
  links: { 'node_modules/@shop/core': 'core' },
  files: {
    'app/tsconfig.json': { compilerOptions: NODE, references: [{ path: '../core' }] },
    'app/main.ts': importing('@shop/core'),
    'core/tsconfig.json': {
      compilerOptions: { composite: true, ...compilerOptions },
      include: ['src'],
    },
    'core/package.json': { name: '@shop/core', ...manifest },
    ...empty('core/src/index.ts'),
    ...files,
  },
});

const NODE = { module: 'nodenext' };
const BUNDLER = { module: 'esnext', moduleResolution: 'bundler' };
const NODE10 = { module: 'commonjs', moduleResolution: 'node10' };
const JS = { compilerOptions: { allowJs: true } };
const BUILT = { ...NODE, rootDir: 'src', outDir: 'dist' };
const DUAL = { main: 'main.js', exports: { import: './import.js', require: './require.js' } };
const PRESET = { compilerOptions: { allowJs: true }, include: ['${configDir}/src'] };

const LAYOUTS = {
  'no options': listing('top.ts', {}),
  'an empty file': listing('top.ts', ''),
  'JavaScript beside its namesakes': listing('src/b.js', JS),
  checkJs: listing('src/e.cjs', { compilerOptions: { checkJs: true } }),
  'a jsconfig': listing('src/b.js', {}, { 'jsconfig.json': {} }, { project: 'jsconfig.json' }),
  'a dot that the pattern spells': listing('src/c.min.js', { ...JS, include: ['src/*.*'] }),
  'minified files by name': listing('src/c.min.js', { ...JS, include: ['src/*.min.js'] }),
  'a folder with a dot, named as a file': listing('top.ts', {
    include: ['src/v1.2', 'src/.cache', '*'],
  }),
  'hidden names after a wildcard': listing('src/.cache/f.ts', {
    include: ['**/.cache/*', 'src/.*'],
  }),
  'node_modules after a wildcard': listing('src/node_modules/j/index.ts', {
    include: ['**/node_modules/j'],
  }),
  'a wildcard for a folder': listing('src/v1.2/g.ts', { include: ['src/*/*', 'src/*/*/*'] }),
  'one character, and brackets': listing('src/é.ts', { include: ['src/?.ts', 'src/[id]'] }),
  'backslashes and dots': listing('tools/l.ts', { include: ['.\\src\\deep\\', 'src/../tools/.'] }),
  'exclusions at any depth': listing('top.ts', {
    exclude: ['**/deep', 'src/*.ts', 't??ls', 'dist/**'],
  }),
  'files despite exclude': listing('src/a.ts', {
    ...JS,
    files: ['src/a.ts'],
    include: ['src'],
    exclude: ['src/a.ts'],
  }),
  'outDir left out': listing('top.ts', {
    compilerOptions: { outDir: 'dist', declarationDir: 'tools' },
  }),
  'outDir kept under an exclude': listing('dist/m.ts', {
    compilerOptions: { outDir: 'dist' },
    exclude: [],
  }),
  'sources above the project': listing(
    'src/a.ts',
    {},
    { 'tools/tsconfig.json': { include: ['../src'] } },
    { project: 'tools/tsconfig.json' },
  ),
  'repeated keys': listing(
    'src/b.js',
    `{ "include": ["tools"], "include": ["src"], "compilerOptions": { "allowJs": false, "allowJs": true },
       "compilerOptions": { "strict": true } }`,
  ),
  'comments, a mark and trailing commas': listing(
    'src/a.ts',
    '\ufeff// "x"\n{ /* } */ "include": ["src/**/*",], } // end',
  ),
  'a linked folder that imports from where the link is': resolving(
    'near.ts',
    {},
    {
      'tsconfig.json': { include: ['src'] },
      'far/away/a.ts': importing('../../near'),
      ...empty('near.ts'),
    },
    { links: { 'src/linked': 'far/away' } },
  ),
  'a tsconfig that is a link': listing(
    'tools/l.ts',
    { include: ['*'] },
    {},
    {
      project: 'tools/tsconfig.json',
      links: { 'tools/tsconfig.json': 'tsconfig.json' },
      linksFiles: true,
    },
  ),

  'extends a name with a dot': listing(
    'tools/l.ts',
    { extends: './tsconfig.base' },
    { 'tsconfig.base.json': { include: ['tools'] } },
  ),
  'extends a file beside a folder of its name': listing(
    'top.ts',
    { extends: './src' },
    { 'src.json': { files: ['top.ts'] } },
  ),
  'extends with backslashes': listing(
    'tools/l.ts',
    { extends: '.\\tools\\base.json' },
    { 'tools/base.json': { include: ['.'] } },
  ),
  'extends two with a common base': listing(
    'src/b.js',
    { extends: ['./one.json', './two.json'] },
    {
      'one.json': { extends: './base.json', include: ['tools'], exclude: ['src/deep'] },
      'two.json': { extends: './base.json' },
      'base.json': { ...PRESET, references: [{ path: 'gone' }] },
    },
  ),
  'takes an option back with null': listing(
    'dist/m.ts',
    { extends: './base.json', compilerOptions: { outDir: null, allowJs: null }, files: null },
    { 'base.json': { compilerOptions: { outDir: 'dist', allowJs: true } } },
  ),
  'extends a package': listing(
    'src/b.js',
    { extends: '@team/preset' },
    {
      'node_modules/@team/preset/tsconfig.json': PRESET,
      'node_modules/@team/preset/package.json': { main: 'index.js' },
      'node_modules/@team/preset/index.js': '',
    },
  ),
  "extends a package's tsconfig field": listing(
    'src/b.js',
    { extends: 'preset' },
    {
      'node_modules/preset/package.json': { tsconfig: 'strict.json' },
      'node_modules/preset/strict.json': PRESET,
    },
  ),
  "extends a package's export": listing(
    'src/b.js',
    { extends: 'preset/strict' },
    {
      'node_modules/preset/package.json': {
        exports: { './*': { import: './gone.json', require: './lib/*.json' } },
      },
      'node_modules/preset/lib/strict.json': PRESET,
    },
  ),
  "extends through pnpm's links": listing(
    'src/b.js',
    { extends: 'preset/node' },
    {
      'node_modules/.pnpm/preset@1/node_modules/preset/node.json': {
        extends: 'base/tsconfig.json',
      },
      'node_modules/.pnpm/base@1/node_modules/base/tsconfig.json': PRESET,
    },
    {
      links: {
        'node_modules/preset': 'node_modules/.pnpm/preset@1/node_modules/preset',
        'node_modules/.pnpm/preset@1/node_modules/base':
          'node_modules/.pnpm/base@1/node_modules/base',
      },
    },
  ),
  'extends a workspace, whose patterns start at its real folder': listing(
    'src/a.ts',
    { extends: 'preset/base.json' },
    { 'tools/base.json': { include: ['../src'] } },
    { links: { 'node_modules/preset': 'tools' } },
  ),

  'every form of import': resolving(
    'e.ts',
    {},
    {
      'main.ts': `/// <reference path="a.ts" />
      export * from './b'; import c = require('./c'); import('./d'); let e: import('./e').E;`,
      ...empty('a.ts b.ts c.ts d.ts e.ts f.ts'),
    },
  ),
  'extensions, and a file that has none': resolving(
    'd.ts',
    { ...BUNDLER, allowJs: true },
    {
      'main.ts': importing(
        './a.js',
        './b.mjs',
        './c.ts',
        './d',
        './e/',
        './f.service',
        './g',
        './h.css',
      ),
      ...empty('a.ts a.js b.mts c.ts d d.ts e.ts e/index.ts f.service.ts g.js g.d.ts h.css'),
    },
  ),
  'a folder by its dots': resolving(
    'a/index.ts',
    {},
    {
      'main.ts': importing('./a/b/c'),
      'a/b/c.ts': importing('.', '..'),
      ...empty('a.ts a/index.ts a/b.ts a/b/index.ts'),
    },
  ),
  'paths in order, and baseUrl': resolving(
    'src/second/a.ts',
    { ...BUNDLER, baseUrl: 'src', paths: { '@/*': ['first/*', 'second/*'], '@/b/*': ['third/*'] } },
    {
      'main.ts': importing('@/a', '@/b/c', 'd'),
      ...empty('src/second/a.ts src/first/b/c.ts src/third/c.ts src/d.ts'),
    },
  ),
  'inherited paths': resolving(
    'config/lib/a.ts',
    {},
    {
      'tsconfig.json': { extends: './config/base.json', files: ['main.ts'] },
      'config/base.json': {
        compilerOptions: { paths: { a: ['./lib/a.ts'], b: ['${configDir}/lib/b'] } },
      },
      'main.ts': importing('a', 'b'),
      ...empty('config/lib/a.ts config/lib/b.ts lib/a.ts lib/b.ts'),
    },
  ),
  rootDirs: resolving(
    'made/a.ts',
    { rootDirs: ['.', 'made'] },
    { 'main.ts': importing('./a'), ...empty('made/a.ts') },
  ),
  moduleSuffixes: resolving(
    'a.ios.ts',
    { ...BUNDLER, moduleSuffixes: ['.ios', ''] },
    {
      'main.ts': importing('./a', './b.js', './c'),
      ...empty('a.ts a.ios.ts b.ts b.ios.ts c.ts'),
    },
  ),
  'a package.json with a comment': workspace('main', BUNDLER, '// ours\n{ "main": "main.js", }'),
  'a malformed package.json': resolving(
    'a.ts',
    {},
    { 'package.json': '{ "name', 'main.ts': importing('./a'), ...empty('a.ts') },
    { warnings: 1 },
  ),

  'imports that point at outDir': resolving(
    'src/a.ts',
    {},
    {
      'tsconfig.json': { compilerOptions: BUILT, files: ['src/main.ts'] },
      'package.json': { imports: { '#*': './dist/*' } },
      'src/main.ts': importing('#a.js', '#deep/b.mjs'),
      ...empty('src/a.ts src/deep/b.mts dist/a.js dist/a.d.ts'),
    },
  ),
  'imports that point at outDir, without rootDir': resolving(
    'src/a.ts',
    { ...NODE, outDir: 'dist' },
    {
      'package.json': { imports: { '#*': './dist/src/*.js' } },
      'main.ts': importing('#a'),
      ...empty('src/a.ts'),
    },
  ),
  'imports with conditions': resolving('b.ts', BUNDLER, {
    'package.json': { imports: { '#it': { node: './a.js', default: './b.js' } } },
    'main.ts': importing('#it'),
    ...empty('a.ts b.ts'),
  }),
  'its own name': resolving(
    'src/a.ts',
    {},
    {
      'tsconfig.json': {
        compilerOptions: { ...BUILT, declaration: true, declarationDir: 'types' },
        files: ['src/main.ts'],
      },
      'package.json': { name: 'app', exports: { './a': { types: './types/a.d.ts' } } },
      'src/main.ts': importing('app/a'),
      ...empty('src/a.ts'),
    },
  ),
  'exports, from CommonJS': workspace('require', NODE, DUAL),
  'exports, from a module package': workspace('import', NODE, DUAL, {
    'package.json': { type: 'module' },
    'main.ts': importing('core'),
  }),
  'exports, from an .mts file': workspace('import', NODE, DUAL, { 'main.mts': importing('core') }),
  'exports, by import()': workspace('import', NODE, DUAL, { 'main.cts': `import('core');` }),
  'exports, by require()': workspace('require', NODE, DUAL, {
    'main.mts': `import core = require('core');`,
  }),
  'exports, for a bundler': workspace('default', BUNDLER, {
    exports: { node: './node.js', require: './require.js', default: './default.js' },
  }),
  'exports, by a custom condition': workspace(
    'source',
    { ...NODE, customConditions: ['source'] },
    { exports: { source: './source.ts', default: './default.js' } },
  ),
  'exports, past missing types': workspace('default', NODE, {
    exports: { types: './dist/gone.d.ts', default: './default.ts' },
  }),
  'exports, under node10': workspace('main', NODE10, DUAL),
  'exports, turned off': workspace('main', { ...BUNDLER, resolvePackageJsonExports: false }, DUAL),
  "exports, by the compiler's default": {
    ...workspace('', { module: 'commonjs' }, DUAL),
    proof: 'main.ts',
  },
  'types before main': workspace('types', BUNDLER, { main: 'main.js', types: 'types.ts' }),
  typesVersions: workspace(
    'src/sub',
    NODE10,
    { ...DUAL, typesVersions: { '*': { '*': ['src/*'] } } },
    { 'main.ts': importing('core/sub') },
  ),
  'an installed package': resolving('main.ts', BUNDLER, {
    'main.ts': importing('dep'),
    ...empty('node_modules/dep/index.ts'),
  }),

  'a reference that is not built': referring(BUILT, { exports: './dist/index.js' }),
  'a reference that is built': referring(
    BUILT,
    { exports: './dist/index.js' },
    empty('core/dist/index.js core/dist/index.d.ts'),
  ),
  'a reference with types, and no rootDir': referring(
    { outDir: 'out' },
    { types: 'out/src/index.d.ts' },
    empty('core/out/src/index.d.ts'),
  ),
  'a solution of nested references': resolving(
    'c/c.ts',
    {},
    {
      'tsconfig.json': { files: [], references: [{ path: 'a' }, { path: 'b/tsconfig.lib.json' }] },
      'a/tsconfig.json': { references: [{ path: '../c/' }] },
      'b/tsconfig.lib.json': { ...JS, references: [{ path: '../c/tsconfig.json' }] },
      'c/tsconfig.json': {},
      ...empty('a/a.ts a/a2.js b/b.js c/c.ts d/d.ts'),
    },
  ),
};

module.exports = { LAYOUTS };
