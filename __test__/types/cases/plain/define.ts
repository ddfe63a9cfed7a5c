import { define, lazy } from 'mnemonica';
import type { ConstructorFunction, IDEF, LazyDef, MnemonicaInstance } from 'mnemonica';
import { exact } from './exact.js';

export interface OrderData {
  id: string;
  total: number;
  note?: string;
}

// Fields come from `this`, and arguments from the parameters.
export const Order = define('Order', function (this: OrderData, id: string, total = 0) {
  Object.assign(this, { id, total });
});
export const order = new Order('a', 1);
exact<OrderData & MnemonicaInstance>()(order);
new Order('a');
// @ts-expect-error the id is required
new Order();
// @ts-expect-error the id is a string
new Order(1);
// @ts-expect-error no such field
void order.totl;
// @ts-expect-error no such subtype
void order.Paid;

// A subtype inherits, whether or not its `this` repeats the parent's fields.
export const Paid = Order.define('Paid', function (this: { by: string }, by: string) {
  this.by = by;
});
declare const paid: InstanceType<typeof Paid>;
exact<{ id: string; total: number; note?: string; by: string }>()(paid.extract());
exact<[by: string]>()({} as ConstructorParameters<typeof Paid>);
order satisfies OrderData;
paid satisfies typeof order;

const Sent = Order.define('Sent', function (this: OrderData & { to: string }) {
  this.to = this.id;
});
exact<{ id: string; total: number; note?: string; to: string }>()(new Sent().extract());

// The child's type wins, also in what the methods give.
export const Printed = Order.define('Printed', function (this: { total: string }) {});
exact<string>()(new Printed().total);
exact<{ id: string; note?: string; total: string }>()(new Printed().clone.extract());

// With no annotation anything goes, except that the parent's fields keep their types.
export const Loose = Order.define('Loose', function (data) {
  exact<string>()(this.id);
  this.anything = data;
});
exact<number>()(new Loose({}).total);
exact<any>()(new Loose(1).anything);
exact<any>()(new (define('Bare'))().anything);
exact<any>()(new (define('Any', function (this: any) {}))().anything);
exact<number>()(new (Order.define('Any', function (this: any) {}))().total);

// Classes, named functions and factories.
export class Cart {
  #secret = 1;
  items: string[] = [];
  constructor(readonly owner: string) {}
  get size() {
    return this.items.length + this.#secret;
  }
}
exact<Cart & MnemonicaInstance>()(new (define('Cart', Cart))('ann'));
exact<Cart & MnemonicaInstance>()(new (define(Cart))('ann'));
exact<Cart & MnemonicaInstance>()(new (define(() => Cart))('ann'));
// @ts-expect-error a factory's class has its arguments checked too
new (define(() => Cart))(1);
exact<{ n: number } & MnemonicaInstance>()(new (define(function Named(this: { n: number }) {}))());
const FromFactory = define(
  () =>
    function Made(data) {
      Object.assign(this, data);
    },
);
exact<any>()(new FromFactory({}).anything);
new (define(Cart).define('Saved', function (this: { at: Date }) {}))() satisfies Cart;

// A dotted name, or a factory after a name, defines below an existing type.
const Refunded = Paid.define('Held', function (this: { days: number }) {})
  .lookup('Order')
  .define('Paid.Refunded', function () {
    exact<string>()(this.by);
  });
exact<string>()(new Refunded().by);
const Boxed = Paid.lookup('Order').define(
  'Paid',
  () =>
    class Box {
      box = 1;
    },
);
exact<{ id: string; total: number; note?: string; by: string; box: number }>()(
  new Boxed().extract(),
);
exact<number>()(new (define('Far.Away', function (this: { n: number }) {}))().n);

// Handlers with declared types.
declare const typed: IDEF<OrderData>;
exact<OrderData & MnemonicaInstance>()(new (define('Typed', typed))());
const cast = function (this: any) {
  this.n = 1;
} as ConstructorFunction<{ n: number }>;
exact<{ n: number } & MnemonicaInstance>()(new (define('Cast', cast))());
exact<OrderData & MnemonicaInstance>()(new (define<OrderData>('Explicit', function () {}))());

// Keys that are not options are prototype members; a fourth argument holds the options.
const Labelled = Order.define('Labelled', function (this: {}) {}, {
  label: 'x',
  strictChain: false,
  isolatePrototypes: true,
  greet() {
    return `${this.id}`;
  },
});
exact<string>()(new Labelled().label);
exact<string>()(new Labelled().greet());
// @ts-expect-error an option is not a member
void new Labelled().strictChain;
const Older = define(
  'Older',
  function (this: { n: number }) {},
  { label: 'x' },
  { submitStack: true },
);
exact<{ label: string; n: number }>()(new Older().extract());
// @ts-expect-error an option's value is checked
define('Wrong', function () {}, { strictChain: 'yes' });
// @ts-expect-error a handler is a function
define('Wrong', 1);

// A config may stand in the handler's place, or be `false`.
exact<string>()(new (Order.define('Marked', { submitStack: true, mark: 'x' }))().mark);
exact<number>()(new (Order.define('Marked', { submitStack: true }).lookup('Order.Marked'))().total);
// @ts-expect-error an option's value is checked there too
define('Wrong', { strictChain: 'yes' });
exact<Cart & MnemonicaInstance>()(new (define('Cart', Cart, false))('ann'));

// A factory may have parameters.
const FromOptions = define(function (options = {}) {
  return Cart;
});
exact<Cart & MnemonicaInstance>()(new FromOptions('ann'));
exact<number>()(new (Paid.lookup('Order').define('Paid', (_) => Cart))('ann').total);

// A handler that only throws is neither async nor a factory.
function refuse(this: { reason: string }): never {
  throw new Error();
}
exact<string>()(new (Order.define('Refused', refuse))().id);
exact<string>()(new (Order.define('Refused', refuse))().reason);
exact<number>()(new (Order.lazy('Refused', () => refuse))().total);

// Assignment.
Order.Gift = function () {};
Order.prototype = { currency: 'EUR' };

// The source as the first argument.
const Held = define(Order, 'Held', function (this: { days: number }, days: number) {});
exact<{ id: string; total: number; note?: string; days: number }>()(
  new new (Held.lookup('Order'))('a').Held(1).extract(),
);

// `lazy`.
exact<Cart & MnemonicaInstance>()(new (lazy(() => Cart))('ann'));
declare const getter: LazyDef<OrderData, [id: string]>;
exact<OrderData & MnemonicaInstance>()(new (lazy('Late', getter))('a'));
const Late = Order.lazy('Late', () => function (this: { hours: number }, hours: number) {});
exact<number>()(new (Late.lookup('Order'))('a').Late(1).hours);
exact<string>()(new (lazy(Order, 'Later', () => Cart))('ann').id);
exact<string>()(new (lazy(Order, () => Cart))('ann').id);
lazy(
  'Untyped',
  () =>
    function (data) {
      this.data = data;
    },
);
