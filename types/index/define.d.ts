import type { WithMethods } from './constructed.js';
import type {
  EntryOf,
  EntryOfHandler,
  FieldsAt,
  Inherited,
  Join,
  Known,
  RootEntry,
  TypeEntry,
} from './entry.js';
import type { IsAny, IsOpaque, Proto, Untyped } from './fields.js';
import type { AnyHandler, Handler, HandlerResult, IDEF } from './handler.js';
import type { constructorOptions, OptionsAndMembers } from './options.js';
import type { ParentFields } from './parents.js';
import type { Scope } from './scope.js';
import type { DefinedType, TypeClass } from './type.js';

/** The type of a new entry, which joins the known ones if its path can be read. */
export type Defined<Self, Types extends TypeEntry, In extends Scope> = Self extends TypeEntry
  ? DefinedType<
      Self,
      Known<Types> | (string extends Self['path'] ? never : Self),
      IsAny<In> extends true ? 'local' : In
    >
  : never;

type IsFactory<Result> =
  IsOpaque<Result> extends true ? false : [Result] extends [AnyHandler] ? true : false;

/** The result of `define(name, ...)`. A factory after a name defines a subtype of that type. */
type DefinedByName<
  Base extends TypeEntry,
  Types extends TypeEntry,
  In extends Scope,
  Name extends string,
  Fields,
  Args extends unknown[],
  Result,
  Config,
  Options,
> = Defined<
  IsFactory<Result> extends true
    ? EntryOfHandler<
        string,
        FieldsAt<Join<Base['path'], Name>, Types, In>,
        In,
        Result,
        Config,
        Options
      >
    : EntryOf<
        Join<Base['path'], Name>,
        Inherited<Base, Name, Types, In>,
        In,
        Fields,
        Args,
        Result,
        Config,
        Options
      >,
  Types,
  In
>;

/** The `define` of a collection, which makes root types, or of a type, which makes its subtypes. */
export interface TypeAbsorber<
  in out Base extends TypeEntry = any,
  in out Types extends TypeEntry = any,
  in out In extends Scope = any,
> {
  /**
   * Defines a type. Its fields are those of the handler's `this`, and its constructor takes the
   * handler's parameters.
   * @param name starts with a capital; a dotted path defines a subtype of an existing type
   * @param handler a function, an async function or a class
   * @param config options; any other key becomes a member of the prototype
   * @param options if given, `config` is the prototype alone
   * @example
   * const Order = define('Order', function (this: { total: number }, total: number) {
   *   this.total = total;
   * });
   */
  <
    Fields extends object = Untyped,
    Args extends any[] = any[],
    Result extends HandlerResult = HandlerResult,
    Name extends string = string,
    Config extends OptionsAndMembers = {},
    Options extends constructorOptions = {},
  >(
    name: Name,
    handler?: Handler<ParentFields<Base, Name, Types, In>, Fields, Args, Result>,
    config?: Config & ThisType<Untyped>,
    options?: Options,
  ): DefinedByName<Base, Types, In, Name, Fields, Args, Result, Config, Options>;

  /**
   * Defines a type under its handler's own name.
   * @param handler a named function, a class, or a factory that returns either
   * @param config options; any other key becomes a member of the prototype
   */
  <
    Fields extends object = Untyped,
    Args extends any[] = any[],
    Result extends HandlerResult = HandlerResult,
    Config extends OptionsAndMembers = {},
  >(
    handler: Handler<ParentFields<Base, '', Types, In>, Fields, Args, Result>,
    config?: Config & ThisType<Untyped>,
  ): Defined<
    IsFactory<Result> extends true
      ? EntryOfHandler<string, Inherited<Base, '', Types, In>, In, Result, Config>
      : EntryOf<string, Inherited<Base, '', Types, In>, In, Fields, Args, Result, Config>,
    Types,
    In
  >;

  /**
   * Defines a type that sets no fields.
   * @param config options; any other key becomes a member of the prototype
   */
  <Name extends string, Config extends OptionsAndMembers>(
    name: Name,
    config: Config & ThisType<Untyped> & { apply?: never },
  ): DefinedByName<Base, Types, In, Name, Untyped, any[], void, Config, {}>;

  /** Defines a type from values that are typed loosely. Its name and arguments go unchecked. */
  <Fields extends object = Untyped, Parent extends object = {}>(
    nameOrHandler?: string | Function,
    handlerOrConfig?: IDEF<Fields> | Function | constructorOptions | boolean,
    config?: constructorOptions | Function | boolean,
  ): TypeClass<
    WithMethods<Proto<Proto<Inherited<Base, '', Types, In>, Parent>, Fields>, false, In>
  >;
}

/** The overload that only the top-level `define` has. */
export interface DefineInSource {
  /** Defines a type in the collection, or below the type, given first: `source.define(...)`. */
  <
    Base extends TypeEntry,
    Types extends TypeEntry,
    In extends Scope,
    Name extends string,
    Fields extends object = Untyped,
    Args extends any[] = any[],
    Result extends HandlerResult = HandlerResult,
    Config extends OptionsAndMembers = {},
  >(
    source: { define: TypeAbsorber<Base, Types, In> },
    name: Name,
    handler?: Handler<ParentFields<Base, Name, Types, In>, Fields, Args, Result>,
    config?: Config & ThisType<Untyped>,
  ): DefinedByName<Base, Types, In, Name, Fields, Args, Result, Config, {}>;
}

/**
 * The top-level `define`. It is an intersection so that it can be assigned to a plain
 * {@link TypeAbsorber}. An interface would be compared signature by signature, and rejected.
 */
export type DefineFunction = DefineInSource & TypeAbsorber<RootEntry, RootEntry, 'global'>;

/** Defines a type in the default collection. */
export declare const define: DefineFunction;
