// Ancestors that the registry knows.

import { lookupTyped, utils } from 'mnemonica';

const barn = new (lookupTyped('Farm'))(40).Barn(4);
export const acres: (number | undefined)[] = [
  utils.parent(barn, 'Farm')?.acres,
  barn.parent('Farm')?.acres,
];
// @ts-expect-error the farm has no stalls
void utils.parent(barn, 'Farm')?.stalls;
