/** Gives the function that links each new instance's prototype to its parent. */
type ModificationFactory = () => (
  this: object,
  target: any,
  members: object,
  markLink: (link: object) => void,
) => unknown;

/** The options of a type. Any that are not set come from its collection. */
export interface constructorOptions {
  /**
   * Refuse to build the type on anything but an instance of its parent type.
   * @default true
   */
  strictChain?: boolean;
  /**
   * Turn what a handler throws into an errored instance, and refuse to build on an error.
   * @default true
   */
  blockErrors?: boolean;
  /**
   * Keep each construction's stack as `getProps(instance).__stack__`.
   * @default false
   */
  submitStack?: boolean;
  /**
   * Require an async handler to return the instance. If off, it may return nothing.
   * @default true
   */
  awaitReturn?: boolean;
  /** Treat the handler as a class. By default its syntax decides. */
  asClass?: boolean;
  /**
   * Show `extract`, `fork` and the other instance methods to TypeScript. They exist either way.
   * @default true
   */
  exposeInstanceMethods?: boolean;
  /**
   * Give each instance prototypes of its own, where siblings would share them. It is slower, and
   * meant for handlers that write to `Object.getPrototypeOf(this)`.
   * @default false
   */
  isolatePrototypes?: boolean;
  /** Gives the function that links each new instance's prototype to its parent. */
  ModificationConstructor?: ModificationFactory | CallableFunction;
}

/** The options of a collection, or a namespace's defaults for them. A type reads them when defined. */
export interface CollectionOptions extends constructorOptions {
  /**
   * Start each step as a shallow copy of its parent's fields, so that spread and JSON see all of
   * them. Flat instances have no instance methods: use `utils.extract(instance)` and so on.
   * @default false
   */
  flat?: boolean;
  /**
   * Give instances `extract`, `pick`, `parent`, `clone`, `fork`, `exception` and `sibling`. If off,
   * use the functions of the same names in `utils`.
   * @default true
   */
  instanceMethods?: boolean;
  /** The collection's name. By default it is `collection_1`, `collection_2` and so on. */
  name?: string;
}

/** The options as a type, a collection or a namespace holds them. */
export interface OptionsInForce extends CollectionOptions {
  ModificationConstructor?: ModificationFactory;
}

/**
 * Tells the compiler what you assign to `defaultTypes[SymbolConfig]`, which it cannot see.
 * @example
 * declare module 'mnemonica' {
 *   interface DefaultTypesConfig {
 *     instanceMethods: false;
 *   }
 * }
 */
export interface DefaultTypesConfig {}

/** Options that keep the instance methods visible, whatever the collection says. */
export type HideInstanceMethodsOptions = constructorOptions & { exposeInstanceMethods: true };

/** Whether `Config` hides the instance methods. `Otherwise` is the answer if it does not say. */
export type IsHidingMethods<Config, Otherwise extends boolean = false> = Config extends {
  exposeInstanceMethods: infer Exposed;
}
  ? [Exposed] extends [false]
    ? true
    : false
  : Otherwise;

/** Options, among which any other key is a member of the type's prototype. */
/** @internal */
export type OptionsAndMembers = constructorOptions & Record<string, any>;
