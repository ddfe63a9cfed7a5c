// Usage: tsx story.ts ROWS FOLDER
// Loads a table, syncs a second night, explains a wrong price, mends its cause, and checks it all.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { isDeepStrictEqual } from 'node:util';
import { faulty, mended, sync } from './job.ts';
import { openShop } from './shop.ts';
import { firstNight, secondNight, type Offer } from './supplier.ts';

const [count, folder] = [Number(process.argv[2]), process.argv[3]];
const journal = `${folder}/products.db`;
const shop = openShop(`${folder}/shop.db`);

/** Syncs, and checks that only the products that now differ were touched. Gives their count. */
async function syncAndTell(products: typeof mended, offers: Iterable<Offer>) {
  const before = shop.products();
  assert.equal((await sync(products, offers, shop, journal)).failed, 0);
  const after = shop.products();
  const skus = [...new Set([...before.keys(), ...after.keys()])];
  const differing = skus.filter((sku) => !isDeepStrictEqual(before.get(sku), after.get(sku)));
  assert.deepEqual(shop.touched.splice(0).sort(), differing.sort());
  const added = differing.filter((sku) => !before.has(sku)).length;
  const deleted = differing.filter((sku) => !after.has(sku)).length;
  const changed = differing.length - added - deleted;
  console.log(`${added} new, ${changed} changed, ${deleted} deleted. No other row was written.`);
  return differing.length;
}

function explain(sku: string) {
  const args = ['explain', 'products.db', sku];
  console.log(`$ npx mnemonica ${args.join(' ')}`);
  const command = require.resolve('../../bin/mnemonica.js');
  console.log(
    execFileSync(process.execPath, [command, ...args], { cwd: folder, encoding: 'utf8' }).trimEnd(),
  );
}

async function checkAgainstFreshLoad() {
  const fresh = openShop(`${folder}/fresh.db`);
  await mended.run(secondNight(count), { env: fresh });
  assert.deepEqual(shop.products(), fresh.products());
  console.log(`\nThe table is the same as a fresh load, in all ${fresh.products().size} rows.`);
  fresh.close();
}

async function main() {
  console.log('The first night:');
  await syncAndTell(faulty, firstNight(count));
  console.log('\nThe second night:');
  await syncAndTell(faulty, secondNight(count));

  console.log(`\nWhy does P70 cost ${shop.products().get('P70')?.euros} euros?`);
  explain('P70');

  console.log('\nParsed stops at a comma. What mending it would do:');
  const diff = await mended.diff({ env: shop, journal });
  console.log(String(diff));
  assert.deepEqual(shop.touched, []);
  console.log('\nThe same offers through the mended step:');
  assert.equal(await syncAndTell(mended, secondNight(count)), diff.calls.Stored);

  await checkAgainstFreshLoad();
  shop.close();
}

main();
