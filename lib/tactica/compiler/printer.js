'use strict';

// Writes a type of the compiler's as text that means the same in the generated file.
//
// The compiler's own printer names what only the source can see, and shortens what is long. This one
// imports what is exported, copies what is not, and gives up rather than write something else.

const { Members, quote } = require('./members.js');

/** @typedef {import('typescript').Type} Type */
/** @typedef {import('typescript').Symbol} Symbol */

/** The most types that one answer may be made of, and how deep they may lie. */
const MAX_TYPES = 5_000;
const MAX_DEPTH = 40;

/** @type {[keyof typeof import('typescript').TypeFlags, string][]} */
const KEYWORDS = [
  ['Any', 'any'],
  ['Unknown', 'unknown'],
  ['String', 'string'],
  ['Number', 'number'],
  ['Boolean', 'boolean'],
  ['BigInt', 'bigint'],
  ['ESSymbolLike', 'symbol'],
  ['Void', 'void'],
  ['Undefined', 'undefined'],
  ['Null', 'null'],
  ['Never', 'never'],
  ['NonPrimitive', 'object'],
];

/** The type has an error in it, or is too large. */
class Unwritable extends Error {}
/** The type is an unnamed conditional or mapped type that still depends on a type argument. */
class Unresolved extends Unwritable {}

class Printer {
  #view;
  #names;
  #copies;
  #open;
  #members;
  /** @type {Map<Type, string>} the type parameters of the signatures that are being written */
  bound = new Map();
  /** @type {string[]} the names that have been written, which a type parameter must not hide */
  written = [];
  /** How many lists of type arguments are open. A wider type there may break a constraint. */
  #argumentDepth = 0;
  /** @type {Map<Type, boolean>} the types that are being written, and whether each has recurred */
  #active = new Map();
  #count = 0;
  #copyName = '';

  /**
   * @param {import('./view.js').View} view
   * @param {import('./names.js').Names} names
   * @param {import('./copies.js').Copies} copies
   * @param {{ generics: string[], isMember: boolean }} [open] what an answer may leave to be filled in
   */
  constructor(view, names, copies, open = { generics: [], isMember: false }) {
    this.#view = view;
    this.#names = names;
    this.#copies = copies;
    this.#open = open;
    this.#members = new Members(view, this);
  }

  /**
   * Writes a type, in parentheses if it would otherwise bind wrongly next to an operator.
   * @param {Type} type
   * @returns {string}
   */
  print(type) {
    const { ts, dialect, checker } = this.#view;
    const isTooLarge = ++this.#count > MAX_TYPES || this.#active.size > MAX_DEPTH;
    if (isTooLarge || dialect.isError(type)) throw new Unwritable();
    const keyword = KEYWORDS.find(([flag]) => type.flags & ts.TypeFlags[flag]);
    if (keyword) return keyword[1];
    if (type.flags & ts.TypeFlags.EnumLike && type.getSymbol()) return this.#enum(type);
    if (type.flags & ts.TypeFlags.StringLiteral) {
      const { value } = /** @type {import('typescript').StringLiteralType} */ (type);
      // TypeScript 7 hands over a lone surrogate as this.
      return value.includes('\ufffd') ? 'string' : quote(value);
    }
    if (type.flags & ts.TypeFlags.Literal) return checker.typeToString(type);
    if (type.flags & ts.TypeFlags.TypeParameter) return this.#parameter(type);
    if (this.#copies.has(type)) return this.#copyOf(type, 'type', '');
    if (this.#active.has(type)) {
      this.#active.set(type, true);
      return 'never';
    }
    this.#active.set(type, false);
    try {
      const text = this.#named(type) ?? this.#spelled(type);
      if (!this.#active.get(type)) return text;
      return this.#copyOf(
        type,
        'type',
        this.#nameFor(dialect.aliasOf(type)?.symbol ?? type.getSymbol()),
      );
    } finally {
      this.#active.delete(type);
    }
  }

  /**
   * Writes a type without outer parentheses, for a place that needs none.
   * @param {Type} type
   */
  printLoose(type) {
    return this.print(type).replace(/^\((.*)\)$/s, '$1');
  }

  /**
   * If one member cannot be written, the object keeps its others. A compile error does fail the
   * whole answer, so that it is reported, except inside a copy, which several answers may share.
   * @param {() => string} write
   */
  member(write) {
    try {
      return write();
    } catch (error) {
      const mayWiden = this.bound.size === 0 && this.#argumentDepth === 0;
      if (mayWiden && error instanceof (this.#copyName ? Unwritable : Unresolved)) return 'unknown';
      throw error;
    }
  }

  /**
   * The declaration of a copy.
   * @param {import('./copies.js').Copy} copy
   */
  copy({ original, kind, name }) {
    if (kind === 'enum') return this.#members.enumeration(/** @type {Symbol} */ (original), name);
    this.#copyName = name;
    return `type ${name} = ${this.member(() => this.#spelled(/** @type {Type} */ (original)))};`;
  }

  /**
   * @param {Symbol} symbol
   * @param {readonly Type[]} [args]
   */
  reference(symbol, args = []) {
    const address = this.#names.addressOf(symbol);
    if (!address) return undefined;
    const { from, path } = address;
    const isHidden = from === undefined && path[0] === this.#copyName;
    const start =
      from === undefined ? (isHidden ? ['globalThis'] : []) : [`import(${quote(from)})`];
    this.written.push(symbol.name, path[0]);
    this.#argumentDepth++;
    try {
      const list = args.map((type) => this.printLoose(type)).join(', ');
      return [...start, ...path].join('.') + (list && `<${list}>`);
    } finally {
      this.#argumentDepth--;
    }
  }

  /**
   * @param {object} original
   * @param {import('./copies.js').Copy['kind']} kind
   * @param {string} wanted
   */
  #copyOf(original, kind, wanted) {
    const { scope, name } = this.#copies.add(original, kind, wanted);
    this.written.push(name);
    return `${scope}.${name}`;
  }

  /**
   * The name of a unique symbol as a computed key, if there is one.
   * @param {Symbol} symbol
   */
  key(symbol) {
    const address = this.#names.addressOf(symbol);
    if (address?.from === undefined) return address?.path.join('.');
    const [first, ...rest] = address.path;
    return [this.#copies.imported(quote(address.from), first), ...rest].join('.');
  }

  /**
   * A union of these, in an order that does not depend on which the compiler met first.
   * @param {readonly Type[]} types
   */
  union(types) {
    const texts = new Set(types.map((type) => this.print(type)));
    if (texts.has('true') && texts.has('false')) {
      texts.add('boolean').delete('true');
      texts.delete('false');
    }
    const rank = (/** @type {string} */ text) => ['null', 'undefined'].indexOf(text);
    const sorted = [...texts].sort().sort((a, b) => rank(a) - rank(b));
    return sorted.length > 1 ? `(${sorted.join(' | ')})` : (sorted[0] ?? 'never');
  }

  /**
   * The members of a union. Those that together have a name, such as an enum's, stay together.
   * @param {Type} type
   */
  alternatives(type) {
    const { ts, dialect } = this.#view;
    const isUnion = type.flags & ts.TypeFlags.Union && !(type.flags & ts.TypeFlags.EnumLike);
    if (!isUnion) return [type];
    const origin = dialect.originOf(type);
    return dialect.partsOf(origin && origin.flags & ts.TypeFlags.Union ? origin : type);
  }

  /** @param {Type} type */
  #enum(type) {
    const { ts, dialect } = this.#view;
    const symbol = /** @type {Symbol} */ (type.getSymbol());
    const owner = symbol.flags & ts.SymbolFlags.EnumMember ? dialect.parentOf(symbol) : undefined;
    const whole = owner ?? symbol;
    const name = this.reference(whole) ?? this.#copyOf(whole, 'enum', whole.name);
    return owner && this.#members.isBare(symbol.name) ? `${name}.${symbol.name}` : name;
  }

  /**
   * Writes a type parameter of the handler, or of a function around it, as its default or constraint.
   * @param {Type} type
   */
  #parameter(type) {
    const { checker, dialect } = this.#view;
    const name = this.bound.get(type);
    if (name) return name;
    if (/** @type {any} */ (type).isThisType) {
      if (this.#open.isMember) return '$This';
    } else if (this.#open.generics.includes(type.getSymbol()?.name ?? '')) {
      return /** @type {Symbol} */ (type.getSymbol()).name;
    }
    const known = checker.getDefaultFromTypeParameter(type) ?? dialect.constraintOf(type);
    // Its constraint may mention it.
    this.bound.set(type, 'any');
    try {
      return known ? this.print(known) : 'unknown';
    } finally {
      this.bound.delete(type);
    }
  }

  /**
   * The type by the name of its alias, class or interface, if it has one that serves.
   * @param {Type} type
   */
  #named(type) {
    const { ts, dialect, checker } = this.#view;
    const alias = dialect.aliasOf(type);
    if (alias && alias.args.length === 0) {
      return this.reference(alias.symbol) ?? this.#copyOf(type, 'type', alias.symbol.name);
    }
    // Skip a package's alias for a computed object type: the fields themselves are more useful.
    const hidesShape =
      alias && this.#names.isFromPackage(alias.symbol) && this.#members.isRecord(type);
    const byAlias = alias && !hidesShape ? this.reference(alias.symbol, alias.args) : undefined;
    if (byAlias || !(type.flags & ts.TypeFlags.Object)) return byAlias;

    const { objectFlags } = /** @type {import('typescript').ObjectType} */ (type);
    const symbol = type.getSymbol();
    if (!symbol || checker.isArrayType(type) || checker.isTupleType(type)) return undefined;
    if (!(objectFlags & (ts.ObjectFlags.ClassOrInterface | ts.ObjectFlags.Reference))) {
      const { Class, Enum, ValueModule, Function } = ts.SymbolFlags;
      const isOwnType =
        symbol.flags & (Class | Enum | ValueModule | Function) &&
        checker.getTypeOfSymbol(symbol) === type;
      const name = isOwnType ? this.reference(symbol) : undefined;
      return name && `(typeof ${name})`;
    }
    const args = objectFlags & ts.ObjectFlags.Reference ? this.#argumentsOf(type) : [];
    const name = this.reference(symbol, args);
    if (name || args.length > 0) return name;
    return this.#copyOf(type, 'type', this.#nameFor(symbol));
  }

  /**
   * A name for a copy. The compiler's names for anonymous types, such as `__type`, become
   * `Unnamed`.
   * @param {Symbol | undefined} symbol
   */
  #nameFor(symbol) {
    const name = symbol?.name ?? '';
    return this.#members.isBare(name) && !/^(__|default$)/.test(name) ? name : 'Unnamed';
  }

  /**
   * The type arguments of a reference, without the extra one that the compiler adds for `this`.
   * @param {Type} reference
   */
  #argumentsOf(reference) {
    const { dialect, checker } = this.#view;
    const all = checker.getTypeArguments(
      /** @type {import('typescript').TypeReference} */ (reference),
    );
    return all.slice(0, dialect.arityOf(dialect.targetOf(reference)));
  }

  /**
   * Writes a type by its structure, and not by its name.
   * @param {Type} type
   */
  #spelled(type) {
    const { ts, dialect, checker } = this.#view;
    const { flags } = type;
    if (flags & ts.TypeFlags.Union) return this.union(this.alternatives(type));
    if (flags & ts.TypeFlags.Intersection) {
      return `(${dialect
        .partsOf(type)
        .map((part) => this.print(part))
        .join(' & ')})`;
    }
    if (checker.isArrayType(type)) return this.#array(type);
    if (checker.isTupleType(type)) return this.#tuple(type);
    if (flags & ts.TypeFlags.Object) {
      const text = this.#members.object(type);
      if (text === undefined) throw new Unresolved();
      return text;
    }
    if (flags & ts.TypeFlags.TemplateLiteral) {
      const [head, ...texts] = /** @type {import('typescript').TemplateLiteralType} */ (type).texts;
      const escape = (/** @type {string} */ text) =>
        quote(text).slice(1, -1).replace(/[`$]/g, '\\$&');
      const holes = dialect
        .partsOf(type)
        .map((it, at) => `\${${this.print(it)}}${escape(texts[at])}`);
      return `\`${escape(head)}${holes.join('')}\``;
    }
    return this.#deferred(type);
  }

  /**
   * Writes a type that depends on a type parameter, such as `keyof T` or `T[K]`.
   * @param {Type} type
   */
  #deferred(type) {
    const { ts, dialect, checker } = this.#view;
    const operands = () => dialect.operandsOf(type).map((operand) => this.print(operand));
    if (type.flags & ts.TypeFlags.Substitution) return operands()[0];
    if (type.flags & ts.TypeFlags.StringMapping)
      return `${type.getSymbol()?.name}<${operands()[0]}>`;
    if (this.bound.size === 0 && this.#open.generics.length === 0) {
      const known = checker.getBaseConstraintOfType(type);
      return known && known !== type ? this.print(known) : 'unknown';
    }
    if (type.flags & ts.TypeFlags.Index) return `(keyof ${operands()[0]})`;
    if (type.flags & ts.TypeFlags.IndexedAccess) return `${operands().join('[')}]`;
    throw new Unresolved();
  }

  /** @param {Type} type */
  #array(type) {
    const element = this.print(this.#argumentsOf(type)[0]);
    if (type.getSymbol()?.name === 'ReadonlyArray') return `(readonly ${element}[])`;
    // The compiler's type for `[]` would let nothing be added to it.
    return element === 'never' ? 'unknown[]' : `${element}[]`;
  }

  /** @param {Type} type */
  #tuple(type) {
    const { ts, dialect } = this.#view;
    const target = /** @type {import('typescript').TupleType} */ (dialect.targetOf(type));
    const elements = this.#argumentsOf(type).map((element, index) => {
      const flags = target.elementFlags[index];
      if (flags & ts.ElementFlags.Optional) return `${this.#members.present(element)}?`;
      const text = this.print(element);
      if (flags & ts.ElementFlags.Rest) return `...${text}[]`;
      return flags & ts.ElementFlags.Variadic ? `...${text}` : text;
    });
    return target.readonly ? `(readonly [${elements.join(', ')}])` : `[${elements.join(', ')}]`;
  }
}

module.exports = { Printer, Unwritable };
