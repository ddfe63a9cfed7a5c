// The sync, before and after a bug in its first step is mended. In your project that is an edit.

import { pipeline } from 'mnemonica/pipeline';
import type { Shop } from './shop.ts';
import type { Offer } from './supplier.ts';

const EUROS_A_DOLLAR = 0.92;

const productsWith = (version: number, parse: (price: string) => number) =>
  pipeline<Offer, Shop>('Product')
    .step('Parsed', (row) => ({ dollars: parse(row.price) }), { version })
    .step('Priced', (row) => ({ euros: Math.round(100 * row.dollars * EUROS_A_DOLLAR) / 100 }))
    .batch('Stored', (rows, { env }) => env.put(rows), {
      size: 500,
      checkpoint: true,
      // So a change of stock alone writes nothing.
      reads: ['sku', 'title', 'euros'],
    });

/** It reads `1,299.00` as 1. */
export const faulty = productsWith(1, parseFloat);

export const mended = productsWith(2, (price) => Number(price.replaceAll(',', '')));

export const sync = (
  products: typeof mended,
  offers: Iterable<Offer>,
  env: Shop,
  journal: string,
) =>
  products.run(offers, {
    env,
    journal,
    key: (row) => row.sku,
    keep: 'history',
    rerun: 'changed',
    onMissing: (sku) => env.remove(sku),
  });
