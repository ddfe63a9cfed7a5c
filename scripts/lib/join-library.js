'use strict';

// Joins the main entry point's modules into one file, with their text all but untouched. A bundler would
// rename classes that users see, and turn each module's constants into variables, which V8 cannot
// fold into optimised code.

const fs = require('node:fs');
const path = require('node:path');

const ENTRY = 'api/index.js';
const REQUIRE = /\brequire\('(\.[^']+)'\)/g;

/**
 * These stay files, because Moa shares them and the `browser` field replaces them. They are
 * required once, so a module that runs later gets the same even if `require.cache` was cleared.
 */
const APART = ['native/runtime.js', 'support/host.js'];

const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

const PRELUDE = `// @ts-nocheck
'use strict';
const loaded = new Map();
function load(file) {
  if (!loaded.has(file)) {
    const joined = { exports: {} };
    modules[file](joined.exports, joined);
    loaded.set(file, joined.exports);
  }
  return loaded.get(file);
}
const modules = {`;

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
 * Minus `number`, as a source map writes it: the sign and then five bits to a digit, lowest first.
 * @param {number} number
 */
function negativeVlq(number) {
  let text = '';
  for (let rest = number * 2 + 1; rest > 0; rest >>= 5)
    text += DIGITS[(rest & 31) | (rest > 31 ? 32 : 0)];
  return text;
}

/**
 * Gives the text of each file of the bundle, by its name in `lib/dist`.
 * @param {string} lib
 */
function joinLibrary(lib) {
  const sources = readModules(lib);
  const lines = PRELUDE.split('\n');
  for (const file of APART) {
    lines.push(`'${file}'(exports, joined) { joined.exports = require('../${file}'); },`);
  }
  // For each line of the bundle: how its column, file, line and column differ from the last ones.
  const mappings = lines.map(() => '');
  let toNextFile = 'AAAA';
  for (const [file, source] of sources) {
    const own = source.split('\n');
    lines.push(`'${file}'(exports, joined) {`, ...own, '},');
    mappings.push('', toNextFile, ...own.slice(1).map(() => 'AACA'), '');
    toNextFile = `AC${negativeVlq(own.length - 1)}A`;
  }
  lines.push('};', `module.exports = load('${ENTRY}');`, '//# sourceMappingURL=index.js.map\n');
  const files = Array.from(sources.keys(), (file) => `../${file}`);
  const map = { version: 3, sources: files, names: [], mappings: mappings.join(';') };
  return { 'index.js': lines.join('\n'), 'index.js.map': JSON.stringify(map) };
}

module.exports = { joinLibrary };
