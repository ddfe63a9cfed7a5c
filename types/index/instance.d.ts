import type { Extracted } from './fields.js';
import type { TypeClass } from './type.js';

/** Finds a type of the same collection, by call or by property. */
export interface SiblingAccessor {
  (name: string): TypeClass | undefined;
  readonly [name: string]: TypeClass | undefined;
}

/** The methods of every instance. Intersect it with the fields: `Fields & MnemonicaInstance`. */
export interface MnemonicaInstance {
  extract(): Extracted<this>;
  pick<K extends keyof this>(...keys: K[] | [readonly K[]]): Pick<this, K>;
  parent(path?: string): object | undefined;
  readonly clone: this;
  fork(...args: unknown[]): this;
  exception(error: Error, ...args: unknown[]): Error;
  readonly sibling: SiblingAccessor;
}
