import type { Defined, TypeAbsorber } from './define.js';
import type { EntryOfHandler, Inherited, Join, RootEntry, TypeEntry } from './entry.js';
import type { AnyHandler, Constructor, LazyDef } from './handler.js';
import type { constructorOptions, OptionsAndMembers } from './options.js';
import type { Scope } from './scope.js';

type DefinedLazily<
  Base extends TypeEntry,
  Types extends TypeEntry,
  In extends Scope,
  Name extends string,
  Made,
  Config,
> = Defined<
  EntryOfHandler<Join<Base['path'], Name>, Inherited<Base, Name, Types, In>, In, Made, Config>,
  Types,
  In
>;

/** The `lazy` of a collection or of a type. */
export interface LazyAbsorber<
  in out Base extends TypeEntry = any,
  in out Types extends TypeEntry = any,
  in out In extends Scope = any,
> {
  /**
   * Defines a type whose handler comes from `getter`, which is called once now and again for each
   * construction.
   */
  <Name extends string, Made extends AnyHandler, Config extends OptionsAndMembers = {}>(
    name: Name,
    getter: () => Made,
    config?: Config,
  ): DefinedLazily<Base, Types, In, Name, Made, Config>;

  /** Defines a type under the name of the handler that `getter` returns. */
  <Made extends AnyHandler, Config extends OptionsAndMembers = {}>(
    getter: () => Made,
    config?: Config,
  ): DefinedLazily<Base, Types, In, string, Made, Config>;

  /** Defines a type whose handler comes from a getter, with its fields as the type argument. */
  <Fields extends object>(
    ...args:
      | [name: string, getter: LazyDef<Fields>, config?: constructorOptions]
      | [getter: LazyDef<Fields>, config?: constructorOptions]
  ): DefinedLazily<Base, Types, In, string, Constructor<Fields>, {}>;
}

/** The overloads that only the top-level `lazy` has. */
export interface LazyInSource {
  /** Defines a type in the collection, or below the type, given first: `source.lazy(...)`. */
  <
    Base extends TypeEntry,
    Types extends TypeEntry,
    In extends Scope,
    Name extends string,
    Made extends AnyHandler,
    Config extends OptionsAndMembers = {},
  >(
    source: { define: TypeAbsorber<Base, Types, In> },
    name: Name,
    getter: () => Made,
    config?: Config,
  ): DefinedLazily<Base, Types, In, Name, Made, Config>;

  /**
   * Defines a type in the collection, or below the type, given first. It takes the name of the
   * handler that `getter` returns.
   */
  <
    Base extends TypeEntry,
    Types extends TypeEntry,
    In extends Scope,
    Made extends AnyHandler,
    Config extends OptionsAndMembers = {},
  >(
    source: { define: TypeAbsorber<Base, Types, In> },
    getter: () => Made,
    config?: Config,
  ): DefinedLazily<Base, Types, In, string, Made, Config>;
}

/** The top-level `lazy`. See `DefineFunction` for why it is an intersection. */
export type LazyFunction = LazyInSource & LazyAbsorber<RootEntry, RootEntry, 'global'>;

/** Defines a type in the default collection, with a handler that a getter supplies. */
export declare const lazy: LazyFunction;
