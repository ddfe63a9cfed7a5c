import type { TypeGraphImpl, TypeNode } from './graph.js';

export interface GeneratedTypes {
  /** The text of the file. Its imports start at `.tactica`; a writer adapts them to its folder. */
  content: string;
  /** The `...Instance` name of each type. */
  types: string[];
}

/** Prints a graph as TypeScript. */
export declare class TypesGenerator {
  /** With `esm`, relative imports end in `.js`. */
  constructor(graph: TypeGraphImpl, esm?: boolean);
  /** The same as {@link generateTypesFile}. */
  generate(): GeneratedTypes;
  /** `types.ts`, which exports the instance types. */
  generateTypesFile(): GeneratedTypes;
  /** `registry.ts`, which fills `TypeRegistry` and needs `types.ts` beside it. */
  generateTypeRegistry(): GeneratedTypes;
  /** `index.d.ts`, which declares the `...Instance` types globally. */
  generateGlobalAugmentation(): GeneratedTypes;
  /** The statements that `types.ts` has for one type. */
  generateSingleType(node: TypeNode): string;
}

/** Writes files atomically, and only when they differ. Each write gives the file's path. */
export declare class TypesWriter {
  /** The folder is `.tactica` by default, and is made when it is first needed. */
  constructor(outputDir?: string);
  /** The same as {@link writeTypesFile}. */
  write(generated: GeneratedTypes): string;
  /** Writes `types.ts`. */
  writeTypesFile(generated: GeneratedTypes): string;
  /** Writes `index.d.ts`. */
  writeGlobalAugmentation(generated: GeneratedTypes): string;
  writeTo(filename: string, content: string): string;
  /** Removes what this writer wrote and what tactica generated in the folder, and nothing else. */
  clean(): void;
  getOutputDir(): string;
}
