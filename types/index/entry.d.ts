import type { FieldsOf, IsAny, NamedKeys, Proto, Untyped, Without } from './fields.js';
import type { Constructor } from './handler.js';
import type { InstanceResult } from './instance.js';
import type { Registered } from './lookup.js';
import type { TypeConstructor } from './type.js';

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
  /** Just `string` where the name comes from a function, which the compiler cannot read. */
  path: Path;
  /** Inherited ones included. */
  fields: Fields;
  args: Args;
  async: Async;
  hidden: Hidden;
}

/**
 * How a collection's types are typed: with the help of `TypeRegistry`, from their chain of calls
 * alone, or from that chain with the instance methods hidden.
 */
/** @internal */
export type Scope = 'global' | 'local' | 'hidden';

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
export type IsGlobal<In extends Scope> = [In, IsAny<In>] extends ['global', false] ? true : false;

/** @internal */
export type Join<Base extends string, Name extends string> = string extends Base | Name
  ? string
  : Base extends ''
    ? Name
    : `${Base}.${Name}`;

type ParentPath<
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
  ? [Registered<Path, In>] extends [never]
    ? Untyped
    : FieldsOf<Awaited<Registered<Path, In>>>
  : EntryAt<Types, Path>['fields'];

/**
 * The fields that the type `Name`, which may be a dotted path below `Base`, inherits. The `infer`
 * keeps inference from reading `TypeRegistry`, which may itself be made from this very call.
 */
/** @internal */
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

/** A handler's fields: those of `this`, and any that its result has on top of them. */
type OwnFields<This, Result> =
  IsAny<This> extends true
    ? Untyped
    : IsAny<Result> extends true
      ? This
      : [Result] extends [This & object]
        ? [Exclude<NamedKeys<Result>, NamedKeys<This>>] extends [never]
          ? This
          : Result
        : This;

type WithMembers<Members, Fields> = [keyof Members] extends [never]
  ? Fields
  : Proto<Without<Members, never>, Fields>;

/** The entry of a type, from the parts of its handler's signature. */
/** @internal */
export type EntryOf<
  Path extends string,
  Parent,
  This,
  Args extends unknown[],
  Result,
  Members,
  Hidden extends boolean,
> =
  Proto<Parent, WithMembers<Members, OwnFields<This, Awaited<Result>>>> extends infer Fields
    ? TypeEntry<
        Path,
        Fields,
        Args,
        IsAny<Result> extends true ? false : [Result] extends [Promise<unknown>] ? true : false,
        Hidden
      >
    : never;

/** The entry of a type whose handler a factory returned. */
/** @internal */
export type EntryOfHandler<
  Path extends string,
  Parent,
  Made,
  Members,
  Hidden extends boolean,
> = Made extends new (...args: infer Args) => infer This
  ? EntryOf<Path, Parent, This, Args, void, Members, Hidden>
  : Made extends (this: infer This, ...args: infer Args) => infer Result
    ? EntryOf<Path, Parent, unknown extends This ? Untyped : This, Args, Result, Members, Hidden>
    : never;

type ChildName<
  Child extends TypeEntry,
  Path extends string,
> = Child['path'] extends `${Path}.${infer Name}`
  ? Name extends `${string}.${string}`
    ? never
    : Name
  : never;

type Children<Path extends string, Types extends TypeEntry> = Types extends unknown
  ? [ChildName<Types, Path>] extends [never]
    ? never
    : Types
  : never;

type WithMethods<Fields, Hidden> = [Hidden] extends [true]
  ? Fields
  : '__type__' extends NamedKeys<Fields>
    ? Fields
    : InstanceResult<Fields>;

type LocalInstance<Self extends TypeEntry, Types extends TypeEntry, In extends Scope> = WithMethods<
  Self['fields'],
  Self['hidden']
> &
  ([Children<Self['path'], Types>] extends [never]
    ? unknown
    : {
        [Child in Children<Self['path'], Types> as ChildName<Child, Self['path']>]: TypeConstructor<
          Constructed<Child, Types, In>,
          Child['args']
        >;
      });

/** A promise of an instance, on which the instance's subtypes can be called before it settles. */
export type AsyncChain<Instance> = Promise<Instance> & {
  [
    Name in keyof Instance as Name extends Capitalize<string>
      ? Instance[Name] extends Constructor
        ? Name
        : never
      : never
  ]: Instance[Name] extends new (...args: infer Args) => infer Child
    ? (...args: Args) => AsyncChain<Awaited<Child>>
    : never;
} & (string extends keyof Instance ? Untyped : unknown);

/** What `new` gives. A generated registry has seen the whole project, so its word comes first. */
/** @internal */
export type Constructed<Self extends TypeEntry, Types extends TypeEntry, In extends Scope> =
  IsAny<Self> extends true
    ? Untyped
    : [Registered<Self['path'], In>] extends [never]
      ? Self['async'] extends true
        ? AsyncChain<LocalInstance<Self, Types, In>>
        : LocalInstance<Self, Types, In>
      : Registered<Self['path'], In> extends Promise<unknown>
        ? Registered<Self['path'], In>
        : Self['async'] extends true
          ? AsyncChain<WithMethods<Registered<Self['path'], In>, Self['hidden']>>
          : WithMethods<Registered<Self['path'], In>, Self['hidden']>;
