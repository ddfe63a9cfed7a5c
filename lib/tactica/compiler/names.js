'use strict';

// Finds the import and the path by which the generated file can refer to a symbol.

/** @typedef {import('typescript').Symbol} Symbol */
/** @typedef {import('./view.js').View} View */

/**
 * @typedef {object} Address
 * @property {string} [from] a package's specifier or a file's absolute path; none for a global
 * @property {string[]} path
 */

/** How many namespaces deep an export is looked for. `core.util.JSONType` is two deep. */
const MAX_NESTING = 3;

const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

class Names {
  #view;
  #draft;
  /** @type {{ from: string, module: Symbol }[]} as they resolve from the output folder */
  #packages;
  /** @type {Map<Symbol, Map<Symbol, string[]>>} the path to each export of each module */
  #exports = new Map();
  /** @type {Map<Symbol, Address | undefined>} */
  #addresses = new Map();

  /**
   * @param {View} view
   * @param {string} draft
   * @param {string} packages a file that imports them
   */
  constructor(view, draft, packages) {
    this.#view = view;
    this.#draft = draft;
    /** @type {readonly any[]} */
    const statements = view.sourceFile(packages)?.statements ?? [];
    this.#packages = statements.flatMap(({ moduleSpecifier: specifier }) => {
      const isPackage = specifier && !specifier.text.startsWith('.');
      const module = isPackage && view.checker.getSymbolAtLocation(specifier);
      return module ? [{ from: specifier.text, module }] : [];
    });
  }

  /** @param {Symbol} symbol */
  addressOf(symbol) {
    if (!this.#addresses.has(symbol)) {
      const merged = this.#view.checker.getMergedSymbol(symbol);
      this.#addresses.set(symbol, this.#asGlobal(merged) ?? this.#asExport(merged));
    }
    return this.#addresses.get(symbol);
  }

  /**
   * Whether the symbol is declared by a package, and not by the platform or the project.
   * @param {Symbol} symbol
   */
  isFromPackage(symbol) {
    const from = this.addressOf(symbol)?.from;
    return (
      from !== undefined && from !== this.#draft && Boolean(this.#fileOf(symbol)?.isDeclarationFile)
    );
  }

  /** @param {Symbol} symbol */
  #fileOf(symbol) {
    return this.#view.dialect.declarationOf(symbol)?.getSourceFile();
  }

  /**
   * @param {Symbol} symbol
   * @returns {Address | undefined}
   */
  #asGlobal(symbol) {
    const { dialect, checker } = this.#view;
    if (!IDENTIFIER.test(symbol.name)) return undefined;
    const global = dialect.global(symbol.name);
    if (global && checker.getMergedSymbol(global) === symbol) return { path: [symbol.name] };
    const parent = dialect.parentOf(symbol);
    const isNamespace = parent && parent.flags & this.#view.ts.SymbolFlags.Module;
    const outer = isNamespace ? this.#asGlobal(parent) : undefined;
    return outer && { path: [...outer.path, symbol.name] };
  }

  /**
   * @param {Symbol} symbol
   * @returns {Address | undefined}
   */
  #asExport(symbol) {
    const file = this.#fileOf(symbol);
    if (!file) return undefined;
    const isItsOwn = (/** @type {{ from: string }} */ { from }) =>
      file.fileName.includes(`/${from.replace(/^node:/, '')}`);
    const packages = file.isDeclarationFile ? this.#packages : [];
    const candidates = [
      ...packages.filter(isItsOwn),
      ...packages.filter((it) => !isItsOwn(it)),
      ...this.#moduleAround(symbol, file),
    ];
    for (const { from, module } of candidates) {
      const path = module === symbol ? [] : this.#exportsOf(module).get(symbol);
      if (path) return { from, path };
    }
    return undefined;
  }

  /**
   * The `declare module` block or the file that declares a symbol.
   * @param {Symbol} symbol
   * @param {import('typescript').SourceFile} file
   */
  #moduleAround(symbol, file) {
    const { checker, dialect, ts } = this.#view;
    /** @type {any} */
    let node = dialect.declarationOf(symbol);
    while (node.parent && node.name?.kind !== ts.SyntaxKind.StringLiteral) node = node.parent;
    const isBlock = node.parent && !/^\.|\*/.test(node.name.text);
    const module = checker.getSymbolAtLocation(isBlock ? node.name : file);
    return module ? [{ from: isBlock ? node.name.text : file.fileName, module }] : [];
  }

  /**
   * The shortest path to each symbol that a module exports.
   * @param {Symbol} module
   */
  #exportsOf(module) {
    const { checker, ts } = this.#view;
    const known = this.#exports.get(module);
    if (known) return known;
    /** @type {Map<Symbol, string[]>} */
    const paths = new Map([[module, []]]);
    // A map visits what is added to it on the way, which makes this breadth first.
    for (const [outer, path] of paths) {
      if (!(outer.flags & ts.SymbolFlags.Module) || path.length > MAX_NESTING) continue;
      for (const exported of checker.getExportsOfModule(outer)) {
        const isAlias = exported.flags & ts.SymbolFlags.Alias;
        const symbol = checker.getMergedSymbol(
          isAlias ? checker.getAliasedSymbol(exported) : exported,
        );
        const before = paths.get(symbol);
        // Of two names at one depth, the symbol's own reads best.
        const isBetter = before?.length === path.length + 1 && exported.name === symbol.name;
        if ((!before || isBetter) && IDENTIFIER.test(exported.name)) {
          paths.set(symbol, [...path, exported.name]);
        }
      }
    }
    this.#exports.set(module, paths);
    return paths;
  }
}

module.exports = { IDENTIFIER, Names };
