// An ancestor's type as the type argument.

import { utils } from 'mnemonica';
import { paid, type Order } from './shop.js';

export const totals: (number | undefined)[] = [
  utils.parent<Order>(paid)?.total,
  utils.parent<Order>(paid, 'Order')?.total,
  paid.parent<Order>()?.total,
  paid.parent<Order>('Order')?.total,
];

export const nearest = <Found extends object>(from: object, name: string): Found | undefined =>
  utils.parent<Found>(from, name);
