import type { IsAny, IsOpaque, NamedKeys, Proto, Untyped, Without } from './fields.js';
import type { DeletedKeys } from './flat-step.js';
import type { HasMark, Lacking } from './marks.js';
import type { constructorOptions, IsHidingMethods } from './options.js';
import type { RegisteredFields, RegistryPaths } from './registry.js';
import type { KindIn, Scope } from './scope.js';

/**
 * What the compiler has learned of one type. Each result of `define` carries its own entry and
 * those of the calls that led to it, which is how a chain of calls is typed without a generator.
 */
export interface TypeEntry<
  Path extends string = string,
  Fields = unknown,
  Args extends unknown[] = any[],
  Async extends boolean = boolean,
  Hidden extends boolean = boolean,
> {
  /**
   * The type's dotted path. It is `string` if the name comes from a function, which types cannot
   * read.
   */
  path: Path;
  /** The fields of its instances, inherited ones included. */
  fields: Fields;
  args: Args;
  async: Async;
  hidden: Hidden;
}

/** Stands for a collection, as the parent of its root types. */
/** @internal */
export type RootEntry = TypeEntry<'', {}>;

/**
 * `any` in place of an entry, the entries or the scope stands for "not known". Unlike a wider
 * type, it lets every specific `define` be assigned to the plain `TypeAbsorber`.
 */
/** @internal */
export type Known<Types extends TypeEntry> = IsAny<Types> extends true ? RootEntry : Types;

/** @internal */
export type Join<Base extends string, Name extends string> = string extends Base | Name
  ? string
  : Base extends ''
    ? Name
    : `${Base}.${Name}`;

/** @internal */
export type ParentPath<
  Path extends string,
  Base extends string = '',
> = Path extends `${infer Head}.${infer Rest}` ? ParentPath<Rest, Join<Base, Head>> : Base;

/** @internal */
export type EntryAt<Types, Path> =
  IsAny<Types> extends true ? never : Extract<Types, { path: Path }>;

/** @internal */
export type FieldsAt<Path, Types extends TypeEntry, In extends Scope> = [
  EntryAt<Types, Path>,
] extends [never]
  ? Path extends RegistryPaths<In>
    ? RegisteredFields<Path, In>
    : Untyped
  : EntryAt<Types, Path>['fields'];

/**
 * The fields that the type `Name`, which may be a dotted path below `Base`, inherits. The `infer`
 * keeps inference from reading `TypeRegistry`, which may itself be made from this very call.
 */
export type Inherited<
  Base extends TypeEntry,
  Name extends string,
  Types extends TypeEntry,
  In extends Scope,
> = (
  IsAny<Base> extends true
    ? Untyped
    : Name extends `${string}.${string}`
      ? FieldsAt<ParentPath<Join<Base['path'], Name>>, Types, In>
      : Base['fields']
) extends infer Fields
  ? Fields
  : never;

/**
 * A handler's fields: those of `this`, and any more that its result has. The mapped type turns
 * `any` into an object with any field, and keeps a type parameter assignable to itself.
 */
export type OwnFields<This, Result> =
  IsAny<This> extends true
    ? { [Key in keyof This]: This[Key] }
    : IsOpaque<Result> extends true
      ? This
      : [Result] extends [object]
        ? [Exclude<NamedKeys<Result>, NamedKeys<This>>] extends [never]
          ? This
          : [Result] extends [This]
            ? Result
            : This
        : This;

type WithMembers<Members, Fields> = [keyof Members] extends [never]
  ? Fields
  : Proto<Members, Fields>;

/** The parent's fields that `Own` declares as `Removed`. */
type RemovedKeys<Parent, Own, Key = NamedKeys<Parent> & NamedKeys<Own>> = Key extends keyof Own
  ? true extends HasMark<NonNullable<Own[Key]>, 'removal'>
    ? Key
    : never
  : never;

/** If the parent has no named field, this does not read `Own`, which may be a type parameter. */
type GoneKeys<Parent, Own> = [NamedKeys<Parent>] extends [never]
  ? never
  : RemovedKeys<Parent, Own> | DeletedKeys<Own>;

type Beside<Parent, Own> = [keyof Own] extends [never] ? Parent : Proto<Parent, Own>;

/** The fields of a step: its parent's and its own, without those that it deletes. */
export type StepFields<Parent, Own, In extends Scope, Keys = GoneKeys<Parent, Own>> = [
  Keys,
] extends [never]
  ? Proto<Parent, Own>
  : KindIn<In> extends 'flat'
    ? Beside<Without<Parent, Keys>, Without<Own, Keys>> & Lacking<Keys & PropertyKey>
    : Beside<Parent, Without<Own, Keys>>;

type Hides<Options, In extends Scope> = IsHidingMethods<
  Options,
  KindIn<In> extends 'hidden' ? true : false
>;

/**
 * The entry of a type, from the parts of its handler's signature. The indexed access makes the
 * compiler evaluate it at once, so a long chain does not nest, and hovers do not show this name.
 */
/** @internal */
export type EntryOf<
  Path extends string,
  Parent,
  In extends Scope,
  This,
  Args extends unknown[],
  Result,
  Config,
  Options = {},
> = {
  entry: TypeEntry<
    Path,
    StepFields<
      Parent,
      WithMembers<Without<Config, keyof constructorOptions>, OwnFields<This, Awaited<Result>>>,
      In
    >,
    Args,
    IsOpaque<Result> extends true ? false : [Result] extends [Promise<unknown>] ? true : false,
    Hides<Config & Options, In>
  >;
}['entry'];

/** The entry of a type whose handler a factory returned. */
export type EntryOfHandler<
  Path extends string,
  Parent,
  In extends Scope,
  Made,
  Config,
  Options = {},
> = Made extends new (...args: infer Args) => infer This
  ? EntryOf<Path, Parent, In, This, Args, void, Config, Options>
  : Made extends (this: infer This, ...args: infer Args) => infer Result
    ? EntryOf<
        Path,
        Parent,
        In,
        unknown extends This ? Untyped : This,
        Args,
        Result,
        Config,
        Options
      >
    : never;
