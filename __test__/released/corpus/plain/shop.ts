// The types that the other files use.

import { call, define } from 'mnemonica';

export interface OrderFields {
  id: number;
  total: number;
}

export const Order = define('Order', function (this: OrderFields, id: number, total: number) {
  Object.assign(this, { id, total });
});
export const Paid = Order.define('Paid', function (this: { by: string }, by: string) {
  this.by = by;
});
export const Stored = Order.define('Stored', async function (this: { row: number }) {
  return this;
});
export type Order = InstanceType<typeof Order>;

export const order = new Order(1, 12);
export const paid = call(order, Paid, 'card');
