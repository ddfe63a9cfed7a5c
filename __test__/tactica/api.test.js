'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const {
  MnemonicaAnalyzer,
  TypeGraphImpl,
  TypesGenerator,
  TypesWriter,
} = require('mnemonica/tactica');
const { compile, createFolder, runNode } = require('../support/consumer.js');
const { createProject, install, read, tactica } = require('../support/tactica.js');

const ZOO = `const Zoo = define('Zoo', function (this: { city: string; open?: boolean }) {});
const Pen = Zoo.define('Pen', function (this: { readonly area: number }) {});
Pen.define('Trough');
Zoo.define('Shop');`;

const paths = (nodes) => Array.from(nodes, (node) => node.fullPath).join(' ');

function graphOf(source) {
  const analyzer = new MnemonicaAnalyzer();
  assert.deepEqual(analyzer.analyzeSource(source, 'zoo.ts').errors, []);
  return analyzer.getGraph();
}

describe('MnemonicaAnalyzer', () => {
  it('describes each type', () => {
    const graph = graphOf(ZOO);
    const [zoo, pen] = [graph.findType('Zoo'), graph.findType('Zoo.Pen')];
    assert.deepEqual(pen, {
      name: 'Pen',
      fullPath: 'Zoo.Pen',
      properties: new Map([
        ['area', { name: 'area', type: 'number', optional: false, readonly: true }],
      ]),
      parent: zoo,
      children: new Map([['Trough', graph.findType('Zoo.Pen.Trough')]]),
      sourceFile: 'zoo.ts',
      line: 2,
      column: 13,
    });
    assert.equal(zoo.properties.get('open').optional, true);
    assert.equal(zoo.parent, undefined);
  });

  it('gathers sources, and replaces one that comes again', () => {
    const analyzer = new MnemonicaAnalyzer();
    const graph = analyzer.getGraph();
    analyzer.analyzeSource(`export const A = define('A');`, 'a.ts');
    analyzer.analyzeSource(`import { A } from './a'; A.define('B');`);
    assert.equal(paths(analyzer.analyzeSource(`@decorate() class C {}`).types), 'A A.B C');
    analyzer.analyzeSource(`export const A = define('Z');`, 'a.ts');
    assert.equal(paths(graph.dfs()), 'Z Z.B C');
  });

  it("reports a file's errors, and throws only for a wrong argument", () => {
    const analyzer = new MnemonicaAnalyzer();
    const { types, errors } = analyzer.analyzeSource(`define('A');\nlet = = 1;`, 'bad.ts');
    assert.equal(paths(types), 'A');
    assert.deepEqual(errors, [
      { message: 'syntax error: Unexpected token', file: 'bad.ts', line: 2, column: 7 },
    ]);
    assert.deepEqual(analyzer.analyzeSource('').errors, []);
    assert.throws(() => analyzer.analyzeSource(1), /a string of code, not number/);
    assert.throws(() => analyzer.analyzeFile('a.ts'), /takes a source file/);
  });

  it("takes a bare define for mnemonica's only in a snippet, and never AMD's", () => {
    const text = `define('A', function () {}); define('B', ['c'], function () {}); define('d', function () {});`;
    assert.equal(paths(graphOf(text).dfs()), 'A');
    assert.deepEqual(new MnemonicaAnalyzer().analyzeFile({ fileName: 'a.ts', text }).types, []);
  });

  it('keeps namesakes from two collections apart', () => {
    const graph = graphOf(
      `define('A'); const own = createTypesCollection(); own.define('A').define('B'); own.define('C');`,
    );
    assert.equal(paths(graph.dfs()), 'A own::A own::A.B C');
  });
});

describe('TypeGraphImpl', () => {
  it('walks breadth first and depth first', () => {
    const graph = graphOf(ZOO);
    assert.equal(paths(graph.bfs()), 'Zoo Zoo.Pen Zoo.Shop Zoo.Pen.Trough');
    assert.equal(paths(graph.dfs()), 'Zoo Zoo.Pen Zoo.Pen.Trough Zoo.Shop');
    assert.equal(paths(graph.dfs(graph.findType('Zoo.Pen'))), 'Zoo.Pen Zoo.Pen.Trough');
    assert.deepEqual([...graph.roots.keys()], ['Zoo']);
    assert.equal(graph.findType('Pen'), undefined);
  });

  it('can be built by hand, and then printed', () => {
    const graph = new TypeGraphImpl();
    const parent = TypeGraphImpl.createNode('A', undefined, 'a.ts', 1, 1);
    const child = TypeGraphImpl.createNode('B', parent, 'a.ts', 2, 1);
    child.properties.set('a-b', { name: 'a-b', type: 'string[]', optional: true });
    graph.addRoot(parent);
    graph.addChild(parent, child);
    assert.deepEqual(graph.getAllTypes(), [parent, child]);

    const generator = new TypesGenerator(graph);
    const [single, { content, types }] = [
      generator.generateSingleType(child),
      generator.generate(),
    ];
    assert.deepEqual(types, ['AInstance', 'BInstance']);
    assert.match(single, /'a-b'\?: string\[\];[^]*export type BInstance = A_B;/);
    assert.ok(content.includes(single));

    graph.addChild(child, parent);
    assert.throws(() => generator.generate(), /A is in the graph twice/);
  });
});

describe('TypesWriter', () => {
  it('writes, and cleans up nothing but its own', (t) => {
    const folder = createFolder(t, { 'index.ts': 'export {};' });
    const generator = new TypesGenerator(graphOf(ZOO));
    const writer = new TypesWriter(folder);
    assert.equal(writer.getOutputDir(), folder);
    assert.equal(writer.write(generator.generate()), path.join(folder, 'types.ts'));
    assert.equal(read(folder, 'types.ts'), generator.generate().content);
    writer.write({ content: 'edited', types: [] });
    assert.equal(read(folder, 'types.ts'), 'edited');
    assert.equal(writer.writeTo('notes.txt', 'a'), path.join(folder, 'notes.txt'));
    assert.throws(() => writer.write({}), /types\.ts must be a string, not undefined/);
    new TypesWriter(folder).writeGlobalAugmentation(generator.generateGlobalAugmentation());

    writer.clean();
    assert.deepEqual(fs.readdirSync(folder), ['index.ts']);
    assert.equal(new TypesWriter().getOutputDir(), '.tactica');
  });
});

it('a TypeScript program gives what the command gives, in typed ES module code', async (t) => {
  const folder = createProject(t, {
    'tsconfig.json':
      '{ "include": ["src"], "compilerOptions": { "paths": { "~/*": ["./src/*"] } } }',
    'src/index.ts': `import { define } from 'mnemonica'; import type { Food } from '~/zoo';
      define('Zoo.Pen', function (this: { food: Food }) {});`,
    'src/zoo.ts': `import { define } from 'mnemonica'; export interface Food { kg: number } define('Zoo');`,
    'build.mts': `import { MnemonicaAnalyzer, TypesGenerator, TypesWriter } from 'mnemonica/tactica';
      import ts from 'typescript';
      const options = { paths: { '~/*': ['./src/*'] }, baseUrl: ts.sys.getCurrentDirectory(), noLib: true, types: [] };
      const program = ts.createProgram(['./src/index.ts'], options);
      const analyzer = new MnemonicaAnalyzer(program);
      for (const file of [...program.getSourceFiles()].reverse()) {
        if (!file.isDeclarationFile && analyzer.analyzeFile(file).errors.length > 0) throw new Error(file.fileName);
      }
      const generator = new TypesGenerator(analyzer.getGraph());
      const writer = new TypesWriter('made/by-api');
      writer.writeTypesFile(generator.generateTypesFile());
      writer.writeTo('registry.ts', generator.generateTypeRegistry().content);`,
  });
  install(folder, { typescript: 'typescript' });
  await tactica(folder, '-o', 'made/by-command');
  const options = { paths: { '~/*': ['./src/*'] }, outDir: 'built', skipLibCheck: true };
  assert.equal(await compile('typescript', folder, options), '');
  assert.equal((await runNode(folder, ['built/build.mjs'])).output, '');
  for (const file of ['types.ts', 'registry.ts']) {
    const byCommand = read(folder, `made/by-command/${file}`);
    assert.equal(
      read(folder, `made/by-api/${file}`),
      byCommand.replace(/\nimport.*registry';\n$/, ''),
    );
  }
  assert.match(read(folder, 'made/by-api/types.ts'), /\{ Food \} from '\.\.\/\.\.\/src\/zoo'/);
});
