import type { AnyConstructor, Define, Instance } from './define.js';
import type { LateProblem, Problem, TypeInfo, ValidateOptions } from './reports.js';

/**
 * The instance type of each name in the default container. Augment it to type `resolve`,
 * `define(name)` and what `$extend` passes on.
 *
 * @example
 * declare module 'mnemonica/moa' {
 *   interface Types {
 *     mailer: InstanceType<typeof Mailer>;
 *   }
 * }
 */
export interface Types {}

/** What each mixin of the default container adds to a type. Augment it like {@link Types}. */
export interface Mixins {}

/** A function that puts members on `this`, or a class. It is called with `new` and no arguments. */
export type Mixin<Members = any> = ((this: Members) => void) | (new () => Members);

/** @internal */
export interface DefineMixin<KnownMixins> {
  /**
   * Registers a mixin for `$mixin` to name, replacing any of that name, or deletes it if
   * `definition` is `null`. Types that have it already keep it.
   */
  <Name extends string>(
    name: Name,
    definition: Mixin<Name extends keyof KnownMixins ? KnownMixins[Name] : any> | null,
  ): void;
}

/** @internal */
export interface Resolve<KnownTypes> {
  /**
   * Gives an instance of a type with everything that its `$di` asks for.
   *
   * @param params Reaches the type's `$ctor`, overlaid with the entries of `$di.$ctor`.
   * @throws If the graph has a cycle, a deleted dependency, or a bad `instance` or `lifestyle`.
   */
  <Name extends keyof KnownTypes & string>(name: Name, params?: object): KnownTypes[Name];
  /**
   * Gives an instance of a type with everything that its `$di` asks for.
   *
   * @typeParam Result What the name stands for. It is not checked.
   * @param params Reaches the type's `$ctor`, overlaid with the entries of `$di.$ctor`.
   * @throws If the graph has a cycle, a deleted dependency, or a bad `instance` or `lifestyle`.
   */
  <Result extends object | AnyConstructor = Instance>(name: string, params?: object): Result;
}

/** The registered names, oldest first. */
export interface RegisteredNames {
  type: string[];
  mixin: string[];
}

/**
 * A registry of types and mixins. Its functions need no `this`, so they can be destructured.
 *
 * @typeParam KnownTypes The instance type of each name.
 * @typeParam KnownMixins What each mixin adds to a type.
 */
export interface Container<KnownTypes = {}, KnownMixins = {}> {
  /** Declares, fetches or deletes a type. */
  define: Define<KnownTypes, KnownMixins>;
  /** Registers or deletes a mixin. */
  mixin: DefineMixin<KnownMixins>;
  /** Gives an instance of a type with everything that its `$di` asks for. */
  resolve: Resolve<KnownTypes>;
  /** Lists the names of the types and of the mixins. */
  getRegistry: typeof getRegistry;
  /** Describes a type: its parent, its mixins and its normalised `$di`. */
  getTypeInfo: typeof getTypeInfo;
  /** Deletes every type and mixin of this container. */
  clear: typeof clear;
  /** Lists everything that would make `resolve` throw, without constructing anything. */
  validate: typeof validate;
  /** Makes an empty container, which shares nothing with this one. */
  createContainer: typeof createContainer;
}

/** Declares, fetches or deletes a type. */
export declare const define: Define<Types, Mixins>;

/** Registers or deletes a mixin. */
export declare const mixin: DefineMixin<Mixins>;

/** Gives an instance of a type with everything that its `$di` asks for. */
export declare const resolve: Resolve<Types>;

/** Lists the names of the types and of the mixins, in fresh arrays. */
export declare function getRegistry(): RegisteredNames;

/**
 * Describes a type: its parent, its mixins and its normalised `$di`. The result is a copy.
 *
 * @throws If there is no such type.
 */
export declare function getTypeInfo(name: string): TypeInfo;

/** Deletes every type and mixin. Constructors and instances that you hold keep working. */
export declare function clear(): void;

/** With `strict`, also lists the strings in a `$di` that name a type which was defined later. */
export declare function validate(options: ValidateOptions): (Problem | LateProblem)[];
/**
 * Lists every cycle, deleted dependency and bad `instance` or `lifestyle`, without constructing
 * anything. The list is empty if all is well.
 */
export declare function validate(): Problem[];

/**
 * Makes an empty container, which shares nothing with any other and is freed once it is dropped.
 *
 * @typeParam KnownTypes The instance type of each name.
 * @typeParam KnownMixins What each mixin adds to a type.
 */
export declare function createContainer<KnownTypes = {}, KnownMixins = {}>(): Container<
  KnownTypes,
  KnownMixins
>;
