import { createTypesCollection, lookup, lookupTyped, mnemonica } from 'mnemonica';
import type { TypeClass } from 'mnemonica';
import { exact } from './exact.js';

export const Shop = mnemonica
  .define('Cart', function (this: { items: string[] }, items: string[]) {})
  .define('Priced', function (this: { total: number }, rate: number) {})
  .define('Charged', async function (this: { receipt: string }, card: string) {
    return this;
  })
  .define('Packed', function (this: { box: number }, box: number) {})
  .lookup('Cart')
  .define('Saved', function (this: { at: Date }) {});

export const cart = new (Shop.lookup('Cart'))(['tea']);
export const priced = new cart.Priced(2);
exact<{ items: string[]; total: number }>()(priced.extract());
exact<typeof priced>()(cart.Priced(2));
exact<typeof priced>()(cart.clone.Priced(2));
exact<Date>()(new cart.Saved().at);
// @ts-expect-error the rate is a number
new cart.Priced('2');
// @ts-expect-error a grandchild is not built on the grandparent
new cart.Charged('card');

// A path is tried below the type, then from the root.
const Priced = Shop.lookup('Cart.Priced');
exact<typeof Priced>()(Shop.lookup('Cart').lookup('Priced'));
exact<typeof Priced>()(lookup(Shop, 'Cart.Priced'));
exact<typeof priced>()(new Priced(2));
exact<TypeClass | undefined>()(Shop.lookup('Priced'));
exact<TypeClass | undefined>()(lookup(Shop, 'Nothing'));
const Twice = createTypesCollection()
  .define('Page', function (this: { depth: 1 }) {})
  .define('Page', function (this: { depth: 2 }) {});
exact<1>()(new (Twice.lookup('Page'))().depth);
exact<2>()(new (Twice.lookup('Page').lookup('Page'))().depth);

// A chain tells the top-level functions nothing.
exact<TypeClass | undefined>()(lookup('Cart'));
// @ts-expect-error the registry is empty
lookupTyped('Cart');

// An async step gives a promise, on which the later steps chain.
export const charging = priced.Charged('card');
// @ts-expect-error the fields arrive with the instance
void charging.receipt;
export async function checkOut() {
  exact<string>()((await charging).receipt);
  const packed = await cart.Priced(2).Charged('card').Packed(1);
  exact<{ items: string[]; total: number; receipt: string; box: number }>()(packed.extract());
  // @ts-expect-error the box is a number
  await charging.Packed('1');

  const Fetched = mnemonica.define('Fetched', async function (this: { url: string }, body: string) {
    return Object.assign(this, { body });
  });
  exact<{ url: string; body: string }>()((await new Fetched('')).extract());
  exact<string>()((await Fetched.call({ host: 'h' }, '')).host);

  const Silent = mnemonica.define('Silent', async function (this: { n: number }) {}, {
    awaitReturn: false,
  });
  exact<number>()(await new Silent().then((silent) => silent.n));
  const Loose = mnemonica.define('Loose', async function () {}, { awaitReturn: false });
  exact<any>()(await new Loose().Next());
}

export function narrow(value: unknown) {
  if (value instanceof Shop.lookup('Cart.Priced.Charged')) exact<string>()(value.receipt);
}
