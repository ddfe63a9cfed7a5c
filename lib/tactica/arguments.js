'use strict';

// Turns the command line into settings.

const fs = require('node:fs');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { Compiler } = require('./compiler/index.js');
const { DEFAULT_FOLDER } = require('./output.js');

const HELP = `Generates TypeScript types for the mnemonica types that a project defines.

Usage: tactica [options]

  -p, --project FILE          the tsconfig.json, or its folder (default: the nearest)
  -o, --output DIR            where the files go (default: ${DEFAULT_FOLDER})
  -i, --include GLOBS         search only these files (comma-separated)
  -e, --exclude GLOBS         do not search these files (comma-separated)
  -t, --topologica DIRS       read these folders as type trees too (comma-separated)
  -m, --module-augmentation   write global declarations to index.d.ts
      --esm                   end relative imports in .js
  -w, --watch                 generate again whenever a file changes
      --check                 write nothing; exit with 1 if the output is out of date
  -v, --verbose               list the files that are read and written
  -h, --help                  show this`;

const OPTIONS = /** @type {const} */ ({
  project: { type: 'string', short: 'p' },
  output: { type: 'string', short: 'o' },
  include: { type: 'string', short: 'i', multiple: true },
  exclude: { type: 'string', short: 'e', multiple: true },
  topologica: { type: 'string', short: 't', multiple: true },
  'module-augmentation': { type: 'boolean', short: 'm' },
  esm: { type: 'boolean' },
  watch: { type: 'boolean', short: 'w' },
  check: { type: 'boolean' },
  verbose: { type: 'boolean', short: 'v' },
  help: { type: 'boolean', short: 'h' },
  // Scripts written for the original pass these flags, so they are accepted.
  generate: { type: 'boolean' },
  eds: { type: 'boolean' },
  'no-eds': { type: 'boolean' },
});

/** @param {string[]} args */
function parseFlags(args) {
  const { values } = parseArgs({ args, options: OPTIONS });
  if (values.watch && values.check) throw new Error('--check cannot be used with --watch');
  const blank = Object.entries(values).find(([, value]) => value === '');
  if (blank) throw new Error(`--${blank[0]} needs a value`);
  return values;
}

/**
 * @param {ReturnType<typeof parseFlags>} flags
 * @param {string} cwd
 * @returns {import('./project.js').Settings}
 */
function settingsOf(flags, cwd) {
  const tsconfig = flags.project ? configAt(path.resolve(cwd, flags.project)) : nearestConfig(cwd);
  const project = path.dirname(tsconfig);
  // Run from a subfolder, the command does what it would do from the top.
  const root = flags.project ? cwd : project;
  /** @param {string} tree */
  const locate = (tree) =>
    path.resolve(fs.existsSync(path.resolve(project, tree)) ? project : cwd, tree);
  const global = flags['module-augmentation'] ?? false;
  return {
    root,
    tsconfig,
    output: flags.output ? path.resolve(cwd, flags.output) : path.join(root, DEFAULT_FOLDER),
    include: splitList(flags.include),
    exclude: splitList(flags.exclude),
    trees: splitList(flags.topologica).map(locate),
    modes: { plain: !global, global },
    compiler: new Compiler(project),
    reports: true,
    esm: flags.esm,
    check: flags.check,
  };
}

/**
 * A warning, if the flags or the original's config file ask for reports that only it writes.
 * @param {ReturnType<typeof parseFlags>} flags
 * @param {string} tsconfig
 */
function omissionsOf(flags, tsconfig) {
  const config = ['.tactica.js', 'tactica.config.js'].find((name) =>
    fs.existsSync(path.join(path.dirname(tsconfig), name)),
  );
  const omitted = [
    flags.eds && !flags['no-eds'] && 'eds.json (--eds)',
    config && `instrumentation.json (the plugins of ${config})`,
  ].filter(Boolean);
  if (omitted.length === 0) return undefined;
  return `this tactica does not write ${omitted.join(' or ')}; the types are not affected`;
}

/**
 * Splits at commas, except those of `{ts,tsx}`.
 * @param {string[]} [lists]
 */
function splitList(lists = []) {
  const items = lists.flatMap((list) => list.split(/,(?![^{]*\})/));
  return items.map((item) => item.trim()).filter(Boolean);
}

/** @param {string} folder */
function configIn(folder) {
  const files = ['tsconfig.json', 'jsconfig.json'].map((name) => path.join(folder, name));
  return files.find((file) => fs.existsSync(file));
}

/** @param {string} place a file or a folder */
function configAt(place) {
  if (!fs.statSync(place, { throwIfNoEntry: false })?.isDirectory()) return place;
  return configIn(place) ?? path.join(place, 'tsconfig.json');
}

/** @param {string} start */
function nearestConfig(start) {
  for (let folder = start; ; folder = path.dirname(folder)) {
    const found = configIn(folder);
    if (found) return found;
    if (folder === path.dirname(folder)) {
      throw new Error(`no tsconfig.json in ${start} or above it; name one with --project`);
    }
  }
}

module.exports = { HELP, omissionsOf, parseFlags, settingsOf };
