// A script on tactica's module API.

import { MnemonicaAnalyzer, TypeGraphImpl, TypesGenerator, TypesWriter } from 'mnemonica/tactica';
import type * as Tactica from 'mnemonica/tactica';

export function generate(program: Tactica.Program, folder: string): string[] {
  const analyzer = new MnemonicaAnalyzer(program);
  const results: Tactica.AnalyzeResult[] = program
    .getSourceFiles()
    .map((file) => analyzer.analyzeFile(file));
  const errors: Tactica.AnalyzeError[] = results.flatMap((result) => result.errors);
  const generated: Tactica.GeneratedTypes = new TypesGenerator(analyzer.getGraph()).generate();
  // @ts-expect-error a writer takes what a generator gives
  new TypesWriter(folder).write(generated.content);
  return [new TypesWriter(folder).write(generated), ...errors.map(({ message }) => message)];
}

const field: Tactica.PropertyInfo = { name: 'total', type: 'number', optional: false };
const node: Tactica.TypeNode = {
  name: 'Order',
  fullPath: 'Order',
  properties: new Map([['total', field]]),
  children: new Map(),
  sourceFile: 'shop.ts',
  line: 1,
  column: 1,
};
const graph = new TypeGraphImpl();
graph.addRoot(node);
export const paths: string[] = [...graph.dfs()].map(({ fullPath }) => fullPath);
// @ts-expect-error it may not be found
void graph.findType('Order').name;

export const blank: Tactica.GeneratedTypes = { content: '', types: [] };
