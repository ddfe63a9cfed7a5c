'use strict';

// One life of a scenario. It kills itself after a number of calls, at once or a moment later.

const fs = require('node:fs');
const path = require('node:path');

const { scenario, folder, life, concurrency, kill, ...settings } = JSON.parse(process.argv[2]);
const log = fs.openSync(path.join(folder, 'calls.log'), 'a');
let calls = 0;

function die() {
  fs.writeSync(1, 'killed');
  process.kill(process.pid, 'SIGKILL');
}

/** Notes a call. Its effects are one line, written by one system call. */
function note(effects) {
  if (effects.length > 0) fs.writeSync(log, `${JSON.stringify({ life, effects })}\n`);
  if (++calls !== kill?.after) return;
  if (kill.delay === 0) die();
  else if (kill.delay === 1) setImmediate(die);
  else setTimeout(die, kill.delay).unref();
}

const options = { journal: path.join(folder, 'journal.db'), key: (row) => row.id, concurrency };
require(`./${scenario}.js`)
  .live(settings, options, note)
  .then((summary) => fs.writeSync(1, JSON.stringify(summary)));
