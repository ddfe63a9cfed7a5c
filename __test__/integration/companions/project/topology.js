'use strict';

// Usage: node topology.js FILE_OR_FOLDER
// Prints what topologica loads, and the types that the collection then holds.

const path = require('node:path');
const load = require('@mnemonica/topologica');
const { defaultTypes, define, utils } = require('mnemonica');

const { topology, logs } = load(
  path.resolve(process.argv[2]),
  define,
  (name) => name !== 'Draft.js',
);

const outline = ({ name, type, kids }) => [name, type.TypeName, ...kids.map(outline)];

/** Builds every type in `subtypes` and below, and gives the fields of each by its path. */
function buildAll(subtypes, parent, prefix = '') {
  return [...subtypes].flatMap(([name, Type]) => {
    const instance = parent ? new parent[name](name) : new Type(name);
    const below = buildAll(Type.subtypes, instance, `${prefix}${name}.`);
    return [[prefix + name, utils.extract(instance)], ...below];
  });
}

console.log(
  JSON.stringify({
    topology: Object.values(topology).map(outline),
    built: Object.fromEntries(buildAll(defaultTypes.subtypes)),
    logs: logs.map((line) => line.join(' ').replaceAll(process.cwd(), '')),
  }),
);
