'use strict';

// The `tactica` command.

const path = require('node:path');
const { HELP, parseFlags, settingsOf } = require('./arguments.js');
const { formatDiagnostic, runProject } = require('./project.js');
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
    const settings = settingsOf(flags, process.cwd());
    const result = runProject(settings);
    report(result, settings, flags.verbose);
    if (flags.watch) keepRunning(result, settings, flags.verbose);
    return settings.check && result.changes.length > 0 ? EXIT.stale : EXIT.done;
  } catch (error) {
    reportFailure(error);
    return EXIT.failed;
  }
}

/**
 * @param {Result} first
 * @param {Settings} settings
 * @param {boolean} [verbose]
 */
function keepRunning(first, settings, verbose) {
  let known = JSON.stringify(first.diagnostics);
  const runAgain = () => {
    const before = known;
    known = 'failed';
    const result = runProject(settings);
    known = JSON.stringify(result.diagnostics);
    if (result.changes.length > 0 || known !== before) report(result, settings, verbose);
    return result.folders;
  };
  watch({ folders: first.folders, output: settings.output, runAgain, onError: reportFailure });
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
  const cwd = process.cwd();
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
  for (const { file, content } of verbose ? changes : []) {
    console.log(`${content === undefined ? 'Removed' : 'Wrote'} ${shown(file)}`);
  }
  if (changes.length > 0) console.log(`Generated ${types} in ${shown(output)}`);
  else console.log(`${shown(output)} is up to date: ${types}`);
}

/** @param {unknown} error */
function reportFailure(error) {
  console.error(`tactica: ${error instanceof Error ? error.message : error}`);
}

module.exports = { main };
