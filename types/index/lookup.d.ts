import type { TypeAbsorber } from './define.js';
import type { EntryAt, Join, Known, RootEntry, TypeEntry } from './entry.js';
import type { IsAny } from './fields.js';
import type { LookupResult, RegisteredType, RegistryPaths, TypeRegistry } from './registry.js';
import type { Kind, Scope } from './scope.js';
import type { DefinedType, TypeClass } from './type.js';

type ChainPaths<Types extends TypeEntry> = Exclude<Known<Types>['path'], ''>;

type Below<Base extends string, Path> = Path extends `${Base}.${infer Rest}` ? Rest : never;

/** `Paths`, both from the root and from `Base`. */
type From<Base extends TypeEntry, Paths> =
  Paths | (string extends Base['path'] ? never : Below<Base['path'], Paths>);

/** The one of `Paths` that `Path` means when it is looked up from `Base`. */
type Resolve<Base extends TypeEntry, Path extends string, Paths> =
  Join<Base['path'], Path> extends Paths ? Join<Base['path'], Path> : Path;

type FoundInChain<
  Base extends TypeEntry,
  Types extends TypeEntry,
  In extends Scope,
  Path extends string,
> = Path extends unknown
  ? DefinedType<EntryAt<Types, Resolve<Base, Path, ChainPaths<Types>>>, Types, In>
  : never;

/** A path of `CollectionRegistry` may be another collection's. */
type FoundInRegistry<
  Base extends TypeEntry,
  In extends Scope,
  Path extends string,
> = Path extends unknown
  ? | RegisteredType<Resolve<Base, Path, RegistryPaths<In>>, In>
    | (In extends Kind ? undefined : never)
  : never;

/**
 * What a lookup gives for an unknown path. Programs for 1.3.1 use `Type.lookup(path)` without
 * checking for `undefined`, so that stays allowed on a type from the top-level `define`.
 */
type Unfound<Base extends TypeEntry, In> = [
  IsAny<In>,
  In,
  '' extends Base['path'] ? 'any' : 'named',
] extends [false, 'global', 'named']
  ? never
  : undefined;

/** The `lookup` of a collection or of a type. A type searches below itself, then from the root. */
export interface PathLookup<
  in out Base extends TypeEntry = any,
  in out Types extends TypeEntry = any,
  in out In extends Scope = any,
> {
  /** Finds a type that this chain of calls has defined. */
  <Path extends From<Base, ChainPaths<Types>>>(path: Path): FoundInChain<Base, Types, In, Path>;
  /** Finds a type by a path that the collection's registry has. */
  <Path extends From<Base, RegistryPaths<In>>>(path: Path): FoundInRegistry<Base, In, Path>;
  /** Finds a type by its dotted path. */
  (path: string): TypeClass | Unfound<Base, In>;
}

/** A {@link PathLookup}: any one, that of a registry as `TypeLookup<Registry>`, or of a chain. */
export type TypeLookup<
  Base extends object = any,
  Types extends TypeEntry = any,
  In extends Scope = any,
> =
  IsAny<Base> extends true
    ? PathLookup<any, Types, In>
    : Base extends TypeEntry
      ? PathLookup<Base, Types, In>
      : PathLookup<RootEntry, RootEntry, Base>;

/** Finds a type of the default collection by a path that {@link TypeRegistry} has. */
export declare function lookup<Path extends keyof TypeRegistry>(path: Path): LookupResult<Path>;
/** Finds a type from the collection or type given first: `source.lookup(path)`. */
export declare function lookup<
  Base extends TypeEntry,
  Types extends TypeEntry,
  In extends Scope,
  Path extends string,
>(
  source: { define: TypeAbsorber<Base, Types, In> },
  path: Path,
): Path extends From<Base, ChainPaths<Types>>
  ? FoundInChain<Base, Types, In, Path>
  : Path extends From<Base, RegistryPaths<In>>
    ? FoundInRegistry<Base, In, Path>
    : TypeClass | undefined;
/** Finds a type from anything that has a `lookup`. */
export declare function lookup(
  source: { lookup(path: string): TypeClass | undefined },
  path: string,
): TypeClass | undefined;
/** Finds a type of the default collection by its dotted path. */
export declare function lookup(path: string): TypeClass | undefined;

/** Like `lookup`, but a path that is not in {@link TypeRegistry} is a compile error. */
export declare function lookupTyped<Path extends keyof TypeRegistry>(
  path: Path,
): LookupResult<Path>;
