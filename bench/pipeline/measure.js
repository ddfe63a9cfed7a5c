'use strict';

const { randomUUID } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');

/** The bytes that this process has written so far. Only Linux tells. */
function bytesWritten() {
  if (!fs.existsSync('/proc/self/io')) return NaN;
  return Number(/wchar: (\d+)/.exec(fs.readFileSync('/proc/self/io', 'utf8'))?.[1]);
}

/**
 * Gives the speed of `work`, and what each of its `count` units costs.
 * @param {number} count
 * @param {() => Promise<unknown>} work
 */
async function measure(count, work) {
  const [bytesBefore, cpuBefore, start] = [bytesWritten(), process.cpuUsage(), performance.now()];
  await work();
  const milliseconds = performance.now() - start;
  const { user, system } = process.cpuUsage(cpuBefore);
  return {
    speed: (1000 * count) / milliseconds,
    microseconds: (1000 * milliseconds) / count,
    cpu: (user + system) / count,
    written: (bytesWritten() - bytesBefore) / count || undefined,
  };
}

/** @param {string} folder */
const newJournal = (folder) => path.join(folder, `${randomUUID()}.db`);

/** @param {string} journal */
function sizeOf(journal) {
  const files = [journal, `${journal}-wal`].filter((file) => fs.existsSync(file));
  return files.reduce((bytes, file) => bytes + fs.statSync(file).size, 0);
}

module.exports = { measure, newJournal, sizeOf };
