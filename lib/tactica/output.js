'use strict';

// Puts generated files on disk: atomically, only when they differ, and never over a user's file.

const fs = require('node:fs');
const path = require('node:path');
const { threadId } = require('node:worker_threads');
const native = require('../native/tactica.js');

const DEFAULT_FOLDER = '.tactica';
const FILE_NAMES = ['types.ts', 'registry.ts', 'index.ts', 'index.d.ts'];

/** @typedef {{ file: string, content: string | undefined }} Change without content, a removal */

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
 * What it takes for `folder` to hold `outputs`, and nothing that the other mode left there.
 * @param {string} folder
 * @param {[name: string, content: string][]} outputs
 * @returns {Change[]}
 */
function changesFor(folder, outputs) {
  const contents = new Map(outputs);
  return FILE_NAMES.flatMap((name) => {
    const [file, content] = [path.join(folder, name), contents.get(name)];
    const present = readIfPresent(file);
    if (present === content) return [];
    if (!present || native.isGenerated(present)) return [{ file, content }];
    if (content === undefined) return [];
    throw new Error(`${file} was not written by tactica; move it, or choose another output folder`);
  });
}

/** @param {Change[]} changes */
function applyChanges(changes) {
  for (const { file, content } of changes) {
    if (content === undefined) fs.rmSync(file, { force: true });
    else writeAtomically(file, content);
  }
}

module.exports = {
  DEFAULT_FOLDER,
  FILE_NAMES,
  isGeneratedFile,
  writeAtomically,
  changesFor,
  applyChanges,
};
