'use strict';

// Usage: npm run example:sync -- [ROWS]
// Runs story.ts in a temporary folder.

const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { ensureInstalled } = require('../../scripts/lib/install.js');
const { run } = require('../../scripts/lib/run.js');

const rows = Number(process.argv[2] ?? 30_000);
if (!Number.isSafeInteger(rows) || rows < 1000) throw new Error('ROWS should be 1000 or more');

ensureInstalled(__dirname);
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'mnemonica-sync-'));
process.once('exit', () => fs.rmSync(folder, { recursive: true }));
run(process.execPath, ['--import', 'tsx', 'story.ts', String(rows), folder], { cwd: __dirname });
