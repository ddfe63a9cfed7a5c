import type { SymbolConfig } from './constants.js';
import type { TypeDecorator } from './decorate.js';
import type { TypeAbsorber } from './define.js';
import type { RootEntry, Scope } from './entry.js';
import type { Hookable } from './hooks.js';
import type { LazyAbsorber } from './lazy.js';
import type { TypeLookup } from './lookup.js';
import type { Namespace } from './namespace.js';
import type { constructorOptions, IsHidingMethods } from './options.js';
import type { SubtypesMap } from './type.js';

/** A set of types with names, hooks and default options of its own. */
export interface TypesCollection<in out In extends Scope = any> extends Hookable {
  /** Defines a root type. It can be taken off the collection and called alone. */
  readonly define: TypeAbsorber<RootEntry, RootEntry, In>;
  /** Defines a root type with a handler that a getter supplies. */
  readonly lazy: LazyAbsorber<RootEntry, RootEntry, In>;
  /** Finds a type by its dotted path. */
  readonly lookup: TypeLookup<RootEntry, RootEntry, In>;
  /** Makes a class decorator that defines a root type. */
  decorate(config?: constructorOptions): TypeDecorator;
  readonly namespace: Namespace;
  /** The root types, by name. */
  readonly subtypes: SubtypesMap;
  /** The default options of the collection's types. They can be assigned. */
  readonly [SymbolConfig]: constructorOptions;
  /** A root type. Assigning a handler to a new name defines one. */
  [type: Capitalize<string>]: any;
}

/** The collection that a type or an instance belongs to. */
export type CollectionDef = TypesCollection;

type CollectionWith<Config> = TypesCollection<
  IsHidingMethods<Config> extends true ? 'hidden' : 'local'
>;

/** The type of {@link createTypesCollection}. */
export interface CreateTypesCollectionFunction {
  /** Makes a collection in `namespace`, whose hooks and options then apply to it. */
  <Config extends constructorOptions = {}>(
    namespace: Namespace,
    config?: Config,
  ): CollectionWith<Config>;
  /** Makes a collection whose types have these options by default. */
  <Config extends constructorOptions = {}>(config?: Config): CollectionWith<Config>;
}

/** Makes a collection. Its types are apart from all others, even those of the same name. */
export declare const createTypesCollection: CreateTypesCollectionFunction;

/** The collection that the top-level `define` and `lookup` use. */
export declare const defaultTypes: TypesCollection<'global'>;
