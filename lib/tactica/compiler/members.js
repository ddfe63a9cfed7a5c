'use strict';

// The part of the printer that writes what stands between braces.

const { IDENTIFIER } = require('./names.js');

/** @typedef {import('typescript').Type} Type */
/** @typedef {import('typescript').Symbol} Symbol */
/** @typedef {import('typescript').Signature} Signature */

class Members {
  #view;
  #printer;

  /**
   * @param {import('./view.js').View} view
   * @param {import('./printer.js').Printer} printer
   */
  constructor(view, printer) {
    this.#view = view;
    this.#printer = printer;
  }

  /** @param {string} name */
  isBare(name) {
    return IDENTIFIER.test(name);
  }

  /**
   * Whether a type is an object with fields and nothing else.
   * @param {Type} type
   */
  isRecord(type) {
    const { ts, checker } = this.#view;
    if (!(type.flags & ts.TypeFlags.Object) || checker.isArrayLikeType(type)) return false;
    const { objectFlags } = /** @type {import('typescript').ObjectType} */ (type);
    const isData = (/** @type {Symbol} */ it) =>
      !isSymbolKeyed(it) && !(it.flags & ts.SymbolFlags.Method);
    return (
      !(objectFlags & ts.ObjectFlags.Reference) &&
      checker.getPropertiesOfType(type).every(isData) &&
      this.#signaturesOf(type).length === 0 &&
      !this.#waitsForKeys(type)
    );
  }

  /**
   * Gives nothing for a mapped type whose keys are still open.
   * @param {Type} type
   */
  object(type) {
    const { ts, checker, dialect } = this.#view;
    const printer = this.#printer;
    const properties = checker.getPropertiesOfType(type);
    if (printer.bound.size > 0 && this.#waitsForKeys(type)) return undefined;
    const { objectFlags } = /** @type {import('typescript').ObjectType} */ (type);
    const isDeclared = objectFlags & ts.ObjectFlags.ClassOrInterface;
    const bases = isDeclared ? checker.getBaseTypes(/** @type {any} */ (type)) : [];
    const isOwn = (/** @type {Symbol} */ property) =>
      bases.every((base) => {
        const namesake = checker
          .getPropertiesOfType(base)
          .find((it) => it.escapedName === property.escapedName);
        return !namesake || dialect.declarationOf(namesake) !== dialect.declarationOf(property);
      });
    const indexes = checker.getIndexInfosOfType(type).map((info) => {
      // TypeScript 7 has renamed it.
      const value = info.type ?? /** @type {any} */ (info).valueType;
      const lead = info.isReadonly ? 'readonly ' : '';
      return `${lead}[key: ${printer.print(info.keyType)}]: ${printer.member(() => printer.print(value))}`;
    });
    const fields = properties.filter(isOwn).flatMap((property) => this.#property(property) ?? []);
    const signatures = this.#signaturesOf(type).map(
      ([lead, it]) => `(${this.#signature(lead, it)})`,
    );
    const parts = [...bases.map((base) => printer.print(base)), ...signatures];
    const members = [...indexes, ...fields];
    if (members.length > 0 || parts.length === 0) parts.push(`{ ${members.join('; ')} }`);
    return parts.length > 1 ? `(${parts.join(' & ')})` : parts[0];
  }

  /**
   * The type of an optional member, without the `undefined` that being optional adds.
   * @param {Type} type
   */
  present(type) {
    const { ts, checker, options } = this.#view;
    const isExact = options.exactOptionalPropertyTypes;
    const isWritten = (/** @type {Type} */ it) =>
      !(it.flags & ts.TypeFlags.Undefined) || (isExact && it === checker.getUndefinedType());
    const all = this.#printer.alternatives(type);
    const written = all.filter(isWritten);
    const isUnchanged = written.length === all.length || (written.length === 0 && !isExact);
    return isUnchanged ? this.#printer.print(type) : this.#printer.union(written);
  }

  /**
   * @param {Symbol} symbol
   * @param {string} name
   */
  enumeration(symbol, name) {
    const { ts, checker, dialect } = this.#view;
    const declaration = /** @type {import('typescript').EnumDeclaration} */ (
      dialect.declarationOf(symbol)
    );
    const members = declaration.members.map((member) => {
      const value = checker.getConstantValue(member);
      const key = quote(/** @type {any} */ (member.name).text);
      return value === undefined
        ? key
        : `${key} = ${typeof value === 'string' ? quote(value) : value}`;
    });
    const lead = symbol.flags & ts.SymbolFlags.ConstEnum ? 'const ' : '';
    return `${lead}enum ${name} { ${members.join(', ')} }`;
  }

  /** @param {Type} type */
  #waitsForKeys(type) {
    const { ts, dialect } = this.#view;
    const { objectFlags } = /** @type {import('typescript').ObjectType} */ (type);
    const keys = objectFlags & ts.ObjectFlags.Mapped ? dialect.keysOf(type) : undefined;
    return Boolean(
      keys && keys.flags & (ts.TypeFlags.InstantiableNonPrimitive | ts.TypeFlags.Index),
    );
  }

  /**
   * Gives nothing for a member that other code cannot use.
   * @param {Symbol} property
   */
  #property(property) {
    const { ts, checker, dialect } = this.#view;
    const isHidden =
      dialect.modifiersOf(property) & ts.ModifierFlags.NonPublicAccessibilityModifier ||
      property.flags & ts.SymbolFlags.Prototype ||
      /^(__#|\ufffd#|\xfe#)/.test(String(property.escapedName));
    const key = isHidden ? undefined : this.#keyOf(property);
    if (key === undefined) return undefined;
    const type = checker.getTypeOfSymbol(property);
    const isOptional = property.flags & ts.SymbolFlags.Optional;
    const text = this.#printer.member(() =>
      isOptional ? this.present(type) : this.#printer.print(type),
    );
    return `${dialect.isReadonly(property) ? 'readonly ' : ''}${key}${isOptional ? '?' : ''}: ${text}`;
  }

  /** @param {Symbol} property */
  #keyOf(property) {
    const { checker, dialect } = this.#view;
    if (!isSymbolKeyed(property))
      return this.isBare(property.name) ? property.name : quote(property.name);
    const written = /** @type {any} */ (dialect.declarationOf(property))?.name?.expression;
    if (written?.expression?.text === 'Symbol') return `[Symbol.${written.name.text}]`;
    const symbol = written && checker.getTypeAtLocation(written).getSymbol();
    const name = symbol && this.#printer.key(symbol);
    return name && `[${name}]`;
  }

  /**
   * @param {Type} type
   * @returns {[lead: string, signature: Signature][]}
   */
  #signaturesOf(type) {
    const { ts, checker } = this.#view;
    /** @type {(lead: string, kind: number) => [string, Signature][]} */
    const list = (lead, kind) => checker.getSignaturesOfType(type, kind).map((it) => [lead, it]);
    return [...list('', ts.SignatureKind.Call), ...list('new ', ts.SignatureKind.Construct)];
  }

  /**
   * @param {string} lead
   * @param {Signature} signature
   * @param {string} [suffix] for the names of its type parameters
   * @returns {string}
   */
  #signature(lead, signature, suffix = '') {
    const { checker, dialect } = this.#view;
    const printer = this.#printer;
    const generics = signature.getTypeParameters() ?? [];
    const outer = printer.bound;
    const start = printer.written.length;
    printer.bound = new Map(outer);
    try {
      for (const generic of generics) {
        const name = (generic.getSymbol()?.name ?? 'T') + suffix;
        const isTaken = [...printer.bound.values()].includes(name);
        printer.bound.set(generic, isTaken ? `${name}_${printer.bound.size}` : name);
      }
      const { receiver, required, hasRest, isAbstract } = dialect.arityOfSignature(signature);
      const parameters = signature.getParameters().map((parameter, index, all) => {
        const type = checker.getTypeOfSymbol(parameter);
        const name = this.isBare(parameter.name) ? parameter.name : `arg${index}`;
        if (hasRest && index === all.length - 1) return `...${name}: ${printer.printLoose(type)}`;
        return `${name}${index < required ? '' : '?'}: ${printer.printLoose(type)}`;
      });
      if (receiver) parameters.unshift(`this: ${printer.print(checker.getTypeOfSymbol(receiver))}`);
      const list =
        generics.length > 0 ? `<${generics.map((it) => this.#generic(it)).join(', ')}>` : '';
      const head = `${isAbstract ? 'abstract ' : ''}${lead}${list}(${parameters.join(', ')})`;
      const text = `${head} => ${this.#result(signature)}`;
      const hides = (/** @type {Type} */ it) =>
        printer.written.includes(printer.bound.get(it) ?? '', start);
      if (!generics.some(hides)) return text;
    } finally {
      printer.bound = outer;
    }
    return this.#signature(lead, signature, `${suffix}_`);
  }

  /** @param {Type} generic */
  #generic(generic) {
    const { checker, dialect } = this.#view;
    const printer = this.#printer;
    const constraint = dialect.constraintOf(generic);
    const fallback = checker.getDefaultFromTypeParameter(generic);
    return [
      printer.bound.get(generic),
      constraint && `extends ${printer.print(constraint)}`,
      fallback && `= ${printer.print(fallback)}`,
    ]
      .filter(Boolean)
      .join(' ');
  }

  /** @param {Signature} signature */
  #result(signature) {
    const { ts, checker } = this.#view;
    const result = checker.getReturnTypeOfSignature(signature);
    const predicate = checker.getTypePredicateOfSignature(signature);
    // A predicate about `this`, as in `this is Foo`, is not allowed in a function type.
    if (!predicate?.parameterName) return this.#printer.printLoose(result);
    const lead = result.flags & ts.TypeFlags.Void ? 'asserts ' : '';
    const claim = predicate.type ? ` is ${this.#printer.print(predicate.type)}` : '';
    return `${lead}${predicate.parameterName}${claim}`;
  }
}

/** @param {Symbol} property */
function isSymbolKeyed(property) {
  return /^(__|\ufffd|\xfe)@/.test(String(property.escapedName));
}

/**
 * Writes a string literal. U+FFFD is escaped too, since the parser takes it for a sign of a binary
 * file.
 * @param {string} text
 */
function quote(text) {
  const escaped = JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'");
  return `'${escaped.replace(/[\u2028\u2029\ufffd]/g, (it) => `\\u${it.charCodeAt(0).toString(16)}`)}'`;
}

module.exports = { Members, quote };
