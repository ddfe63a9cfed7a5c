// Slips that the compiler has to point out.

import { apply, bind, call, define, lookup, lookupTyped, utils } from 'mnemonica';
import { Order, order, paid, Paid, Stored } from './shop.js';

// @ts-expect-error the total is a number
new Order(1, '12');
// @ts-expect-error an argument is missing
call(order, Paid);
// @ts-expect-error the argument is a string
apply(order, Paid, [1]);
// @ts-expect-error the argument is a string
bind(order, Paid)(1);
// @ts-expect-error it has to be awaited
void call(order, Stored).row;
// @ts-expect-error a misspelt field
void paid.totl;
// @ts-expect-error a misspelt field
void utils.parse(order).props.totl;
// @ts-expect-error a misspelt method
Order.defin('Sent');
// @ts-expect-error a misspelt member
Order.titel = 'Order';
// @ts-expect-error a misspelt phase
Order.registerHook('postCreate', () => {});
// @ts-expect-error an option of the wrong type
define('Strict', function () {}, { strictChain: 'yes' });
// @ts-expect-error a misspelt option
utils.snapshot(order, { arguments: true });
// @ts-expect-error it may not be found
new (lookup('Order'))();
// @ts-expect-error no registry has it
lookupTyped('Order');
// @ts-expect-error there may be no further link
utils.parse(utils.parse(order).parent);
// @ts-expect-error an order is no date
export const made: Date = new Order(1, 12);
// @ts-expect-error nor is its subtype
export const built: Date = call(order, Paid, 'card');
