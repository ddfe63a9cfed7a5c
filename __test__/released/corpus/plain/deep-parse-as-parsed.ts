// The results of `deepParse` where one of `parse` is expected.

import { utils } from 'mnemonica';
import type { Parsed } from 'mnemonica';
import { order, paid, type Order, type OrderFields } from './shop.js';

const steps = utils.deepParse(paid);
export const loose: Parsed<any>[] = steps;
export const objects: Parsed<object>[] = steps;
export const root: Parsed<Order> = utils.deepParse(order)[0];
export const fields: Parsed<OrderFields> = steps[0];
export const names: string[] = steps.map((step: Parsed<any>) => step.name);
export const link: object | undefined = steps[0].parent;

export const last = <T extends object>(instance: T): Parsed<T> => utils.deepParse(instance)[0];
