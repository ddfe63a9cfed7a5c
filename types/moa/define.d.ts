import type { DiConf } from './injection.js';
import type { ArgumentsOf, InstanceOf, Loose, Name, StaticsOf } from './inference.js';

/** What every instance has. */
export interface Instance<TypeName extends string = string> {
  /** The name that the instance's type was defined under. */
  getType(): TypeName;
}

/** @internal */
export type AnyConstructor = new (...args: any[]) => object;

/** The constructor of a type. */
export interface Constructor<Made = Instance, Args extends unknown[] = any[]> {
  new (...args: Args): Made;
  readonly prototype: Made;
}

/** The constructor of a `$single` type. With `new` or without, it gives the one instance. */
export interface SingleConstructor<Made = Instance> extends Constructor<Made, []> {
  (): Made;
  /** Gives the one instance. */
  getInstance(): Made;
}

/** The members of the parent type and of its ancestors, to be called with `.call(this)`. */
export type Base<Parent = Loose> = Parent &
  Instance & {
    /** Runs the parent's constructor code, which `$extend` does not pass on. */
    $ctor(this: object, ...args: any[]): void;
  };

/** The options of a type. Every other key of a definition is a member of the prototype. */
export interface DeclarationConf {
  /** Runs on each new instance. Annotate its `this` to declare the instance's fields. */
  $ctor?: ((...args: any[]) => unknown) | undefined;
  /** The parent type. It passes on its members, and not `$ctor`, `$static`, `$single` or `$di`. */
  $extend?: Name | undefined;
  /**
   * The name of each mixin, by the alias under which instances can reach it. Own members win over
   * mixins, later mixins over earlier ones, and mixins over the parent.
   */
  $mixin?: Record<string, Name> | undefined;
  /** Members of the constructor, which may have a `$mixin` of their own. */
  $static?: { $mixin?: Record<string, Name>; [member: string | symbol]: unknown } | undefined;
  /** Builds the only instance during `define`, without arguments. */
  $single?: boolean | undefined;
  /** What `resolve` injects. */
  $di?: DiConf | undefined;
  [member: string | symbol]: unknown;
}

/**
 * Makes a definition that can reach its parent's members. It runs twice, first with `undefined`
 * to discover `$extend`, so use `$base` only inside methods.
 */
export type DeclarationFn<Conf = DeclarationConf, Parent = Loose> = ($base: Base<Parent>) => Conf;

/** The constructor that `define` makes of a definition. */
export type Defined<TypeName extends string, Conf, KnownTypes, KnownMixins> = (Conf extends {
  $single: true;
}
  ? SingleConstructor<InstanceOf<TypeName, Conf, KnownTypes, KnownMixins>>
  : Constructor<InstanceOf<TypeName, Conf, KnownTypes, KnownMixins>, ArgumentsOf<Conf>>) &
  StaticsOf<Conf, KnownMixins>;

/** Inside a definition, `this` has the members, and may have any field. */
type WithThis<Conf, KnownTypes, KnownMixins> = Conf &
  ThisType<InstanceOf<string, Conf, KnownTypes, KnownMixins> & Loose> & {
    $static?: ThisType<Loose> | undefined;
  };

/** @internal */
export interface Define<KnownTypes, KnownMixins> {
  /**
   * Fetches the constructor of a type.
   *
   * @throws If there is no such type.
   */
  <TypeName extends string>(
    name: TypeName,
  ): Constructor<TypeName extends keyof KnownTypes ? KnownTypes[TypeName] : Instance>;
  /** Deletes a type, if there is one. Its subtypes and instances keep working. */
  (name: string, definition: null): undefined;
  /**
   * Declares a type whose methods use `$base`, replacing any of that name.
   *
   * @throws If `$extend` or `$mixin` names nothing. A failed `define` changes nothing.
   */
  <TypeName extends string, Conf extends DeclarationConf, Parent = Loose>(
    name: TypeName,
    definition: DeclarationFn<WithThis<Conf, KnownTypes, KnownMixins>, Parent>,
  ): Defined<TypeName, Conf, KnownTypes, KnownMixins>;
  /**
   * Declares a type, replacing any of that name.
   *
   * @throws If `$extend` or `$mixin` names nothing. A failed `define` changes nothing.
   */
  <TypeName extends string, Conf extends DeclarationConf>(
    name: TypeName,
    definition: WithThis<Conf, KnownTypes, KnownMixins>,
  ): Defined<TypeName, Conf, KnownTypes, KnownMixins>;
}
