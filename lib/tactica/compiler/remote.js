'use strict';

// TypeScript 7, which runs as a child process that its package starts and ends with ours.

const { DEFAULT_OPTIONS } = require('./view.js');

class RemoteSession {
  #ts;
  #api;
  #options;
  /**
   * The latest for each tsconfig. While one lives, the server keeps the files that it has parsed.
   * @type {Map<string | undefined, { dispose(): void }>}
   */
  #snapshots = new Map();

  /**
   * @param {NodeJS.Require} load
   * @param {string} cwd
   * @param {object | undefined} options for files that belong to no tsconfig
   */
  constructor(load, cwd, options) {
    this.#ts = { ...load('typescript/sync'), SyntaxKind: load('typescript/ast').SyntaxKind };
    this.#api = new this.#ts.API({ cwd });
    const config = { compilerOptions: DEFAULT_OPTIONS, files: [] };
    this.#options =
      options ?? this.#api.parseJsonConfigFileContent(config, { configDirectory: cwd }).options;
  }

  /**
   * @param {import('./view.js').ProgramRequest} request
   * @returns {import('./view.js').View}
   */
  open({ tsconfig, roots, files, hasJavaScript }) {
    const config = tsconfig ? this.#api.parseConfigFile(tsconfig) : { options: this.#options };
    const options = { ...config.options, ...(hasJavaScript && { allowJs: true }) };
    const { projectReferences } = config;
    const snapshot = this.#api.createSnapshot({
      fileSystem: { kind: 'layer', files: Object.fromEntries(files) },
      createPrograms: [
        { rootFiles: roots, compilerOptions: options, options: { projectReferences } },
      ],
    });
    this.#snapshots.get(tsconfig)?.dispose();
    this.#snapshots.set(tsconfig, snapshot);
    const [program] = snapshot.operation.createdPrograms;
    const project = program.getProject();
    const sourceFile = (/** @type {string} */ file) => program.getSourceFile(file);
    const ts = this.#ts;
    return { ts, checker: project.checker, options, sourceFile, dialect: dialectOf(ts, project) };
  }

  endRun() {}
}

/**
 * @param {any} ts
 * @param {any} project
 * @returns {import('./view.js').Dialect}
 */
function dialectOf(ts, project) {
  const { checker } = project;
  /** @param {any} symbol */
  const declarationOf = (symbol) => symbol.declarations[0]?.resolve(project);
  /** @param {any} parameter */
  function isRequired(parameter) {
    const declaration = declarationOf(parameter);
    if (!declaration) return !(parameter.flags & ts.SymbolFlags.Optional);
    return !declaration.dotDotDotToken && !checker.isOptionalParameter(declaration);
  }
  /** @type {Record<keyof import('./view.js').Dialect, (subject: any) => any>} */
  const dialect = {
    isError: (type) => type.isErrorType() || type.intrinsicName === 'unresolved',
    aliasOf(type) {
      const symbol = type.getAliasSymbol();
      return symbol && { symbol, args: type.getAliasTypeArguments() };
    },
    partsOf: (type) => type.getTypes(),
    originOf: (type) => type.getOrigin(),
    targetOf: (type) => type.getTarget(),
    arityOf: (type) => (type.elementFlags ?? type.getTypeParameters()).length,
    operandsOf(type) {
      if (type.isIndexedAccessType()) return [type.getObjectType(), type.getIndexType()];
      return [type.isSubstitutionType() ? type.getBaseType() : type.getTarget()];
    },
    keysOf: (type) => type.getConstraintType(),
    constraintOf: (type) => checker.getConstraintOfTypeParameter(type),
    declarationOf,
    parentOf: (symbol) => checker.getParentOfSymbol(symbol),
    modifiersOf: (symbol) => symbol.valueDeclaration?.resolve(project)?.modifierFlags ?? 0,
    isReadonly: (symbol) => checker.isReadonlySymbol(symbol),
    global: (name) => checker.resolveName(name, ts.SymbolFlags.All),
    arityOfSignature: (signature) => ({
      receiver: signature.getThisParameter(),
      required: signature.getParameters().findLastIndex(isRequired) + 1,
      hasRest: signature.hasRestParameter,
      isAbstract: signature.isAbstract,
    }),
  };
  return dialect;
}

module.exports = { RemoteSession };
