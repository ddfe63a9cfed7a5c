'use strict';

const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { root } = require('./run.js');

/**
 * @param {string} source path in the repository
 * @returns {string[]}
 */
function filesIn(source) {
  if (fs.statSync(path.join(root, source)).isFile()) return [source];
  const names = fs.readdirSync(path.join(root, source)).filter((name) => name !== 'node_modules');
  return names.sort().flatMap((name) => filesIn(`${source}/${name}`));
}

/**
 * A hash that changes whenever one of these files does, or one in these folders.
 * @param {string[]} sources paths in the repository
 */
function hashOf(sources) {
  const hash = createHash('sha256');
  for (const file of sources.flatMap(filesIn)) {
    hash.update(`${file}\0`).update(fs.readFileSync(path.join(root, file)));
  }
  return hash.digest('hex').slice(0, 16);
}

module.exports = { hashOf };
