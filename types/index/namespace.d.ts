import type { SymbolConfig } from './constants.js';
import type { Hookable } from './hooks.js';
import type { constructorOptions } from './options.js';

/** A group of collections that share hooks and default options. */
export interface Namespace extends Hookable {
  readonly name: string | symbol;
  readonly description?: string;
  /** The options that the namespace's new collections start from. They can be assigned. */
  readonly [SymbolConfig]: constructorOptions;
}

/**
 * Makes a namespace and adds it to {@link namespaces}.
 * @param config options, or a description
 */
export declare function createNamespace(
  name: string | symbol,
  config?: string | (constructorOptions & { description?: string }),
): Namespace;

/** Every namespace, by name. */
export declare const namespaces: ReadonlyMap<string | symbol, Namespace>;

/** The namespace of each collection that was not given one. */
export declare const defaultNamespace: Namespace;
