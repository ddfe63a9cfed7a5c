'use strict';

// Usage: node report.js JOURNAL
// Counts the failed rows by step. A journal is SQLite, so any client can do that.

const { DatabaseSync } = require('@photostructure/sqlite');

const journal = new DatabaseSync(process.argv[2], { readOnly: true });
const query = `SELECT step, count(*) AS count FROM saved JOIN keys USING (key)
  WHERE state = 'failed' GROUP BY step ORDER BY count DESC`;
for (const { step, count } of journal.prepare(query).all()) console.log(`${count} at ${step}`);
