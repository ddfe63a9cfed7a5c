'use strict';

// The package that gives our tactica the name @mnemonica/tactica. `npm run test:install` has npm
// install it.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const { compile, root, runNode } = require('../support/consumer.js');
const { errorsInEditor } = require('../support/editor.js');
const {
  createProject,
  generate,
  install,
  read,
  registeredPaths,
} = require('../support/tactica.js');

const FORWARDER = path.join(root, 'entries', 'tactica-package');
const INSTALLED = 'node_modules/@mnemonica/tactica';

const MAIN = `import { define } from 'mnemonica';
  const Kite = define('Kite', function (this: { span: number }) {});
  Kite.define('Flown', function (this: { height: number }) {});
  const flown: FlownInstance = new new Kite().Flown();
  export const height: string = flown.height;`;

function projectWith(t, plugin, files) {
  const compilerOptions = {
    strict: true,
    lib: ['es2022'],
    plugins: [{ name: 'unrelated' }, { name: plugin, include: ['src/**/*.ts'] }],
  };
  const tsconfig = JSON.stringify({ compilerOptions, include: ['src'] });
  return createProject(t, { 'tsconfig.json': tsconfig, 'src/main.ts': MAIN, ...files });
}

function withForwarder(folder) {
  fs.cpSync(FORWARDER, path.join(folder, INSTALLED), { recursive: true });
  return folder;
}

describe('the name @mnemonica/tactica', { concurrency: 2 }, () => {
  for (const compiler of ['typescript', 'typescript-6']) {
    it(`is a plugin, which types a new project in ${compiler}`, async (t) => {
      const folder = withForwarder(projectWith(t, '@mnemonica/tactica'));
      const tsconfig = JSON.parse(read(folder, 'tsconfig.json'));
      tsconfig.compilerOptions.typeRoots = ['./node_modules/@types', './.tactica'];
      fs.writeFileSync(path.join(folder, 'tsconfig.json'), JSON.stringify(tsconfig));
      assert.deepEqual(await errorsInEditor(compiler, folder, 'src/main.ts'), [
        "Type 'number' is not assignable to type 'string'.",
      ]);
    });
  }

  it('has the whole module API, by `require` and by `import`', async (t) => {
    const script = `const api = require('mnemonica/tactica');
      import('@mnemonica/tactica').then((imported) => {
        const forwarded = [require('@mnemonica/tactica'), imported];
        const lacking = (name) => forwarded.some((it) => it[name] !== api[name]);
        console.log(Object.keys(api).filter(lacking));
      });`;
    const { output } = await runNode(withForwarder(createProject(t)), ['--eval', script]);
    assert.equal(output, '[]\n');
  });

  it("has its declarations, which take the compiler's own program", async (t) => {
    const script = `import { MnemonicaAnalyzer, TypesGenerator, type TypeGraph } from '@mnemonica/tactica';
      import * as ts from 'typescript';
      const program = ts.createProgram(['kite.ts'], {});
      const analyzer = new MnemonicaAnalyzer(program);
      program.getSourceFiles().forEach((file) => analyzer.analyzeFile(file));
      const graph: TypeGraph = analyzer.getGraph();
      // @ts-expect-error
      const content: number = new TypesGenerator(graph).generate().content;`;
    const folder = withForwarder(createProject(t, { 'a.cts': script, 'b.mts': script }));
    install(folder, { typescript: 'typescript' });
    assert.equal(await compile('typescript-7', folder, { noEmit: true, skipLibCheck: true }), '');
  });

  it('has the command', async (t) => {
    const folder = withForwarder(projectWith(t, '@mnemonica/tactica'));
    const { status, stdout, output } = await runNode(folder, [`${INSTALLED}/lib/cli.js`]);
    assert.deepEqual([status, output], [0, stdout]);
    assert.deepEqual(registeredPaths(folder), ['Kite', 'Kite.Flown']);
  });
});

describe('the command, given a plugin that will not load', { concurrency: 2 }, () => {
  const [installLine] = read(root, 'docs/tactica.md').match(/^npm pack .*$/m);
  const remedy = `name it "mnemonica/plugin", or run: ${installLine}`;
  const noticesIn = async (folder) => (await generate(folder)).diagnostics;

  it("gives the manual's install line", async (t) => {
    assert.deepEqual(await noticesIn(projectWith(t, '@mnemonica/tactica')), [
      `tsconfig.json: the plugin "@mnemonica/tactica" is not installed, and will not load; ${remedy}`,
    ]);
  });

  it('tells the original from ours', async (t) => {
    const files = { [`${INSTALLED}/package.json`]: '{ "version": "0.4.1", "exports": {} }' };
    assert.deepEqual(await noticesIn(projectWith(t, '@mnemonica/tactica', files)), [
      'tsconfig.json: the plugin "@mnemonica/tactica" is the original package, whose command ' +
        `may replace this one; ${remedy}`,
    ]);
  });

  it('corrects a wrong name, and no right one', async (t) => {
    for (const name of ['mnemonica', 'mnemonica/tactica', 'tactica', '@mnemonica/tactica/plugin']) {
      assert.deepEqual(await noticesIn(projectWith(t, name)), [
        `tsconfig.json: "${name}" will not load as a plugin; name it "mnemonica/plugin"`,
      ]);
    }
    for (const name of ['mnemonica/plugin', 'mnemonica/plugin.js', 'mnemonica-lint']) {
      assert.deepEqual(await noticesIn(projectWith(t, name)), []);
    }
  });

  it('looks into the projects that are referred to, and what they extend', async (t) => {
    const folder = createProject(t, {
      'tsconfig.json': '{ "files": [], "references": [{ "path": "app" }] }',
      'base.json': '{ "compilerOptions": { "plugins": [{ "name": "tactica" }] } }',
      'app/tsconfig.json': '{ "extends": "../base.json" }',
      'app/main.ts': MAIN,
    });
    assert.deepEqual(await noticesIn(folder), [
      'app/tsconfig.json: "tactica" will not load as a plugin; name it "mnemonica/plugin"',
    ]);
  });
});
