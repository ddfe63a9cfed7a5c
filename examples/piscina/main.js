'use strict';

// Usage: npm ci && node main.js
// A pipeline starts on the main thread, takes its costly step in a pool, and ends here again.

const path = require('node:path');
const { Piscina } = require('piscina');
const { utils } = require('../..'); // 'mnemonica' in your project
const { Batch } = require('./types.js');

const FILES = { 'a.txt': 'first', 'b.txt': 'second', 'c.txt': 'third' };

async function main() {
  const pool = new Piscina({ filename: path.join(__dirname, 'worker.js'), maxThreads: 2 });
  const batch = new Batch('ada');

  const stored = await Promise.all(
    Object.entries(FILES).map(async ([name, text]) => {
      const upload = new batch.Upload(name, Buffer.from(text));
      /** @type {any} */
      const hashed = utils.restore(await pool.run(utils.snapshot(upload)));
      return new hashed.Stored();
    }),
  );
  await pool.close();

  for (const { name, key } of stored) console.log(`${name} is stored as ${key}`);
  for (const { type, fields } of utils.lineage(stored[0])) console.log(type, fields);
}

main();
