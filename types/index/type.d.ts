import type { CollectionDef } from './collection.js';
import type { ArgumentList, Derived } from './construct.js';
import type { Constructed, NewResult } from './constructed.js';
import type { TypeDecorator } from './decorate.js';
import type { TypeAbsorber } from './define.js';
import type { TypeEntry } from './entry.js';
import type { Proto, Untyped } from './fields.js';
import type { TypeConstructor } from './handler.js';
import type { AnnotatedHook, Hookable, HookData, hooksTypes } from './hooks.js';
import type { LazyAbsorber } from './lazy.js';
import type { PathLookup } from './lookup.js';
import type { Namespace } from './namespace.js';
import type { constructorOptions, OptionsInForce } from './options.js';
import type { Scope } from './scope.js';

/** The constructor of any type. */
export type TypeConstructorBase = new (...args: any[]) => object;

/** Subtypes as the members of an instance, by name. */
export type SN = Record<string, TypeConstructor>;

/** The root types of a collection, or the subtypes of a type, by name. */
export type SubtypesMap = Map<string, TypeClass>;

/** The description that every type carries. */
export interface TypeDef extends Omit<Hookable, 'registerHook'> {
  /** The type's own name, without its parents'. */
  readonly TypeName: string;
  /** Its name after `TYPE_TITLE_PREFIX`. */
  readonly title: string;
  readonly isSubType: boolean;
  /** The type that this one was defined on, or `null` for a root type. */
  readonly parentType: TypeClass | null;
  readonly subtypes: SubtypesMap;
  readonly collection: CollectionDef;
  readonly namespace: Namespace;
  /** The options in force. */
  readonly config: OptionsInForce;
  /** The members that instances inherit from the type. */
  readonly proto: object;
  /** Assigning an object adds its members to the instances made from then on. */
  prototype: any;
  /** Gives the handler. */
  readonly constructHandler: () => Function;
  /** The lines of the stack at which the type was defined. */
  readonly stack: string[];
}

/** Everything that a type has besides `new`. */
export interface TypeMembers<
  in out Self extends TypeEntry,
  in out Types extends TypeEntry,
  in out In extends Scope,
> extends TypeDef {
  /** The type itself. */
  readonly __type__: TypeDef;

  /** Adds a hook that sees each construction of this type, but not those of its subtypes. */
  registerHook<Phase extends hooksTypes>(
    phase: Phase,
    callback: (
      data: HookData<Phase, Awaited<Constructed<Self, Types, In>>, Self['args']>,
    ) => unknown,
  ): void;
  /** Adds a hook that was written for any phase. */
  registerHook(phase: hooksTypes, callback: AnnotatedHook): void;

  /** Defines a subtype, which is then constructed from an instance: `new parent.Sub()`. */
  readonly define: TypeAbsorber<Self, Types, In>;
  /** Defines a subtype with a handler that a getter supplies. */
  readonly lazy: LazyAbsorber<Self, Types, In>;
  /** Finds a type below this one, or else from the root of the collection. */
  readonly lookup: PathLookup<Self, Types, In>;

  /** Makes a class decorator that defines a subtype: `@Parent.decorate()`. */
  decorate(config?: constructorOptions): TypeDecorator<In>;
  /** Makes a class decorator that defines a subtype: `@Parent()`. */
  (config?: constructorOptions): TypeDecorator<In>;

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
  /** Gives a function that does `call` on `root`. */
  bind<Root extends object>(
    root: Root,
  ): (...args: Self['args']) => Derived<Root, Constructed<Self, Types, In>>;

  /** Whether any step of the value's chain is of this type. */
  [Symbol.hasInstance](value: unknown): value is Awaited<Constructed<Self, Types, In>>;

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
  new <Expected extends object = []>(...args: Self['args']): NewResult<Self, Types, In, Expected>;
}

/** A type of which only the instances and arguments are known; by default, any type at all. */
export interface TypeClass<Instance = Untyped, Args extends unknown[] = any[]> extends TypeMembers<
  any,
  any,
  any
> {
  new (...args: Args): Instance;
}

/** A type whose instances have the fields `Fields` and the subtypes `Subtypes`. The rest is ignored. */
export type IDefinitorInstance<
  Fields extends object = Untyped,
  Subtypes = {},
  _Registry = {},
  _Path = '',
> = TypeClass<Proto<Subtypes, Fields>>;
