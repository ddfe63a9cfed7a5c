'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const {
  COMPILERS,
  compile,
  createConsumer,
  createFolder,
  root,
} = require('../support/consumer.js');

const read = (...parts) => fs.readFileSync(path.join(__dirname, 'cases', ...parts), 'utf8');

const FORMATS = {
  commonjs: { type: 'commonjs', entry: 'mnemonica' },
  esm: { type: 'module', entry: 'mnemonica' },
  subpath: { type: 'module', entry: 'mnemonica/module' },
};

/** The cases of one folder, once in each of the formats. */
function casesIn(folder, formats) {
  const files = {};
  for (const format of formats) {
    const { type, entry } = FORMATS[format];
    files[`${format}/package.json`] = JSON.stringify({ type });
    files[`${format}/exact.ts`] = read('exact.ts');
    for (const file of fs.readdirSync(path.join(__dirname, 'cases', folder))) {
      files[`${format}/${file}`] = read(folder, file).replaceAll(
        "from 'mnemonica'",
        `from '${entry}'`,
      );
    }
  }
  return files;
}

function longChain(length) {
  const steps = Array.from(
    { length },
    (_, n) => `.define('S${n}', function (this: { f${n}: ${n} }) {})`,
  );
  const calls = Array.from({ length: length - 1 }, (_, n) => `.S${n + 1}()`);
  return `import { mnemonica } from 'mnemonica';
    import { exact } from './exact.js';
    const last = new (mnemonica${steps.join('\n')}.lookup('S0'))()${calls.join('')};
    exact<0>()(last.f0);
    exact<${length - 1}>()(last.extract().f${length - 1});`;
}

// Emitting declarations shows that whatever a user exports can be named outside the package.
const OPTIONS = {
  checkJs: true,
  declaration: true,
  emitDeclarationOnly: true,
  exactOptionalPropertyTypes: true,
};

// An augmentation holds for a whole program, so each kind of registry is compiled apart.
const PROGRAMS = {
  'with no registry': {
    ...casesIn('plain', Object.keys(FORMATS)),
    ...casesIn('switched', ['commonjs']),
    'esm/long.ts': longChain(40),
  },
  'with a generated registry': casesIn('generated', ['subpath']),
  'with a registry bridged from a chain or written by hand': casesIn('bridged', ['commonjs']),
  'with no instance methods in the default collection': casesIn('bare', ['commonjs']),
};

// Compiling these with the originals too shows that they are what their users can have written.
describe('programs for the originals', { concurrency: 2 }, () => {
  for (const edition of ['0.9', '1.3']) {
    it(`compile against ${edition}`, async (t) => {
      const files = {
        'both.ts': read('switched', 'both.ts'),
        'own.ts': read('switched', `${edition}.ts`),
      };
      const paths = {
        mnemonica: [path.join(root, `node_modules/mnemonica-${edition}/build/index.d.ts`)],
      };
      const options = { noEmit: true, skipLibCheck: true, paths };
      assert.equal(await compile('typescript-7', createFolder(t, files), options), '');
    });
  }
});

for (const compiler of COMPILERS) {
  describe(`exact types under ${compiler}`, { concurrency: 2 }, () => {
    for (const [name, files] of Object.entries(PROGRAMS)) {
      it(name, async (t) => {
        assert.equal(await compile(compiler, createConsumer(t, files), OPTIONS), '');
      });
    }
  });
}
