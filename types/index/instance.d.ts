import type { Extracted, NamedKeys, Uninferred } from './fields.js';
import type { InstanceLinks } from './props.js';
import type { Ancestor } from './ancestors.js';
import type { MnemonicaException } from './errors.js';
import type { TypeClass } from './type.js';

/** Finds a root type of the same collection: `sibling('Order')` or `sibling.Order`. */
export interface SiblingAccessor {
  (name: string): TypeClass | undefined;
  readonly [name: string]: TypeClass | undefined;
}

type Itself<Self, This> = [Self] extends [never] ? This : Self;

/** The members of every instance. Intersect it with the fields: `Fields & MnemonicaInstance`. */
export interface MnemonicaInstance<Self = never> extends InstanceLinks {
  /** Copies the enumerable fields of the whole chain into a plain object. The nearest one wins. */
  extract(): Extracted<Itself<Self, this>>;

  /** Copies the named fields, own or inherited, into a plain object. */
  pick<Key extends keyof Itself<Self, this>>(
    ...keys: (Key | readonly Key[])[]
  ): Pick<Itself<Self, this>, Key>;
  pick(...keys: (string | readonly string[])[]): Record<string, unknown>;

  /**
   * The instance that this one was built on, or its nearest ancestor of the named type.
   * @param path a type's name, or several joined by dots, which must then be consecutive steps
   */
  parent<Path extends string>(path: Path): Ancestor<Itself<Self, this>, Path> | undefined;
  /**
   * The parent, or the nearest ancestor of the named type, typed as the context expects. This
   * instance must have those fields.
   */
  parent<Found extends object = object>(this: Uninferred<Found>, path?: string): Found | undefined;
  /**
   * The parent, or the nearest ancestor of the named type, as the type that you give:
   * `parent<Order>('Order')`.
   */
  parent<Found extends object = object>(path?: string): Uninferred<Found> | undefined;

  /** A new instance from the same parent and arguments. Await it if the type is async. */
  readonly clone: Itself<Self, this>;

  /**
   * Runs the constructor again on the same parent, with these arguments or else the original ones.
   * `fork.call(other)` builds on `other` instead. Await the result if the type is async.
   */
  fork(...args: unknown[]): Itself<Self, this>;

  /** Wraps `error` in one that also carries this instance. Works with and without `new`. */
  readonly exception: {
    (error: Error, ...args: unknown[]): MnemonicaException;
    new (error: Error, ...args: unknown[]): MnemonicaException;
  };

  /** Finds a root type of this instance's collection. */
  readonly sibling: SiblingAccessor;
}

/** {@link MnemonicaInstance} as hovers show it, without a type argument. */
export interface InstanceMethods extends MnemonicaInstance {}

/** The instance methods that no field of `Fields` replaces. */
export type MethodsBeside<Fields> = {
  [Key in keyof InstanceMethods as Exclude<Key, NamedKeys<Fields>>]: MnemonicaInstance<
    InstanceResult<Fields>
  >[Key];
};

/** An instance with these fields. A field that has the name of an instance method replaces it. */
export type InstanceResult<Fields> = [NamedKeys<Fields> & keyof MnemonicaInstance] extends [never]
  ? Fields & InstanceMethods
  : Fields & MethodsBeside<Fields>;
