import type { MnemonicaException } from './errors.js';
import type { Extracted, Merge, Uninferred, Untyped } from './fields.js';
import type { InstanceResult, SiblingAccessor } from './instance.js';
import type { BareInstance, IsBare } from './marks.js';
import type { Ancestor } from './ancestors.js';
import type { Parsed, ParsedStep } from './parsed.js';

/** The functions of {@link utils}. They work even where a field hides the method of their name. */
export interface Utils {
  /** Copies the enumerable fields of the whole chain into a plain object. The nearest one wins. */
  extract<Instance extends object>(instance: Instance): Extracted<Instance>;

  /** Copies the named fields, own or inherited, into a plain object. */
  pick<Instance extends object, Key extends keyof Instance>(
    instance: Instance,
    ...keys: (Key | readonly Key[])[]
  ): Pick<Instance, Key>;
  pick(instance: object, ...keys: (string | readonly string[])[]): Record<string, unknown>;

  /**
   * The instance that `instance` was built on, or its nearest ancestor of the named type.
   * @param path a type's name, or several joined by dots, which must then be consecutive steps
   */
  parent<Instance extends object, Path extends string>(
    instance: Instance,
    path: Path,
  ): Ancestor<Instance, Path> | undefined;
  /**
   * The parent, or the nearest ancestor of the named type, typed as the context expects. `instance`
   * must have those fields.
   */
  parent<Found extends object = object>(
    instance: Uninferred<Found>,
    path?: string,
  ): Found | undefined;
  /**
   * The parent, or the nearest ancestor of the named type, as the type that you give:
   * `utils.parent<Order>(error, 'Order')`.
   */
  parent<Found extends object = object>(
    instance: object,
    path?: string,
  ): Uninferred<Found> | undefined;

  /** A new instance from the same parent and arguments. Await it if the type is async. */
  clone<Instance extends object>(instance: Instance): Instance;

  /**
   * Gives the instance's `fork` method. Call it as `fork.call(other)` to build on another parent.
   */
  fork<Instance extends object>(instance: Instance): (...args: unknown[]) => Instance;

  /** Finds the root types of the instance's collection. */
  sibling(instance: object): SiblingAccessor;

  /** Wraps `error` in one that also carries `instance`. Works with and without `new`. */
  exception: {
    (instance: object, error: Error, ...args: unknown[]): MnemonicaException;
    new (instance: object, error: Error, ...args: unknown[]): MnemonicaException;
  };

  /** Runs the constructor of `instance` again, on `parent`. Await the result if it is async. */
  merge<Instance extends object, Parent extends object>(
    instance: Instance,
    parent: Parent,
    ...args: unknown[]
  ): IsBare<Instance> extends true
    ? Merge<Parent, Instance> & BareInstance
    : InstanceResult<Merge<Parent, Instance>>;

  /** Describes the last step of the instance's chain. */
  parse<Instance extends object>(instance: Instance): Parsed<Instance>;

  /** Describes each step of the instance's chain, the last one first. */
  deepParse<Instance extends object>(
    instance: Instance,
  ): [ParsedStep<Instance>, ...ParsedStep<Untyped>[]];

  /** The extracted fields as JSON, without those that are `null` or `undefined`. */
  toJSON(instance: object): string;

  /** The constructor's name at each link of the prototype chain, nearest first. */
  collectConstructors(instance: object, asSequence: true): string[];
  /** The names of the constructors in the prototype chain, as keys. */
  collectConstructors(instance: object, asSequence?: false): Record<string, true>;
  collectConstructors(instance: object, asSequence?: boolean): string[] | Record<string, true>;

  /** @deprecated There is no such function. This is for a name that is computed: `utils[name]`. */
  [name: string]: CallableFunction;
}

/** Functions that read, copy and combine instances. */
export declare const utils: Utils;
