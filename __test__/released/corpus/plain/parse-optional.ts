// A step's inherited fields are not.

import { utils } from 'mnemonica';
import type { Extracted, Parsed } from 'mnemonica';
import { order, paid, type Order } from './shop.js';

export const total: number = utils.parse(paid).props.total ?? paid.total;
export const blank: Parsed<Order> = { ...utils.parse(order), props: {} };

export function ownOf<T extends object>(instance: T): Partial<Extracted<T>> {
  return utils.parse(instance).props;
}

// @ts-expect-error the total is inherited
export const inherited: number = utils.parse(paid).props.total;
