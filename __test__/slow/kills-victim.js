'use strict';

// The process that `kills.js` kills. Each effect is a line in a log, written by one system call.

const fs = require('node:fs');
const path = require('node:path');
const { setImmediate: turn, setTimeout: sleep } = require('node:timers/promises');
const { pipeline } = require('mnemonica/pipeline');

const { folder, call, concurrency, endsAtCheckpoint, rows } = JSON.parse(process.argv[2]);
const log = fs.openSync(path.join(folder, 'effects.log'), 'a');
const write = (kind, { id, cents }) => fs.writeSync(log, `${kind} ${id} ${cents}\n`);

const effect = (kind) => async (row) => {
  write(kind, row);
  await (row.id % 7 === 0 ? sleep(1) : turn());
};

/** Some rows fail in `run` before their first checkpoint, and some between the two. */
const failsFor = (remainder) => (row) => {
  if (call === 'run' && row.id % 5 === remainder) throw new Error('not yet');
};

const steps = pipeline('Payment')
  .step('Parsed', (row) => ({ cents: BigInt(row.id * 100) }))
  .step('Checked', failsFor(1))
  .step('Charged', effect('charged'), { checkpoint: true })
  .step('Priced', failsFor(2))
  .step('Stored', effect('stored'), { checkpoint: true });

const options = {
  journal: path.join(folder, 'journal.db'),
  key: (row) => row.id,
  concurrency,
  onResult: endsAtCheckpoint ? undefined : (row) => write('result', row),
};
const source = Array.from({ length: rows }, (_, id) => ({ id }));

fs.writeSync(1, 'ready');
if (call === 'run') steps.run(source, options);
else steps.resume(options);
