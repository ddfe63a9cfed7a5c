'use strict';

// Usage: node scripts/bundle.js LIB
// Bundles the main entry point into LIB/dist/lib.js, and what it loads on first use into
// lib-lineage.js. It is a script because esbuild's plugins are asynchronous, and the rest of the
// build is not.

const fs = require('node:fs');
const path = require('node:path');
const esbuild = require('esbuild');
const { writeIfChanged } = require('./lib/generated.js');

const lib = fs.realpathSync(process.argv[2]);

const LATER_ENTRY = 'api/later.js';
const LATER_BUNDLE = 'lib-lineage.js';
const LATER_FOLDERS = /^(?:lineage|snapshot|values)\//;

/** These stay files, because Moa shares them and the `browser` field replaces them. */
const APART = ['native/runtime.js', 'support/host.js'];

/** Marks a path that stays a `require` in the bundle. */
const AT_RUN_TIME = 'run-time:';

/**
 * At the top level of a module, esbuild turns `class Type` into `var Type = class _Type`, and numbers
 * the names that clash with the entry's. Users see those names. Inside a block it keeps them.
 * @param {string} file
 */
function sourceInBlock(file) {
  const source = fs.readFileSync(path.join(lib, file), 'utf8');
  return `${source.replace("'use strict';", '$& {')}}`;
}

/**
 * @param {string} entry
 * @param {string} name of the bundle
 * @param {(file: string) => string | undefined} standInFor gives an expression that replaces the
 *   exports of a module which is not to be in this bundle
 * @param {esbuild.BuildOptions} options
 */
async function bundle(entry, name, standInFor, options) {
  /** @type {esbuild.Plugin['setup']} */
  const setup = (build) => {
    build.onResolve({ filter: new RegExp(`^${AT_RUN_TIME}`) }, (request) => ({
      path: request.path.slice(AT_RUN_TIME.length),
      external: true,
    }));
    build.onLoad({ filter: /\.js$/ }, (found) => {
      const file = path.relative(lib, found.path).replaceAll(path.sep, '/');
      const standIn = standInFor(file);
      return { contents: standIn ? `module.exports = ${standIn};` : sourceInBlock(file) };
    });
  };
  const { outputFiles } = await esbuild.build({
    absWorkingDir: lib,
    entryPoints: [entry],
    outfile: `dist/${name}`,
    bundle: true,
    platform: 'node',
    sourcemap: true,
    sourcesContent: false,
    plugins: [{ name: 'stand-ins', setup }],
    ...options,
    banner: { js: `// @ts-nocheck\n${options.banner?.js ?? ''}` },
    write: false,
  });
  for (const output of outputFiles) writeIfChanged(output.path, output.text);
}

/**
 * The bundle is a function of the main bundle's modules. So it has no state of its own, and suits
 * whichever load of the package asks for it, even after `require.cache` was cleared.
 * @returns {Promise<string[]>} the modules that it needs
 */
async function bundleLater() {
  /** @type {string[]} */
  const needed = [];
  /** @param {string} file */
  const standInFor = (file) => {
    if (file === LATER_ENTRY || LATER_FOLDERS.test(file)) return undefined;
    needed.push(file);
    return `mainBundle['${file}']()`;
  };
  await bundle(LATER_ENTRY, LATER_BUNDLE, standInFor, {
    format: 'iife',
    globalName: 'laterBundle',
    banner: { js: 'module.exports = (mainBundle) => {' },
    footer: { js: 'return laterBundle;\n};' },
  });
  return needed.sort();
}

/** @param {string[]} neededLater */
function bundleMain(neededLater) {
  const getters = neededLater.map((file) => `'${file}': () => require('../${file}')`);
  /** @param {string} file */
  const standInFor = (file) => {
    if (LATER_FOLDERS.test(file)) throw new Error(`Reach ${file} through lib/${LATER_ENTRY}`);
    if (file === LATER_ENTRY)
      return `require('${AT_RUN_TIME}./${LATER_BUNDLE}')({ ${getters.join()} })`;
    return APART.includes(file) ? `require('${AT_RUN_TIME}../${file}')` : undefined;
  };
  return bundle('api/index.js', 'lib.js', standInFor, { format: 'cjs' });
}

bundleLater().then(bundleMain);
