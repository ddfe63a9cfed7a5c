// The shop's database, which knows nothing of mnemonica.

import { DatabaseSync } from '@photostructure/sqlite'; // node:sqlite, for Node 20 too

export type Product = { sku: string; title: string; euros: number };
export type Shop = ReturnType<typeof openShop>;

export function openShop(file: string) {
  const database = new DatabaseSync(file);
  database.exec(`PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;
    CREATE TABLE IF NOT EXISTS products (sku TEXT PRIMARY KEY, title TEXT, euros REAL)`);
  const put = database.prepare(`REPLACE INTO products
    SELECT value ->> 'sku', value ->> 'title', value ->> 'euros' FROM json_each(?)`);
  const remove = database.prepare('DELETE FROM products WHERE sku = ?');
  const all = database.prepare('SELECT * FROM products');
  /** Each product that was written or removed. It is there only to show how few they are. */
  const touched: string[] = [];
  return {
    touched,
    put(products: readonly Product[]) {
      put.run(JSON.stringify(products));
      touched.push(...products.map(({ sku }) => sku));
    },
    remove(sku: string) {
      remove.run(sku);
      touched.push(sku);
    },
    products: () => new Map(all.all().map((row: Product) => [row.sku, row])),
    close: () => database.close(),
  };
}
