import type { Subtype } from './constructed.js';

/** Anything that `new` can be applied to. */
export type Constructor<T = object> = new (...args: any[]) => T;

/** Any constructor at all, as a constraint: nothing is known of its arguments or its instances. */
export type AnyConstructor = new (...args: never[]) => unknown;

/** A handler: the class or function that fills in a new `T`. */
export type IDEF<T, Args extends unknown[] = any[], Result = void> =
  (new (...args: Args) => T) | ((this: T, ...args: Args) => Result);

/** A function that gives a handler, as `lazy` takes it. */
export type LazyDef<T, Args extends unknown[] = any[]> = () => IDEF<T, Args>;

/**
 * A `function` handler seen as a constructor.
 * @example
 * const Point = function (this: any) { this.x = 0; } as ConstructorFunction<{ x: number }>;
 */
export interface ConstructorFunction<T extends object, Args extends unknown[] = any[]> {
  new (...args: Args): T;
  (this: T, ...args: Args): T;
  prototype: T;
}

/**
 * A constructor that also works without `new`: a subtype in a hand-written registry, or a
 * `function` handler, to which the cast gives its `this`.
 */
export interface TypeConstructor<Instance = object, Args extends unknown[] = any[]> extends Subtype<
  Instance,
  Args
> {
  // An intersection keeps only the first of these, and `call` reads only the inherited one.
  (...args: Args): Instance;
  (this: Instance, ...args: Args): Instance;
}

/** Another name for {@link TypeConstructor}. */
export type _Internal_TC_<Instance extends object> = TypeConstructor<Instance>;

/** A type, or a class or a handler that has been replaced by a type at run time. */
/** @internal */
export type TypeLike = Constructor | AnyConstructor | ((this: any, ...args: any[]) => unknown);

/** An {@link IDEF} whose `this` also reads the parent's fields. */
/** @internal */
export type Handler<Parent, Fields, Args extends unknown[], Result> =
  (new (...args: Args) => Fields) | ((this: Fields & Parent, ...args: Args) => Result);

/** @internal */
export type AnyHandler = IDEF<any, any[], unknown>;

/**
 * Any value. `AnyHandler` is listed so that a function returned by a factory gets a typed `this`.
 */
/** @internal */
export type HandlerResult = AnyHandler | {} | null | undefined | void;
