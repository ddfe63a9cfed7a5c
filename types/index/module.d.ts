import type { TypeAbsorber } from './define.js';
import type { RootEntry } from './entry.js';
import type { LazyAbsorber } from './lazy.js';
import type { OptionsInForce } from './options.js';
import type { ChainOnly, Scope } from './scope.js';

type Exports = Omit<typeof import('../../index.js'), 'mnemonica' | 'define' | 'lazy'>;

/** The type of {@link mnemonica}. */
export interface MnemonicaModule<In extends Scope = ChainOnly<'global'>> extends Exports {
  /** Defines a type in the default collection, typed from the chain of calls alone. */
  readonly define: TypeAbsorber<RootEntry, RootEntry, In>;
  /** Defines a type in the default collection, with a handler that a getter supplies. */
  readonly lazy: LazyAbsorber<RootEntry, RootEntry, In>;
  /** The value that each option has until something sets it. */
  readonly defaultOptions: Readonly<OptionsInForce>;
  readonly [name: string]: unknown;
}

/** The package's exports as one object, on which a chain of `define` calls can start. */
export declare const mnemonica: MnemonicaModule;
