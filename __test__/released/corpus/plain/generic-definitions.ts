// Wrappers of `define`, which pass a handler on.

import { define, lazy } from 'mnemonica';
import type { constructorOptions, IDEF, TypeClass, TypesCollection } from 'mnemonica';

type Id = { id: number };

export function defineAudited<T extends Id>(
  name: string,
  handler: IDEF<T>,
  options?: constructorOptions,
): T {
  const Type = define(name, handler, options);
  Type.registerHook('postCreation', ({ inheritedInstance }) => inheritedInstance.id.toFixed());
  return new Type();
}

export function inEachPlace<T extends Id>(
  types: TypesCollection,
  parent: TypeClass,
  handler: new () => T,
): number[] {
  return [
    new (types.define('Made', handler))().id,
    new (parent.define('Made', handler))().id,
    new (lazy('Made', () => handler))().id,
    new (define(() => handler))().id,
  ];
}
