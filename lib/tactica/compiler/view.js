'use strict';

// The interface to a compiler that the rest of this folder uses. TypeScript 7's checker is nearly
// that of 5 and 6, so both use the older one's types, and a "dialect" covers the differences.

/** @typedef {import('typescript').Type} Type */
/** @typedef {import('typescript').Symbol} Symbol */
/** @typedef {import('typescript').Signature} Signature */

/**
 * @typedef {object} Session
 * @property {(request: ProgramRequest) => View} open
 * @property {() => void} endRun
 */

/**
 * @typedef {object} ProgramRequest
 * @property {string | undefined} tsconfig
 * @property {string[]} roots
 * @property {Map<string, string>} files text in place of what is on disk, by normalised path
 * @property {boolean} hasJavaScript whether a file that is asked about is
 */

/**
 * @typedef {object} View one program
 * @property {Pick<typeof import('typescript'), Enums>} ts
 * @property {import('typescript').TypeChecker} checker
 * @property {import('typescript').CompilerOptions} options
 * @property {(file: string) => import('typescript').SourceFile | undefined} sourceFile
 * @property {Dialect} dialect
 */

/**
 * @typedef {'TypeFlags' | 'ObjectFlags' | 'SymbolFlags' | 'ElementFlags' | 'ModifierFlags'
 *   | 'SignatureKind' | 'SyntaxKind'} Enums
 */

/**
 * @typedef {object} Dialect
 * @property {(type: Type) => boolean} isError
 * @property {(type: Type) => { symbol: Symbol, args: readonly Type[] } | undefined} aliasOf
 * @property {(type: Type) => readonly Type[]} partsOf of a union, an intersection or a template
 * @property {(type: Type) => Type | undefined} originOf a union as it was put together
 * @property {(type: Type) => Type} targetOf what a reference instantiates
 * @property {(type: Type) => number} arityOf how many type parameters a class or interface has
 * @property {(type: Type) => Type[]} operandsOf of `keyof T`, `T[K]`, `Uppercase<T>` or `NoInfer<T>`
 * @property {(type: Type) => Type | undefined} keysOf of a mapped type
 * @property {(type: Type) => Type | undefined} constraintOf of a type parameter
 * @property {(symbol: Symbol) => import('typescript').Declaration | undefined} declarationOf
 * @property {(symbol: Symbol) => Symbol | undefined} parentOf
 * @property {(symbol: Symbol) => import('typescript').ModifierFlags} modifiersOf
 * @property {(symbol: Symbol) => boolean} isReadonly
 * @property {(name: string) => Symbol | undefined} global
 * @property {(signature: Signature) => Arity} arityOfSignature
 */

/** @typedef {{ receiver?: Symbol, required: number, hasRest: boolean, isAbstract: boolean }} Arity */

/** The options of files that belong to no project. */
const DEFAULT_OPTIONS = { strict: true, target: 'es2022', module: 'nodenext' };

/**
 * As the compiler spells a path.
 * @param {string} file
 */
function normalize(file) {
  return process.platform === 'win32' ? file.replaceAll('\\', '/') : file;
}

module.exports = { DEFAULT_OPTIONS, normalize };
