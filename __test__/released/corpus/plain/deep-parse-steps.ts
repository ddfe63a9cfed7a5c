// The results of `deepParse` under their own name.

import { utils } from 'mnemonica';
import type { ParsedStep } from 'mnemonica';
import { order, paid, type Order } from './shop.js';

export const steps: ParsedStep<any>[] = utils.deepParse(paid);
export const before: object | null = utils.deepParse(paid)[0].parent;
export const root: ParsedStep<Order> = { ...utils.parse(order), parent: null };

// @ts-expect-error the root has no parent
utils.parse(steps[0].parent);
// @ts-expect-error the root has no parent
utils.parse(utils.deepParse(paid)[0].parent);
