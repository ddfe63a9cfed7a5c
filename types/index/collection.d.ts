import type { MNEMONICA, MNEMOSYNE, SymbolConfig } from './constants.js';
import type { TypeDecorator } from './decorate.js';
import type { TypeAbsorber } from './define.js';
import type { RootEntry } from './entry.js';
import type { IsAny, Proto } from './fields.js';
import type { Hookable } from './hooks.js';
import type { LazyAbsorber } from './lazy.js';
import type { PathLookup } from './lookup.js';
import type { HasMark, Marked } from './marks.js';
import type { Namespace } from './namespace.js';
import type { CollectionOptions, constructorOptions, OptionsInForce } from './options.js';
import type { KindIn, KindOf, Scope } from './scope.js';
import type { SubtypesMap } from './type.js';

/**
 * Marks the kind of the default collection. Unlike `'global'`, it keeps that collection's type
 * assignable to and from the others', so that `typeof defaultTypes` can annotate any of them.
 */
export interface ByDefault extends Marked<{ default: true }> {}

type ScopeOf<In extends Scope> = HasMark<In, 'default'> extends true ? 'global' : In;

/** A set of types with names, hooks and default options of its own. */
export interface Collection<in out In extends Scope> extends Hookable {
  /** Defines a root type. It needs no `this`, so `const { define } = collection` works. */
  readonly define: TypeAbsorber<RootEntry, RootEntry, ScopeOf<In>>;
  /** Defines a root type with a handler that a getter supplies. */
  readonly lazy: LazyAbsorber<RootEntry, RootEntry, ScopeOf<In>>;
  /** Finds a type by its dotted path. */
  readonly lookup: PathLookup<RootEntry, RootEntry, ScopeOf<In>>;
  /** Makes a class decorator that defines a root type. */
  decorate(config?: constructorOptions): TypeDecorator<ScopeOf<In>>;
  readonly namespace: Namespace;
  /** The root types, by name. */
  readonly subtypes: SubtypesMap;
  /** The default options of the collection's types. They can be assigned. */
  readonly [SymbolConfig]: OptionsInForce;
  /** The collection itself. */
  readonly [MNEMONICA]: this;
  /** The collection itself. */
  readonly [MNEMOSYNE]: this;
  /** Whether the value is an instance of one of the collection's types. */
  [Symbol.hasInstance](value: unknown): boolean;
  /** A root type. Assigning a handler to a new name defines one. */
  [type: Capitalize<string>]: any;
  [name: string]: unknown;
}

/** Any {@link Collection}, or one that `Registry` describes. Further arguments are ignored. */
export type TypesCollection<Registry extends Scope = any, _Parent = object, _Path = ''> =
  IsAny<Registry> extends true
    ? Collection<any>
    : Registry extends 'global'
      ? Collection<KindIn<'global'> & ByDefault>
      : Collection<[keyof Registry] extends [never] ? 'local' : Registry>;

/** The collection that a type or an instance belongs to. */
export type CollectionDef = Collection<any>;

/**
 * If the first type argument has only options, it is the type of the config, and not a registry.
 */
type CollectionWith<Registry extends object, Config> = [
  Exclude<keyof Registry, keyof CollectionOptions>,
] extends [never]
  ? Collection<KindOf<Config & Registry>>
  : Collection<KindOf<Config> extends 'local' ? Registry : [Registry, KindOf<Config>]>;

interface Chained extends CollectionOptions {
  flat?: false;
  instanceMethods?: true;
}

/**
 * The type of {@link createTypesCollection}. With `Registry` given, the compiler infers no other
 * type argument, so the options that shape an instance have signatures of their own.
 */
export interface CreateTypesCollectionFunction {
  /** Makes a collection whose instances are flat. */
  <Registry extends object = {}>(
    config: CollectionOptions & { flat: true },
  ): CollectionWith<Registry, { flat: true }>;
  /** Makes a collection whose instances have no instance methods. */
  <Registry extends object = {}>(
    config: CollectionOptions & { instanceMethods: false; flat?: false },
  ): CollectionWith<Registry, { instanceMethods: false }>;
  /** Makes a collection in `namespace`, whose hooks and options then apply to it. */
  <Registry extends object = {}, Config extends CollectionOptions = {}, Defaults = {}>(
    namespace: Namespace<Defaults>,
    config?: Config,
  ): CollectionWith<Registry, Proto<Defaults, Config>>;
  /** Makes a collection whose instance methods are hidden from the compiler. */
  <Registry extends object = {}>(
    config: Chained & { exposeInstanceMethods: false },
  ): CollectionWith<Registry, { exposeInstanceMethods: false }>;
  /** Makes a collection whose types have these options by default. */
  <Registry extends object = {}, Config extends Chained = Chained>(
    config?: Config,
  ): CollectionWith<Registry, {}>;
  /**
   * Makes a collection from options whose values the compiler does not know, such as a `boolean`.
   */
  <Registry extends object = {}, Config extends CollectionOptions = {}>(
    config?: Config,
  ): CollectionWith<Registry, Config>;
}

/**
 * Makes a collection. Its types are separate from all others, even those of the same name. Its type
 * argument is a registry, which works as `TypeRegistry` does for the default collection.
 */
export declare const createTypesCollection: CreateTypesCollectionFunction;

/** The collection that the top-level `define` and `lookup` use. */
export declare const defaultTypes: TypesCollection<'global'>;
