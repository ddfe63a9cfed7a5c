'use strict';

// Usage: node one-case.js TABLE TITLE [PLACE]
// Runs one case, and prints its figures as JSON. To profile a case that needs no server, leave
// out PLACE.

const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const TABLES = require('./tables/index.js');

function temporaryPlace() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'mnemonica-bench-'));
  process.once('exit', () => fs.rmSync(folder, { recursive: true }));
  return { folder };
}

async function main([table, title, place] = process.argv.slice(2)) {
  const figures = await TABLES[table].cases[title](place ? JSON.parse(place) : temporaryPlace());
  const megabytes = process.resourceUsage().maxRSS / 1024;
  // DBOS would keep the process alive.
  process.stdout.write(JSON.stringify({ ...figures, megabytes }), () => process.exit());
}

main();
