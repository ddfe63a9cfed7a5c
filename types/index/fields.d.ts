import type { Constructor } from './handler.js';
import type { InstanceResult, MnemonicaInstance } from './instance.js';

/** The fields of a handler that does not say what `this` is. */
/** @internal */
export type Untyped = Record<string, any>;

/** The keys that `T` names, without its index signatures. */
/** @internal */
export type NamedKeys<T> = keyof { [K in keyof T as {} extends Record<K, 1> ? never : K]: 1 };

/** `Omit` that keeps the named keys of a type that also has an index signature. */
/** @internal */
export type Without<T, Keys> = { [K in keyof T as K extends Keys ? never : K]: T[K] };

/** @internal */
export type IsAny<T> = 0 extends 1 & T ? true : false;

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** The names of the members that {@link MnemonicaInstance} gives every instance. */
export type MnemonicaInstanceMethodKeys = keyof MnemonicaInstance;

/** The keys of `T` that hold an instance method, and not data of the same name. */
type MethodKeys<T, K = NamedKeys<T> & MnemonicaInstanceMethodKeys> =
  '__type__' extends NamedKeys<T>
    ? K extends keyof T
      ? K extends `__${string}`
        ? K
        : T[K] extends Function | { __type__: unknown }
          ? K
          : never
      : never
    : never;

type SubtypeKeys<T, K = NamedKeys<T>> = K extends keyof T & Capitalize<string>
  ? IsAny<T[K]> extends true
    ? never
    : T[K] extends Constructor
      ? K
      : never
  : never;

/** What a child reads from the instance `T`. */
/** @internal */
export type FieldsOf<T, Keys = MethodKeys<T> | SubtypeKeys<T>> = [Keys] extends [never]
  ? T
  : Without<T, Keys>;

type RetypedKeys<Parent, Child, K = NamedKeys<Parent> & NamedKeys<Child>> = K extends keyof Parent &
  keyof Child
  ? Same<Parent[K], Child[K]> extends true
    ? never
    : K
  : never;

/**
 * `Parent`'s members under `Child`'s. Where both have a key, the child's type wins; if none is
 * retyped, the result is assignable to `Parent`.
 */
export type Proto<Parent, Child> = [keyof Parent] extends [never]
  ? Child
  : [RetypedKeys<Parent, Child>] extends [never]
    ? Parent & Child
    : [MethodKeys<Parent> | MethodKeys<Child>] extends [never]
      ? Without<Parent, NamedKeys<Child>> & Child
      : InstanceResult<
          Proto<Without<Parent, MethodKeys<Parent>>, Without<Child, MethodKeys<Child>>>
        >;

/** {@link Proto} as a single object type. */
export type ProtoFlat<Parent, Child> = Without<Proto<Parent, Child>, never> & {};

/** The data of an instance as a plain object: no instance methods, subtypes or symbol keys. */
export type Extracted<T> = Without<T, MethodKeys<T> | SubtypeKeys<T> | symbol> & {};

/** The data of two instances as a plain object, in which `Child`'s fields win. */
export type Merge<Parent, Child> = ProtoFlat<Extracted<Parent>, Extracted<Child>>;
