'use strict';

// One run over a project, as the command and the editor plugin both make it.

const path = require('node:path');
const native = require('../native/tactica.js');
const { ignoreOutput } = require('./gitignore.js');
const { NOT_OURS, changesFor, writeAtomically } = require('./output.js');

/**
 * @typedef {object} Settings every path is absolute
 * @property {string} root the folder that paths in messages start at, and that has the `.gitignore`
 * @property {string} tsconfig
 * @property {string} output
 * @property {string[]} [include]
 * @property {string[]} [exclude]
 * @property {string[]} [trees]
 * @property {native.Source[]} [sources] unsaved text
 * @property {import('./compiler/index.js').Compiler} compiler
 * @property {native.Modes} modes
 * @property {boolean} [reports] write the JSON files too
 * @property {boolean} [esm]
 * @property {boolean} [check] leave the disk alone
 */

/**
 * Brings the output up to date. `changes` lists the files that were written, or with `check` would
 * be.
 * @param {Settings} settings
 */
function runProject({ root, modes, esm = false, check = false, compiler, ...request }) {
  /** @type {native.Generated} */
  const generated = compiler.run(
    (ask) => native.generate({ ...request, cwd: root }, modes, esm, ask),
    request.sources,
  );
  const { changes, blocked } = changesFor(request.output, generated.outputs);
  for (const file of blocked) {
    generated.diagnostics.push({ file, line: 1, column: 1, message: `the file was ${NOT_OURS}` });
  }
  if (!check) {
    for (const { file, content } of changes) writeAtomically(file, content);
    ignoreOutput(root, request.output);
  }
  return { ...generated, changes };
}

/**
 * `file:line:column: message`, which terminals and editors turn into a link.
 * @param {native.Diagnostic} diagnostic
 * @param {string} root a real path, as those in diagnostics are
 */
function formatDiagnostic({ file, line, column, message }, root) {
  return `${path.relative(root, file)}:${line}:${column}: ${message}`;
}

module.exports = { runProject, formatDiagnostic };
