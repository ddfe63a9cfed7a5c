import type { MnemonicaInstance } from './instance.js';

/** The keys that `T` names, without its index signatures. */
/** @internal */
export type NamedKeys<T> = keyof { [K in keyof T as {} extends Record<K, 1> ? never : K]: 1 };

/** `Omit` that keeps the named keys of a type that also has an index signature. */
/** @internal */
export type Without<T, Keys> = { [K in keyof T as K extends Keys ? never : K]: T[K] };

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

type RetypedKeys<Parent, Child, K = NamedKeys<Parent> & NamedKeys<Child>> = K extends keyof Parent &
  keyof Child
  ? Same<Parent[K], Child[K]> extends true
    ? never
    : K
  : never;

/** `Parent`'s members under `Child`'s: where both have a key, the child's type wins. */
export type Proto<Parent, Child> = [RetypedKeys<Parent, Child>] extends [never]
  ? Parent & Child
  : Parent extends MnemonicaInstance
    ? Without<Parent, NamedKeys<Child> | keyof MnemonicaInstance> &
        Child &
        ([NamedKeys<Child> & keyof MnemonicaInstance] extends [never]
          ? MnemonicaInstance
          : Without<MnemonicaInstance, NamedKeys<Child>>)
    : Without<Parent, NamedKeys<Child>> & Child;

/** The data of an instance as a plain object: no instance methods and no subtypes. */
export type Extracted<T> = {
  [
    K in keyof T as K extends keyof MnemonicaInstance | symbol
      ? never
      : T[K] extends new (...args: any[]) => unknown
        ? never
        : K
  ]: T[K];
} & {};
