'use strict';

// Puts generated files on disk: atomically, only when they differ, and never over a user's file.

const fs = require('node:fs');
const path = require('node:path');
const { threadId } = require('node:worker_threads');
const native = require('../native/tactica.js');

const DEFAULT_FOLDER = '.tactica';
const REPORTS = ['hierarchy.json', 'definitions.json', 'collections.json'];
/** The file through which `typeRoots` finds the output. */
const TYPE_ROOT_ENTRY = 'tactica/index.d.ts';
const FILE_NAMES = [
  'types.ts',
  'registry.ts',
  'index.ts',
  'index.d.ts',
  TYPE_ROOT_ENTRY,
  ...REPORTS,
];
const NOT_OURS = 'not written by tactica; move it, or choose another output folder';

/** @typedef {{ file: string, content: string }} Change */

/**
 * The text of a file as it was generated, even if git has since checked it out with CRLF.
 * @param {string} file
 */
function readIfPresent(file) {
  if (!fs.existsSync(file)) return undefined;
  return fs.readFileSync(file, 'utf8').replaceAll('\r\n', '\n');
}

/** @param {string} file */
function isGeneratedFile(file) {
  const text = readIfPresent(file);
  return text !== undefined && native.isGenerated(text);
}

/**
 * Replaces a file in one step, so that a reader sees the old content or the new.
 * @param {string} file
 * @param {string} content
 */
function writeAtomically(file, content) {
  if (fs.existsSync(file) && fs.readFileSync(file, 'utf8') === content) return;
  const folder = path.dirname(file);
  fs.mkdirSync(folder, { recursive: true });
  const draft = path.join(folder, `.${path.basename(file)}.${process.pid}-${threadId}.tmp`);
  try {
    fs.writeFileSync(draft, content);
    fs.renameSync(draft, file);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

/**
 * The writes that would bring `folder` up to date. If a user's file has the name of a declaration
 * file, that is an error. If it has the name of a report, which nothing compiles against, it is
 * only listed as `blocked`.
 * @param {string} folder
 * @param {[name: string, content: string][]} outputs
 */
function changesFor(folder, outputs) {
  /** @type {Change[]} */
  const changes = [];
  const blocked = [];
  for (const [name, content] of outputs) {
    const file = path.join(folder, name);
    const present = readIfPresent(file);
    if (present === content) continue;
    if (!present || native.isGenerated(present)) changes.push({ file, content });
    else if (REPORTS.includes(name)) blocked.push(file);
    else throw new Error(`${file} was ${NOT_OURS}`);
  }
  return { changes, blocked };
}

module.exports = {
  DEFAULT_FOLDER,
  FILE_NAMES,
  NOT_OURS,
  TYPE_ROOT_ENTRY,
  isGeneratedFile,
  writeAtomically,
  changesFor,
};
