import type { TypeGraphImpl, TypeNode } from './graph.js';

/** What the analyzer reads of a `ts.SourceFile`. */
export interface SourceFile {
  readonly fileName: string;
  readonly text: string;
  readonly isDeclarationFile?: boolean;
}

/** What the analyzer reads of a `ts.Program`. */
export interface Program {
  getSourceFiles(): readonly SourceFile[];
  isSourceFileFromExternalLibrary(file: SourceFile): boolean;
  getCompilerOptions(): { readonly [option: string]: unknown };
}

/** A fault in a source. Lines and columns count from 1. */
export interface AnalyzeError {
  message: string;
  file: string;
  line: number;
  column: number;
}

export interface AnalyzeResult {
  /** The types of all the files analysed so far. */
  types: TypeNode[];
  /** The faults in this file. */
  errors: AnalyzeError[];
  /** The fields, in all files, that are `unknown` because the compiler gave no answer, and why. */
  warnings: AnalyzeError[];
}

/** Finds the types that sources define, and gathers them in one graph. */
export declare class MnemonicaAnalyzer {
  /** With a `program`, its `paths` apply, and its files may be analysed in any order. */
  constructor(program?: Program);
  /** Adds a file's types to the graph, in place of any that it had before. */
  analyzeFile(sourceFile: SourceFile): AnalyzeResult;
  /** As {@link analyzeFile}, for a snippet: `define` and `decorate` need no import there. */
  analyzeSource(sourceCode: string, fileName?: string): AnalyzeResult;
  getGraph(): TypeGraphImpl;
}
