'use strict';

// The table in docs/architecture.md is the rule: a folder requires only those listed below it.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');

const root = path.join(__dirname, '..');
const lib = path.join(root, 'lib');
const read = (file) => fs.readFileSync(file, 'utf8');
const nameOf = (file) => path.relative(lib, file).replaceAll(path.sep, '/');
const topFolderOf = (name) => name.split('/')[0];
const isSource = (folder) => folder !== 'dist';

const floors = Array.from(
  read(path.join(root, 'docs/architecture.md')).matchAll(/^\| `lib\/([\w/]+)\/`/gm),
  ([, folder]) => folder,
);

/** Each file of `lib`, with the files of `lib` that it requires. */
const graph = new Map(
  fs
    .readdirSync(lib, { recursive: true })
    .map((file) => path.join(lib, file))
    .filter((file) => file.endsWith('.js') && isSource(topFolderOf(nameOf(file))))
    .map((file) => [
      file,
      Array.from(read(file).matchAll(/require\('(\.[^']+)'\)/g))
        .map(([, target]) => path.resolve(path.dirname(file), target))
        .filter((target) => target.startsWith(lib + path.sep)),
    ]),
);

test('the manual lists every folder of lib', () => {
  assert.deepEqual(
    [...new Set(floors.map(topFolderOf))].sort(),
    fs.readdirSync(lib).filter(isSource).sort(),
  );
});

test('a folder requires only downwards', () => {
  const floorOf = (file) => floors.findIndex((folder) => nameOf(file).startsWith(`${folder}/`));
  const upwards = [...graph].flatMap(([file, targets]) =>
    targets.filter((target) => floorOf(target) < floorOf(file)).map((target) => [file, target]),
  );
  assert.deepEqual(upwards, []);
});

test('neither builder requires the other', () => {
  const builderOf = (file) => /^builders\/(flat|chained)\//.exec(nameOf(file))?.[1];
  const pairs = [...graph].flatMap(([file, targets]) =>
    targets.map((target) => [builderOf(file), builderOf(target)]),
  );
  const amongBuilders = pairs.filter(([from, to]) => from && to).map((pair) => pair.join(' '));
  assert.deepEqual([...new Set(amongBuilders)].sort(), ['chained chained', 'flat flat']);
});

test('no files require one another in a circle', () => {
  const left = new Map(graph);
  for (let size; size !== left.size;) {
    size = left.size;
    for (const [file, targets] of left)
      if (!targets.some((target) => left.has(target))) left.delete(file);
  }
  assert.deepEqual([...left.keys()], []);
});
