'use strict';

// TypeScript 5 and 6, which run in this process.

const fs = require('node:fs');
const path = require('node:path');
const { DEFAULT_OPTIONS, normalize } = require('./view.js');

/** @typedef {typeof import('typescript')} TypeScript */
/** @typedef {import('typescript').SourceFile} SourceFile */
/** @typedef {import('typescript').Program} Program */
/** @typedef {import('./view.js').ProgramRequest} ProgramRequest */

/**
 * @typedef {object} Parsed the files of one project
 * @property {string} options those that they were parsed under
 * @property {Map<string, { version: string, file: SourceFile }>} files
 */

class InProcessSession {
  #ts;
  #options;
  #shared;
  /** @type {Map<string | undefined, Parsed>} by tsconfig */
  #parsed = new Map();
  /**
   * The last round's programs. They cache where imports led, so they are dropped after each run.
   * @type {Map<string | undefined, Program>}
   */
  #programs = new Map();

  /**
   * @param {TypeScript} ts
   * @param {object | undefined} options for files that belong to no tsconfig
   * @param {{ tsconfig?: string, program: () => Program | undefined }} shared an editor's
   */
  constructor(ts, options, shared) {
    this.#ts = ts;
    this.#options = options ?? ts.convertCompilerOptionsFromJson(DEFAULT_OPTIONS, '').options;
    this.#shared = shared;
  }

  /**
   * @param {ProgramRequest} request
   * @returns {import('./view.js').View}
   */
  open(request) {
    const ts = this.#ts;
    const config = this.#configOf(request.tsconfig);
    const options = { ...config.options, ...(request.hasJavaScript && { allowJs: true }) };
    const program = ts.createProgram({
      rootNames: request.roots,
      options,
      projectReferences: config.projectReferences,
      host: this.#hostFor(request, options),
      oldProgram: this.#programs.get(request.tsconfig),
    });
    this.#programs.set(request.tsconfig, program);
    const checker = program.getTypeChecker();
    const sourceFile = (/** @type {string} */ file) => program.getSourceFile(file);
    return { ts, checker, options, sourceFile, dialect: dialectOf(ts, checker) };
  }

  endRun() {
    for (const [tsconfig, program] of this.#programs) {
      const files = this.#parsed.get(tsconfig)?.files ?? new Map();
      for (const [name, { file }] of files) {
        if (program.getSourceFile(name) !== file) files.delete(name);
      }
    }
    this.#programs.clear();
  }

  /**
   * @param {string | undefined} tsconfig
   * @returns {Partial<import('typescript').ParsedCommandLine>}
   */
  #configOf(tsconfig) {
    if (tsconfig === undefined) return { options: { ...this.#options } };
    // Which files the project has is known already.
    const host = {
      ...this.#ts.sys,
      readDirectory: () => [],
      onUnRecoverableConfigFileDiagnostic() {},
    };
    return this.#ts.getParsedCommandLineOfConfigFile(tsconfig, undefined, host) ?? {};
  }

  /**
   * @param {ProgramRequest} request
   * @param {import('typescript').CompilerOptions} options
   */
  #hostFor({ tsconfig, files }, options) {
    const ts = this.#ts;
    const disk = ts.createCompilerHost(options);
    const folders = new Set([...files.keys()].flatMap(foldersAbove));
    const parsed = this.#filesParsedFor(tsconfig, JSON.stringify(options));
    const shared = isSameFile(tsconfig, this.#shared.tsconfig) ? this.#shared.program() : undefined;
    /** @type {import('typescript').CompilerHost & { useSourceOfProjectReferenceRedirect(): true }} */
    const host = {
      ...disk,
      jsDocParsingMode: ts.JSDocParsingMode?.ParseForTypeInfo,
      // A referenced project need not have been built.
      useSourceOfProjectReferenceRedirect: () => true,
      directoryExists: (folder) => folders.has(folder) || ts.sys.directoryExists(folder),
      fileExists: (name) => files.has(name) || disk.fileExists(name),
      getSourceFile(name, how) {
        const given = files.get(name);
        const lent = shared?.getSourceFile(name);
        const isCurrent = given === undefined || given === lent?.text;
        // The compiler represents a second copy of a package as a redirect, which cannot be reused.
        if (lent && isCurrent && !('redirectInfo' in lent)) return lent;
        const format = typeof how === 'object' ? how.impliedNodeFormat : undefined;
        const version = `${format} ${given ?? stampOf(name)}`;
        const known = parsed.get(name);
        if (known?.version === version) return known.file;
        const text = given ?? disk.readFile(name);
        if (text === undefined) return undefined;
        const file = ts.createSourceFile(name, text, how);
        parsed.set(name, { version, file });
        return file;
      },
    };
    return host;
  }

  /**
   * @param {string | undefined} tsconfig
   * @param {string} options
   */
  #filesParsedFor(tsconfig, options) {
    const known = this.#parsed.get(tsconfig);
    const parsed = known?.options === options ? known : { options, files: new Map() };
    this.#parsed.set(tsconfig, parsed);
    return /** @type {Parsed} */ (parsed).files;
  }
}

/**
 * Changes whenever the file does.
 * @param {string} file
 */
function stampOf(file) {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  return `${stats?.ino} ${stats?.size} ${stats?.ctimeMs}`;
}

/**
 * @param {string} file
 * @returns {string[]}
 */
function foldersAbove(file) {
  const folder = normalize(path.dirname(file));
  return folder === file ? [] : [folder, ...foldersAbove(folder)];
}

/**
 * @param {string | undefined} real
 * @param {string | undefined} other
 */
function isSameFile(real, other) {
  return other !== undefined && real === fs.realpathSync.native(other);
}

/** Flags of a signature and of a transient symbol. The compiler does not export them. */
const [HAS_REST, IS_ABSTRACT, IS_UNTYPED, IS_READONLY] = [1, 4, 32, 8];

/**
 * Several of these fields are not in the compiler's declarations, but they are the same from 5.0 to
 * 6.0, the last version that is written in JavaScript.
 * @param {TypeScript} ts
 * @param {any} checker
 * @returns {import('./view.js').Dialect}
 */
function dialectOf(ts, checker) {
  /** @param {any} symbol */
  const modifiersOf = ({ valueDeclaration }) =>
    valueDeclaration ? ts.getCombinedModifierFlags(valueDeclaration) : ts.ModifierFlags.None;
  /** @type {Record<keyof import('./view.js').Dialect, (subject: any) => any>} */
  const dialect = {
    isError: (type) => type.intrinsicName === 'error' || type.intrinsicName === 'unresolved',
    aliasOf: (type) =>
      type.aliasSymbol && { symbol: type.aliasSymbol, args: type.aliasTypeArguments ?? [] },
    partsOf: (type) => type.types,
    originOf: (type) => type.origin,
    targetOf: (type) => type.target,
    arityOf: (type) => type.typeParameters?.length ?? 0,
    operandsOf: (type) =>
      type.objectType ? [type.objectType, type.indexType] : [type.baseType ?? type.type],
    keysOf: (type) => type.constraintType,
    constraintOf(type) {
      // This resolves the constraint as it was written, and gives one with no type parameters left.
      const base = checker.getBaseConstraintOfType(type);
      return base && (type.constraint ?? base);
    },
    declarationOf: (symbol) => symbol.declarations?.[0],
    parentOf: (symbol) => symbol.parent && checker.getMergedSymbol(symbol.parent),
    modifiersOf,
    isReadonly: (symbol) =>
      Boolean(
        symbol.links?.checkFlags & IS_READONLY || modifiersOf(symbol) & ts.ModifierFlags.Readonly,
      ) || (symbol.flags & ts.SymbolFlags.Accessor) === ts.SymbolFlags.GetAccessor,
    global: (name) => checker.resolveName(name, undefined, ts.SymbolFlags.All, false),
    arityOfSignature: ({ thisParameter, flags, minArgumentCount }) => ({
      receiver: thisParameter,
      required: flags & IS_UNTYPED ? 0 : minArgumentCount,
      hasRest: Boolean(flags & HAS_REST),
      isAbstract: Boolean(flags & IS_ABSTRACT),
    }),
  };
  return dialect;
}

module.exports = { InProcessSession };
