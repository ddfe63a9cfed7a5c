import type { CollectionDef } from './collection.js';
import type { ArgumentList, Derived } from './construct.js';
import type { TypeDecorator } from './decorate.js';
import type { TypeAbsorber } from './define.js';
import type { Constructed, Scope, TypeEntry } from './entry.js';
import type { Proto, Untyped } from './fields.js';
import type { Hookable, HookData, hooksTypes } from './hooks.js';
import type { LazyAbsorber } from './lazy.js';
import type { TypeLookup } from './lookup.js';
import type { Namespace } from './namespace.js';
import type { constructorOptions } from './options.js';

/** A subtype as its parent instance offers it: `new parent.Sub()` or `parent.Sub()`. */
export interface TypeConstructor<Instance = object, Args extends unknown[] = any[]> {
  new (...args: Args): Instance;
  (...args: Args): Instance;
}

/** The constructor of any type. */
export type TypeConstructorBase = new (...args: any[]) => object;

/** Subtypes as the members of an instance, by name. */
export type SN = Record<string, TypeConstructor>;

/** The root types of a collection, or the subtypes of a type, by name. */
export type SubtypesMap = Map<string, TypeClass>;

/** The description that every type carries. */
export interface TypeDef {
  /** The type's own name, without its parents'. */
  readonly TypeName: string;
  readonly isSubType: boolean;
  /** The type that this one was defined on, or `null` for a root type. */
  readonly parentType: TypeClass | null;
  readonly subtypes: SubtypesMap;
  readonly collection: CollectionDef;
  readonly namespace: Namespace;
  /** The options in force. */
  readonly config: constructorOptions;
  /** The members that instances inherit from the type. */
  readonly proto: object;
}

/** Everything that a type has besides `new`. */
export interface TypeMembers<
  in out Self extends TypeEntry,
  in out Types extends TypeEntry,
  in out In extends Scope,
>
  extends TypeDef, Omit<Hookable, 'registerHook'> {
  /** Adds a hook that sees each construction of this type, but not those of its subtypes. */
  registerHook<Phase extends hooksTypes>(
    phase: Phase,
    callback: (
      data: HookData<Phase, Awaited<Constructed<Self, Types, In>>, Self['args']>,
    ) => unknown,
  ): void;

  /** Defines a subtype, which is then constructed from an instance: `new parent.Sub()`. */
  readonly define: TypeAbsorber<Self, Types, In>;
  /** Defines a subtype with a handler that a getter supplies. */
  readonly lazy: LazyAbsorber<Self, Types, In>;
  /** Finds a type below this one, or else from the root of the collection. */
  readonly lookup: TypeLookup<Self, Types, In>;

  /** Makes a class decorator that defines a subtype: `@Parent.decorate()`. */
  decorate(config?: constructorOptions): TypeDecorator;
  /** Makes a class decorator that defines a subtype: `@Parent()`. */
  (config?: constructorOptions): TypeDecorator;

  /** Constructs an instance that inherits from any existing object. */
  call<Root extends object>(
    root: Root,
    ...args: Self['args']
  ): Derived<Root, Constructed<Self, Types, In>>;
  /** `call`, with the arguments in an array. */
  apply<Root extends object>(
    root: Root,
    ...args: ArgumentList<Self['args']>
  ): Derived<Root, Constructed<Self, Types, In>>;

  /** Whether any step of the value's chain is of this type. */
  [Symbol.hasInstance](value: unknown): value is Awaited<Constructed<Self, Types, In>>;

  /** Assigning an object adds its members to the instances made from then on. */
  prototype: any;
  /** A subtype. Assigning a handler to a new name defines one. */
  [subtype: Capitalize<string>]: any;
}

/** What `define` returns: the type `Self`, in a chain of calls that has made `Types`. */
export interface DefinedType<
  in out Self extends TypeEntry,
  in out Types extends TypeEntry,
  in out In extends Scope,
> extends TypeMembers<Self, Types, In> {
  /** Constructs an instance of a root type. A subtype is constructed from its parent instance. */
  new (...args: Self['args']): Constructed<Self, Types, In>;
}

/** A type of which only the instances and arguments are known; by default, any type at all. */
export interface TypeClass<Instance = Untyped, Args extends unknown[] = any[]> extends TypeMembers<
  any,
  any,
  any
> {
  new (...args: Args): Instance;
}

/** A type whose instances have the fields `Fields` and the subtypes `Subtypes`. */
export type IDefinitorInstance<Fields extends object = Untyped, Subtypes = {}> = TypeClass<
  Proto<Subtypes, Fields>
>;
