'use strict';

// The `tactica` command.

const fs = require('node:fs');
const path = require('node:path');
const { HELP, omissionsOf, parseFlags, settingsOf } = require('./arguments.js');
const { formatDiagnostic, runProject } = require('./project.js');
const { faultsOfSetup } = require('./setup.js');
const { watch } = require('./watch.js');

const EXIT = { done: 0, stale: 1, failed: 2 };

/** @typedef {import('./project.js').Settings} Settings */
/** @typedef {ReturnType<typeof runProject>} Result */

/**
 * @param {string[]} args
 * @returns {number} the exit code
 */
function main(args) {
  try {
    const flags = parseFlags(args);
    if (flags.help) {
      console.log(HELP);
      return EXIT.done;
    }
    const settings = settingsOf(flags, currentFolder());
    const omissions = omissionsOf(flags, settings.tsconfig);
    if (omissions) complain(omissions);
    const result = runProject(settings);
    report(result, settings, flags.verbose);
    for (const setup of result.setups) {
      const file = path.relative(currentFolder(), setup.tsconfig);
      for (const fault of faultsOfSetup(setup)) console.error(`${file}: ${fault}`);
    }
    if (flags.watch) keepRunning(result, settings, flags.verbose);
    return settings.check && result.changes.length > 0 ? EXIT.stale : EXIT.done;
  } catch (error) {
    complain(error);
    return EXIT.failed;
  }
}

/**
 * Watches the project. Reports each fault once, when it appears, and not again at every save.
 * @param {Result} first
 * @param {Settings} settings
 * @param {boolean} [verbose]
 */
function keepRunning(first, settings, verbose) {
  /** @type {Set<string> | undefined} the faults of the last run, unless that failed */
  let known = new Set(first.diagnostics.map((fault) => JSON.stringify(fault)));
  const runAgain = () => {
    const before = known;
    known = undefined;
    const result = runProject(settings);
    known = new Set(result.diagnostics.map((fault) => JSON.stringify(fault)));
    const diagnostics = result.diagnostics.filter((fault) => !before?.has(JSON.stringify(fault)));
    if (result.changes.length > 0 || diagnostics.length > 0 || known.size !== before?.size) {
      report({ ...result, diagnostics }, settings, verbose);
    }
    return result.folders;
  };
  watch({ folders: first.folders, output: settings.output, runAgain, onError: complain });
  console.log('Watching for changes. Press Ctrl+C to stop.');
}

/**
 * @param {Result} result
 * @param {Settings} settings
 * @param {boolean} [verbose]
 */
function report(
  { files, diagnostics, changes, tree, count },
  { tsconfig, output, check },
  verbose,
) {
  const cwd = currentFolder();
  /** @param {string} file */
  const shown = (file) => path.relative(cwd, file) || '.';
  const types = `${count} ${count === 1 ? 'type' : 'types'}`;
  for (const file of verbose ? files : []) console.log(`Read ${shown(file)}`);
  if (files.length === 0 && count === 0) {
    console.error(`${shown(tsconfig)}: no source file matches; check "include" and the flags`);
  }
  for (const diagnostic of diagnostics) console.error(formatDiagnostic(diagnostic, cwd));

  if (check && changes.length > 0) {
    const stale = changes.map(({ file }) => shown(file)).join(', ');
    console.error(`Out of date: ${stale}. Run tactica without --check.`);
    return;
  }
  if (!check && count > 0) console.log(`Type Hierarchy (Trie):\n${tree}`);
  for (const { file } of verbose ? changes : []) console.log(`Wrote ${shown(file)}`);
  if (changes.length > 0) console.log(`Generated ${types} in ${shown(output)}`);
  else console.log(`${shown(output)} is up to date: ${types}`);
}

/**
 * The current folder as Rust spells it. On Windows only the native call expands a name such as
 * `RUNNER~1`.
 */
function currentFolder() {
  return fs.realpathSync.native(process.cwd());
}

/** @param {unknown} error */
function complain(error) {
  console.error(`tactica: ${error instanceof Error ? error.message : error}`);
}

module.exports = { main };
