'use strict';

// Joins the modules of the main entry point into one file, and those of lineage and snapshots into a
// second, with their text all but untouched. A bundler would rename classes that users see, and turn
// each module's constants into variables, which V8 cannot fold into optimised code.

const fs = require('node:fs');
const path = require('node:path');
const { MappedText } = require('./source-map.js');

const ENTRY = 'api/index.js';
const REQUIRE = /\brequire\('(\.[^']+)'\)/g;

/**
 * These stay files, because Moa shares them and the `browser` field replaces them. They are
 * required once, so a module that runs later gets the same even if `require.cache` was cleared.
 */
const APART = ['native/runtime.js', 'support/host.js'];

/** Read on first use. The file has no state, so it suits whichever load of the rest asks for it. */
const LINEAGE = 'lib-lineage.js';
const LOADED_LATER = /^(?:lineage|snapshot)\//;

const START = `const loaded = new Map();
function load(file) {
  if (!loaded.has(file)) {
    const joined = { exports: {} };
    (modules[file] ?? require('./${LINEAGE}')[file])(joined.exports, joined, load);
    loaded.set(file, joined.exports);
  }
  return loaded.get(file);
}
// The entry fills the module system's own object, as it would if it were a file.
modules['${ENTRY}'](exports, { exports }, load);`;

/**
 * The source of every module that the entry reaches, with `load` in place of `require`.
 * @param {string} lib
 */
function readModules(lib) {
  const sources = new Map([[ENTRY, '']]);
  for (const file of sources.keys()) {
    const source = fs.readFileSync(path.join(lib, file), 'utf8').replace(REQUIRE, (_, request) => {
      const target = path.posix.join(file, '..', request);
      if (!sources.has(target) && !APART.includes(target)) sources.set(target, '');
      return `load('${target}')`;
    });
    // Node finds the named exports of a CommonJS module in its text, and must find only the entry's.
    sources.set(file, source.replaceAll('module.exports', 'joined.exports'));
  }
  return sources;
}

/**
 * Declares `modules`, which has a function for each module.
 * @param {[file: string, source: string][]} sources
 */
function tableOf(sources) {
  const text = new MappedText();
  text.add("// @ts-nocheck\n'use strict';\nconst modules = {};");
  for (const [file, source] of sources) {
    text.add(`modules['${file}'] = function (exports, joined, load) {`);
    text.add(source, APART.includes(file) ? undefined : `../${file}`);
    text.add('};');
  }
  return text;
}

/**
 * Gives the text of each file of the bundle, by its name in `lib/dist`.
 * @param {string} lib
 */
function joinLibrary(lib) {
  const sources = readModules(lib);
  for (const file of APART) sources.set(file, `joined.exports = require('../${file}');`);
  const main = tableOf([...sources].filter(([file]) => !LOADED_LATER.test(file)));
  main.add(START);
  const lineage = tableOf([...sources].filter(([file]) => LOADED_LATER.test(file)));
  lineage.add('module.exports = modules;');
  return { ...main.toFiles('lib.js'), ...lineage.toFiles(LINEAGE) };
}

module.exports = { joinLibrary };
