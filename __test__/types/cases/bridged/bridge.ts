import { define, lookup, lookupTyped, mnemonica } from 'mnemonica';
import type { RegistryOf } from 'mnemonica';
import { exact } from './exact.js';

export const Zoo = mnemonica
  .define('Animal', function (this: { legs: number }, legs: number) {})
  .define('Named', function (this: { name: string }, name: string) {})
  .lookup('Animal')
  .define('Fed', async function (this: { meal: string }) {
    return this;
  });
export const Garden = define('Plant', function (this: { height: number }) {})
  .define('Potted', function (this: { pot: string }) {})
  .lookup('Plant')
  .define('Potted.Sold', function () {});

declare module 'mnemonica' {
  interface TypeRegistry extends RegistryOf<typeof Zoo>, RegistryOf<typeof Garden> {}
}

exact<'Animal' | 'Animal.Named' | 'Animal.Fed'>()('' as keyof RegistryOf<typeof Zoo>);
const animal = new (lookupTyped('Animal'))(4);
exact<{ legs: number; name: string }>()(new animal.Named('rex').extract());
exact<string>()(new (lookup('Animal.Named'))('rex').name);
exact<{ height: number; pot: string }>()(new (lookup('Plant'))().Potted().extract());
// @ts-expect-error the name is a string
new animal.Named(1);
// @ts-expect-error no such path
lookupTyped('Named');
