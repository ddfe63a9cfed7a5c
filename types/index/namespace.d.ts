import type { SymbolConfig } from './constants.js';
import type { Without } from './fields.js';
import type { Hookable } from './hooks.js';
import type { Marked } from './marks.js';
import type { CollectionOptions, OptionsInForce } from './options.js';

/** A group of collections that share hooks and default options. */
export interface Namespace<out Defaults = {}> extends Hookable, Marked<Defaults> {
  readonly name: string | symbol;
  readonly description?: string;
  /** The options that the namespace's new collections start from. They can be assigned. */
  readonly [SymbolConfig]: OptionsInForce;
}

type NamespaceOptions = Omit<CollectionOptions, 'name'> & { description?: string };

/** Those of the options that decide which members an instance has. */
type Shaping<Config> = Without<Config, Exclude<keyof Config, 'flat' | 'instanceMethods'>>;

/**
 * Makes a namespace and adds it to {@link namespaces}.
 * @param config options, or a description
 */
export declare function createNamespace<Config extends NamespaceOptions = {}>(
  name: string | symbol,
  config?: string | Config,
): Namespace<Shaping<Config>>;

/** Every namespace, by name. */
export declare const namespaces: ReadonlyMap<string | symbol, Namespace>;

/** The namespace of each collection that was not given one. */
export declare const defaultNamespace: Namespace;
