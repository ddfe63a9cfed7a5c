/** Anything that `new` can be applied to. */
export type Constructor<T = object> = new (...args: any[]) => T;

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

/** An {@link IDEF} whose `this` also reads the parent's fields. */
/** @internal */
export type Handler<Parent, Fields, Args extends unknown[], Result> =
  (new (...args: Args) => Fields) | ((this: Fields & Parent, ...args: Args) => Result);

/** @internal */
export type AnyHandler = IDEF<any, any[], unknown>;

/** Any value. Naming the handler gives the function that a factory returns a `this`. */
/** @internal */
export type HandlerResult = AnyHandler | {} | null | undefined | void;
