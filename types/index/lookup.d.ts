import type { TypeAbsorber } from './define.js';
import type {
  Constructed,
  EntryAt,
  IsGlobal,
  Join,
  Known,
  RootEntry,
  Scope,
  TypeEntry,
} from './entry.js';
import type { FieldsOf } from './fields.js';
import type { Constructor } from './handler.js';
import type { DefinedType, TypeClass, TypeMembers } from './type.js';

/**
 * Maps the dotted path of each type in the default collection to its constructor. It is empty
 * until tactica's output, or a declaration of your own, augments it.
 * @example
 * declare module 'mnemonica' {
 *   interface TypeRegistry extends RegistryOf<typeof Shop> {}
 * }
 */
export interface TypeRegistry {}

/** The types that a chain of `define` calls has made, in the shape of {@link TypeRegistry}. */
export type RegistryOf<Chain> = Chain extends {
  define: TypeAbsorber<infer _Base, infer Types, infer _In>;
}
  ? {
      [Entry in Types as Exclude<Entry['path'], ''>]: new (
        ...args: Entry['args']
      ) => Constructed<Entry, Types, 'local'>;
    }
  : never;

/** What {@link TypeRegistry} says that the type at `Path` constructs, or `never`. */
/** @internal */
export type Registered<Path, In extends Scope> =
  IsGlobal<In> extends true
    ? Path extends keyof TypeRegistry
      ? TypeRegistry[Path] extends Constructor<infer Instance>
        ? Instance
        : never
      : never
    : never;

/** The type at a path of {@link TypeRegistry}: its constructor, with `define` and the rest. */
export type LookupResult<Path extends keyof TypeRegistry> = TypeRegistry[Path] extends new (
  ...args: infer Args
) => infer Instance
  ? TypeRegistry[Path] &
      TypeMembers<
        TypeEntry<Path & string, FieldsOf<Awaited<Instance>>, Args, false, true>,
        RootEntry,
        'global'
      >
  : TypeRegistry[Path];

type ChainPaths<Types extends TypeEntry> = Exclude<Known<Types>['path'], ''>;

type RegistryPaths<In extends Scope> = keyof (IsGlobal<In> extends true ? TypeRegistry : {}) &
  string;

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

type FoundInRegistry<Base extends TypeEntry, Path extends string> = Path extends unknown
  ? LookupResult<Resolve<Base, Path, keyof TypeRegistry> & keyof TypeRegistry>
  : never;

/** The `lookup` of a collection or of a type. A type searches below itself, then from the root. */
export interface TypeLookup<
  in out Base extends TypeEntry = any,
  in out Types extends TypeEntry = any,
  in out In extends Scope = any,
> {
  /** Finds a type that this chain of calls has defined. */
  <Path extends From<Base, ChainPaths<Types>>>(path: Path): FoundInChain<Base, Types, In, Path>;
  /** Finds a type by a path that {@link TypeRegistry} has. */
  <Path extends From<Base, RegistryPaths<In>>>(path: Path): FoundInRegistry<Base, Path>;
  /** Finds a type by its dotted path. */
  (path: string): TypeClass | undefined;
}

/** Finds a type of the default collection by a path that {@link TypeRegistry} has. */
export declare function lookup<Path extends keyof TypeRegistry>(
  path: Path,
): Path extends unknown ? LookupResult<Path> : never;
/** Finds a type of the default collection by its dotted path. */
export declare function lookup(path: string): TypeClass | undefined;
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
    ? FoundInRegistry<Base, Path>
    : TypeClass | undefined;

/** `lookup`, for which a path that {@link TypeRegistry} lacks is a compile error. */
export declare function lookupTyped<Path extends keyof TypeRegistry>(
  path: Path,
): Path extends unknown ? LookupResult<Path> : never;
