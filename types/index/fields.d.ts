import type { Constructor } from './handler.js';
import type { InstanceResult, MnemonicaInstance } from './instance.js';
import type { LackedKeys } from './marks.js';

// `& {}` leaves a type without its alias, so that hovers show no name that users cannot import.

/** The fields of a handler that does not say what `this` is. */
/** @internal */
export type Untyped = Record<string, any> & {};

/** The keys that `T` names, without its index signatures. */
/** @internal */
export type NamedKeys<T> = keyof { [K in keyof T as {} extends Record<K, 1> ? never : K]: 1 };

/** `Omit` that keeps the named keys of a type that also has an index signature. */
/** @internal */
export type Without<T, Keys> = { [K in keyof T as K extends Keys ? never : K]: T[K] } & {};

/**
 * The usual test, `0 extends 1 & T`, is decided early as false if the constraint of `T` excludes 1.
 */
/** @internal */
export type IsAny<T> = boolean extends (T extends never ? true : false) ? true : false;

/** Whether a result tells nothing: it is `any`, or the function only throws. */
/** @internal */
export type IsOpaque<Result> = [Result] extends [never] ? true : IsAny<Result>;

/** `NoInfer`, for compilers before 5.4 too. */
/** @internal */
export type Uninferred<T> = [T][T extends unknown ? 0 : never];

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

type Overlaid<Parent, Child> = [keyof Parent] extends [never]
  ? Child
  : [RetypedKeys<Parent, Child>] extends [never]
    ? Parent & Child
    : Without<Parent, NamedKeys<Child>> & Child;

/** {@link Overlaid} for instances, whose methods must then describe the new fields. */
type Rebuilt<Parent, Child> = InstanceResult<
  Overlaid<Without<Parent, MethodKeys<Parent>>, Without<Child, MethodKeys<Child>>>
>;

/**
 * `Parent`'s members under `Child`'s. Where both have a key, the child's type wins; if none is
 * retyped, the result is assignable to `Parent`.
 */
export type Proto<Parent, Child> = [keyof Parent] extends [never]
  ? Child
  : [MethodKeys<Parent> | MethodKeys<Child>] extends [never]
    ? Overlaid<Parent, Child>
    : [MethodKeys<Parent> & MethodKeys<Child>] extends [never]
      ? [RetypedKeys<Parent, Child>] extends [never]
        ? Parent & Child
        : Rebuilt<Parent, Child>
      : Rebuilt<Parent, Child>;

/** {@link Proto} as a single object type, with the parent's keys `Kept`: by default all. */
export type ProtoFlat<Parent, Child, Kept = keyof Parent> = Without<
  Proto<Parent, Child>,
  Exclude<keyof Parent, Kept | keyof Child>
> & {};

/** The data of an instance as a plain object: no instance methods, subtypes or symbol keys. */
export type Extracted<T> = Without<T, MethodKeys<T> | SubtypeKeys<T> | symbol> & {};

/** The data of two instances as a plain object, in which `Child`'s fields win. */
export type Merge<Parent, Child> = ProtoFlat<
  Without<Extracted<Parent>, LackedKeys<Child>>,
  Extracted<Child>
> & {};
