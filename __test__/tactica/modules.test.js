'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { root } = require('../support/consumer.js');

const folder = path.join(root, 'crates/tactica/src/project');

test('no files that load a project use one another in a circle', () => {
  const names = fs.readdirSync(folder).map((file) => path.basename(file, '.rs'));
  const usedBy = (name) => {
    const source = fs.readFileSync(path.join(folder, `${name}.rs`), 'utf8');
    const paths = [...source.matchAll(/^use super::(.*);/gm)].map(([, used]) => used);
    return names.filter((other) => paths.some((used) => used.split(/\W+/).includes(other)));
  };
  const left = new Map(names.map((name) => [name, usedBy(name)]));
  assert.ok(left.get('resolver').includes('tsconfig'));
  for (let size; size !== left.size;) {
    size = left.size;
    for (const [name, used] of left) if (!used.some((it) => left.has(it))) left.delete(name);
  }
  assert.deepEqual([...left.keys()], []);
});
