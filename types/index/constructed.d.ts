import type { TypeAbsorber } from './define.js';
import type { TypeEntry } from './entry.js';
import type { IsAny, NamedKeys, Untyped, Without } from './fields.js';
import type { AfterDeleting } from './flat-step.js';
import type { Constructor } from './handler.js';
import type { InstanceResult } from './instance.js';
import type { BareInstance, IsBare } from './marks.js';
import type { IsHandWritten, NamesBelow, Registered } from './registry.js';
import type { KindIn, Scope } from './scope.js';

// An instance's type is always the branch of a conditional type, which has no name. So hovers and
// errors show what it consists of, and not how it was worked out.

/** A subtype as its parent instance offers it: `new parent.Sub()` or `parent.Sub()`. */
export interface Subtype<Instance = object, Args extends unknown[] = any[]> {
  new (...args: Args): Instance;
  (...args: Args): Instance;
}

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

/** An instance with these fields, and the instance methods if its type shows them. */
export type WithMethods<Fields, Hidden, In extends Scope> =
  KindIn<In> extends 'bare' | 'flat'
    ? IsBare<Fields> extends true
      ? Fields
      : Fields & BareInstance
    : [Hidden] extends [true]
      ? Fields
      : '__type__' extends NamedKeys<Fields>
        ? Fields
        : IsBare<Fields> extends true
          ? Fields
          : InstanceResult<Fields>;

type Children<Path extends string, Types extends TypeEntry> = Types extends unknown
  ? [NamesBelow<Path, Types['path']>] extends [never]
    ? never
    : Types
  : never;

type ChainInstance<Self extends TypeEntry, Types extends TypeEntry, In extends Scope> = [
  Children<Self['path'], Types>,
] extends [never]
  ? WithMethods<Self['fields'], Self['hidden'], In>
  : WithMethods<Self['fields'], Self['hidden'], In> & {
      [Child in Children<Self['path'], Types> as NamesBelow<Self['path'], Child['path']>]: Subtype<
        Constructed<Child, Types, In>,
        Child['args']
      >;
    };

type Delivered<Self extends TypeEntry, Instance> = Self['async'] extends true
  ? AsyncChain<Instance>
  : Instance;

/** The result of `new`, as inferred from the chain of `define` calls. */
type Inferred<Self extends TypeEntry, Types extends TypeEntry, In extends Scope> = Delivered<
  Self,
  ChainInstance<Self, Types, In>
>;

/** A hand-written entry, with the handler's fields that it leaves out. */
type Completed<Entry, Fields> = [Exclude<NamedKeys<Fields>, keyof Entry>] extends [never]
  ? Entry
  : Entry & Without<Fields, keyof Entry>;

/**
 * What `new` gives. A registry's entry wins over inference, since it can describe the whole
 * project.
 */
export type Constructed<Self extends TypeEntry, Types extends TypeEntry, In extends Scope> =
  IsAny<Self> extends true
    ? Untyped
    : [Registered<Self['path'], In>] extends [never]
      ? Inferred<Self, Types, In>
      : Registered<Self['path'], In> extends Promise<unknown>
        ? Registered<Self['path'], In>
        : Delivered<
            Self,
            IsHandWritten<Self['path'], In> extends true
              ? WithMethods<
                  Completed<Registered<Self['path'], In>, Self['fields']>,
                  Self['hidden'],
                  In
                >
              : Registered<Self['path'], In>
          >;

/** The content of a box. Inference cannot see into the content until the box itself is known. */
type Unboxed<Box> = Box extends { holds: infer Content } ? Content : never;

type Boxed<Self extends TypeEntry, Types extends TypeEntry, In extends Scope, Expected> = [
  IsHandWritten<Self['path'], In>,
  object,
] extends [true, Expected]
  ? { holds: Inferred<Self, Types, In> }
  : { holds: Constructed<Self, Types, In> };

/**
 * The result of `new`. A hand-written registry entry may be made from `InstanceType` of its own
 * type, so `InstanceType` must not read the registry, or the type would be circular.
 *
 * `Expected`, the signature's type parameter, tells `InstanceType` from a real call: `InstanceType`
 * first sets it to its constraint, `object`, and then to the answer that it got. The box keeps the
 * inference of `Expected` from reading fields, which may be recursive.
 */
export type NewResult<Self extends TypeEntry, Types extends TypeEntry, In extends Scope, Expected> =
  IsHandWritten<Self['path'], In> extends true
    ? [Expected, Inferred<Self, Types, In>] extends [Inferred<Self, Types, In>, Expected]
      ? Expected
      : Unboxed<Boxed<Self, Types, In, Expected>>
    : Unboxed<Boxed<Self, Types, In, Expected>>;

type InstanceOfHandler<Type> = Type extends new (...args: any) => infer Instance
  ? AfterDeleting<Instance>
  : Type extends (this: infer Instance, ...args: any) => unknown
    ? Instance
    : never;

/** What a type constructs, also if it is typed as its handler. */
export type InstanceOf<Type> = Type extends {
  define: TypeAbsorber<infer Self, infer Types, infer In>;
}
  ? IsHandWritten<Self['path'], In> extends true
    ? Constructed<Self, Types, In>
    : InstanceOfHandler<Type>
  : InstanceOfHandler<Type>;

/** The arguments that a type takes, also if it is typed as its handler. */
export type ArgumentsOf<Type> = Type extends new (...args: infer Args) => unknown
  ? [Args, Args[number]] extends [never[], never]
    ? number extends Args['length']
      ? unknown[]
      : Args
    : Args
  : Type extends (...args: infer Args) => unknown
    ? Args
    : never;
