// Helpers that take a path of the registry.

import { lookup, lookupTyped } from 'mnemonica';
import type { LookupResult, TypeClass, TypeRegistry } from 'mnemonica';

export const find = <Path extends keyof TypeRegistry>(path: Path): LookupResult<Path> =>
  lookupTyped(path);
export const search = (path: string): TypeClass | undefined => lookup(path);

const farm: InstanceType<TypeRegistry['Farm']> = new (find('Farm'))(40);
export const fields: { acres: number; stalls: number } = new farm.Barn(4).extract();

// @ts-expect-error a misspelt path
lookupTyped('Farm.Bran');
// @ts-expect-error the stalls are a number
new farm.Barn('4');
