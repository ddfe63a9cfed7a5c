/** How a type is injected. */
export interface InjectionOptions {
  /**
   * Whether to inject an instance or the constructor.
   *
   * @defaultValue `'item'`
   */
  instance?: 'item' | 'ctor' | undefined;
  /**
   * Whether an item is built for every use, or once, on first use.
   *
   * @defaultValue `'transient'`
   */
  lifestyle?: 'transient' | 'singleton' | undefined;
}

/** Asks for a type, which may be defined later. The type's own `$current` does not apply. */
export interface InjectionConf extends InjectionOptions {
  /** For as long as this names no type, the object itself is injected. */
  type: string;
}

/**
 * The name of a type that is defined already, an {@link InjectionConf}, or any other value, which
 * is injected as it is.
 */
export type Dependency = InjectionConf | {} | null | undefined;

/** What `resolve` injects. Plain `new` injects nothing. */
export interface DiConf {
  /**
   * What `resolve` and references by name give for this type. A string names another type to give
   * in its place.
   */
  $current?: (InjectionOptions & { type?: string }) | string | undefined;
  /** Properties of the one argument that `$ctor` receives. */
  $ctor?: Record<PropertyKey, Dependency> | undefined;
  /** Properties of the prototype. They are put there once, by the first `resolve`. */
  $proto?: Record<PropertyKey, Dependency> | undefined;
  /** Properties assigned to the instance after `$ctor` has run. */
  $prop?: Record<PropertyKey, Dependency> | undefined;
  /** Any other key counts as a key of `$prop`. */
  [property: string | symbol]: Dependency;
}
