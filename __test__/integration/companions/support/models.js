'use strict';

// A folder of models for each pattern in topologica's README, and the types that it must give.

const handler = (name) => `function ${name}(value) { this.${name.toLowerCase()} = value; }`;
const direct = (name) => `module.exports = ${handler(name)};`;
const named = (...names) => `${names.map(handler).join('\n')}\nmodule.exports = { ${names} };`;
const ownDefine = (rest) => `const { define } = require('mnemonica');\n${rest}`;

module.exports = {
  'folders with index files': {
    files: {
      'Garden/index.js': direct('Garden'),
      'Garden/Bed/index.js': direct('Bed'),
      'Shed/index.js': named('Shed'),
    },
    types: ['Garden', 'Garden.Bed', 'Shed'],
  },
  'flat files': {
    files: { 'Tools.js': named('Rake', 'Spade'), 'Pot.js': named('Pot') },
    types: ['Pot', 'Rake', 'Spade'],
  },
  'a file beside a folder of its subtypes': {
    files: { 'Pond.js': named('Pond'), 'Pond/Lily.js': named('Lily') },
    // The folder has no index file, so topologica also reads it as a group of root types.
    types: ['Lily', 'Pond', 'Pond.Lily'],
  },
  'ES modules and .ts files': {
    files: { 'Hose.mjs': `export ${handler('Hose')}`, 'Tap.ts': direct('Tap') },
    types: ['Hose', 'Tap'],
  },
  'a class, and subtypes as properties of a handler': {
    files: {
      'Gate.js': 'module.exports = class Gate { constructor(value) { this.gate = value; } };',
      'Tree.js': `${direct('Tree')}\nmodule.exports.Branch = ${handler('Branch')};`,
    },
    types: ['Gate', 'Tree', 'Tree.Branch'],
  },
  'a module that defines its own types': {
    files: {
      'Hive.js': ownDefine(`const Hive = define('Hive', ${handler('Hive')});
        module.exports = { Hive, Comb: Hive.define('Comb', ${handler('Comb')}) };`),
    },
    types: ['Hive', 'Hive.Comb'],
  },
  'a folder that defines its own type under another name': {
    files: {
      'Glass/index.js': ownDefine(`module.exports = define('Greenhouse', ${handler('House')});`),
      'Glass/Shelf.js': direct('Shelf'),
    },
    types: ['Greenhouse', 'Greenhouse.Shelf'],
  },
  'a file that defines its own type under another name': {
    files: {
      'Lawn.js': ownDefine(`module.exports = define('Meadow', ${handler('Meadow')});`),
      'Lawn/Daisy.js': direct('Daisy'),
    },
    types: ['Daisy', 'Meadow', 'Meadow.Daisy'],
  },
  'a type that is exported under another name': {
    files: {
      'Walks.js': ownDefine(`exports.Trail = define('Path', ${handler('Path')});`),
      'Trail/Stone.js': direct('Stone'),
    },
    types: ['Path', 'Path.Stone', 'Stone'],
  },
  'what is skipped': {
    files: {
      'Seed.js': named('Seed', 'sow'),
      'Weed.js': direct('weed'),
      'Draft.js': direct('Draft'),
      'compost.js': direct('Compost'),
      'spare/Twine.js': direct('Twine'),
    },
    types: ['Seed'],
  },
  'a single file': {
    entry: 'Bench.js',
    files: { 'Bench.js': direct('Bench'), 'Bench/Slat.js': direct('Slat') },
    types: ['Bench', 'Bench.Slat'],
  },
};
