import type { TypeAbsorber } from './define.js';
import type { Constructed, Subtype } from './constructed.js';
import type { RootEntry, TypeEntry } from './entry.js';
import type { FieldsOf, NamedKeys, Without } from './fields.js';
import type { GeneratedRegistry, HasMark } from './marks.js';
import type { ChainOnly, RegistryIn, Scope } from './scope.js';
import type { TypeMembers } from './type.js';

/**
 * Maps the dotted path of each type in the default collection to its constructor. It is empty
 * until tactica's output, or a declaration of your own, augments it.
 * @example
 * declare module 'mnemonica' {
 *   interface TypeRegistry extends RegistryOf<typeof Shop> {}
 * }
 */
export interface TypeRegistry {}

/** Where tactica lists the types of all other collections that have no registry of their own. */
export interface CollectionRegistry extends GeneratedRegistry {}

/** The types that a chain of `define` calls has made, in the shape of {@link TypeRegistry}. */
export type RegistryOf<Chain> = Chain extends {
  define: TypeAbsorber<infer _Base, infer Types, infer In>;
}
  ? {
      [Entry in Types as Exclude<Entry['path'], ''>]: new (
        ...args: Entry['args']
      ) => Constructed<Entry, Types, ChainOnly<In>>;
    } & (In extends object ? RegistryIn<In> : unknown)
  : never;

/** @internal */
export type RegistryPaths<In extends Scope> = keyof RegistryIn<In> & string;

type EntryIn<In extends Scope, Path> = RegistryIn<In>[Path & keyof RegistryIn<In>];

/** What the registry's entry at `Path` constructs, or `never`. */
/** @internal */
export type Listed<Path, In extends Scope> = Path extends keyof RegistryIn<In>
  ? EntryIn<In, Path> extends new (...args: any) => infer Instance
    ? Instance
    : never
  : never;

/** Whether the registry has an entry at `Path` that may be made from the type's own instances. */
/** @internal */
export type IsHandWritten<Path, In extends Scope> = Path extends keyof RegistryIn<In>
  ? HasMark<RegistryIn<In>, 'generated'> extends true
    ? false
    : true
  : false;

/** The last names of those `Paths` that are one step below `Base`. */
/** @internal */
export type NamesBelow<Base extends string, Paths> = Paths extends `${Base}.${infer Name}`
  ? Name extends `${string}.${string}`
    ? never
    : Name
  : never;

/** The subtypes that the registry lists below `Path`, and `Instance` does not have. */
type ListedSubtypes<
  Instance,
  Path extends string,
  In extends Scope,
  Names extends string = Exclude<NamesBelow<Path, RegistryPaths<In>>, NamedKeys<Instance>>,
> = [Names] extends [never]
  ? unknown
  : {
      [Name in Names]: EntryIn<In, `${Path}.${Name}`> extends new (...args: infer Args) => any
        ? Subtype<Registered<`${Path}.${Name}`, In>, Args>
        : never;
    };

/** The subtypes that the entry at `Path` does not declare, and that the paths below it supply. */
type Unsaid<Path, In extends Scope> =
  IsHandWritten<Path, In> extends true
    ? Listed<Path, In> extends Promise<unknown>
      ? unknown
      : ListedSubtypes<Listed<Path, In>, Path & string, In>
    : unknown;

/** What the registry says that the type at `Path` constructs, or `never`. */
/** @internal */
export type Registered<Path, In extends Scope> =
  unknown extends Unsaid<Path, In> ? Listed<Path, In> : Listed<Path, In> & Unsaid<Path, In>;

/**
 * What a child reads from the instances at `Path`. Listed subtypes are dropped by name, because
 * their types may be made from the very definition that asks.
 */
/** @internal */
export type RegisteredFields<
  Path,
  In extends Scope,
  Instance = Awaited<Listed<Path, In>>,
  Names = IsHandWritten<Path, In> extends true
    ? NamesBelow<Path & string, RegistryPaths<In>> & NamedKeys<Instance>
    : never,
> = FieldsOf<[Names] extends [never] ? Instance : Without<Instance, Names>>;

/** The type at a path of the registry: its constructor, with `define` and the rest. */
/** @internal */
export type RegisteredType<Path, In extends Scope> = Path extends keyof RegistryIn<In>
  ? EntryIn<In, Path> extends new (...args: infer Args) => any
    ? (unknown extends Unsaid<Path, In> ? unknown : new (...args: Args) => Registered<Path, In>) &
        EntryIn<In, Path> &
        TypeMembers<
          TypeEntry<Path & string, RegisteredFields<Path, In>, Args, false, true>,
          RootEntry,
          In
        >
    : EntryIn<In, Path>
  : never;

/** What `lookup` gives: `LookupResult<Path>` in {@link TypeRegistry}, or `<Registry, Path>`. */
export type LookupResult<
  PathOrRegistry extends keyof TypeRegistry | object,
  Path extends keyof PathOrRegistry = never,
> = PathOrRegistry extends object
  ? RegisteredType<Path, PathOrRegistry>
  : RegisteredType<PathOrRegistry, 'global'>;
