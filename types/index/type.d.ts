/** A function that builds a `T`, with or without `new`. */
export interface ConstructorFunction<T extends object, Args extends unknown[] = any[]> {
  new (...args: Args): T;
  (this: T, ...args: Args): T;
  prototype: T;
}

/** A subtype as its parent instance offers it: `new parent.Sub()` or `parent.Sub()`. */
export interface TypeConstructor<Instance = object, Args extends unknown[] = any[]> {
  new (...args: Args): Instance;
  (...args: Args): Instance;
}

/** What every type has besides its constructor. */
export interface TypeDef {
  readonly TypeName: string;
  define(name: string, handler?: Function, config?: object): TypeClass;
  lookup(path: string): TypeClass | undefined;
  registerHook(
    phase: 'preCreation' | 'postCreation' | 'creationError',
    callback: (data: any) => unknown,
  ): void;
}

/** Any type. */
export interface TypeClass extends TypeDef {
  new (...args: any[]): any;
}

/** Maps the dotted path of each type in the default collection to its constructor. */
export interface TypeRegistry {}

/** Finds a type of the default collection by its path. */
export declare function lookup<Path extends keyof TypeRegistry>(
  path: Path,
): TypeRegistry[Path] & TypeDef;
export declare function lookup(path: string): TypeClass | undefined;

/** `lookup` for which a path that is not in {@link TypeRegistry} is a compile error. */
export declare function lookupTyped<Path extends keyof TypeRegistry>(
  path: Path,
): TypeRegistry[Path] & TypeDef;
