'use strict';

const fs = require('node:fs');

/** Copies a journal as a kill at this moment would leave it. */
function copyJournal(from, to) {
  for (const suffix of ['', '-wal']) {
    fs.rmSync(to + suffix, { force: true });
    if (fs.existsSync(from + suffix)) fs.copyFileSync(from + suffix, to + suffix);
  }
  fs.rmSync(`${to}-shm`, { force: true });
}

module.exports = { copyJournal };
