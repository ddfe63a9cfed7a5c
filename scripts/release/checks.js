'use strict';

// What must hold for a binary to load on its platform. Most cannot be run on this machine.

const fs = require('node:fs');
const path = require('node:path');
const { machinePathsIn } = require('../lib/machine-paths.js');
const { OLDEST_GLIBC, OLDEST_MACOS } = require('../lib/portable.js');
const { output } = require('../lib/run.js');
const { fromPyPI } = require('../lib/tools.js');
const { signatureFault } = require('./signature.js');

/**
 * @typedef {object} Facts what describe.py reads in a binary
 * @property {string} kind its format, processor and type
 * @property {string[]} exports
 * @property {string[]} libraries those that it needs
 * @property {string[]} systemVersions the versions of glibc or macOS that it asks for
 * @property {string[]} unbound imports for which it names no library, or on Linux no version
 * @property {string | null} [installName] on macOS
 * @property {boolean} [unwinds] on macOS: it has the tables, and raises a panic as an exception
 * @property {number} [stringsAt] on macOS: where the table of strings starts
 * @property {number | null} [signatureAt] on macOS
 */

/**
 * @typedef {object} System
 * @property {string} format
 * @property {RegExp} libraries those that every such machine has
 * @property {{ name: string, version: string }} [oldest] for one that binds imports to versions
 */

/** @type {Record<string, System>} by the end of a Rust target's name */
const SYSTEMS = {
  'linux-gnu': {
    format: 'ELF',
    libraries: /^(lib(c|m|dl|pthread|rt|util)|ld-linux-[\w-]+)\.so\.\d$/,
    oldest: { name: 'glibc', version: OLDEST_GLIBC },
  },
  'linux-musl': { format: 'ELF', libraries: /^libc\.so$/ },
  'apple-darwin': {
    format: 'MACHO',
    libraries: /^\/usr\/lib\/libSystem\.B\.dylib$/,
    oldest: { name: 'macOS', version: OLDEST_MACOS },
  },
  'windows-gnullvm': {
    format: 'PE',
    libraries: /^(kernel32|ntdll|bcryptprimitives|api-ms-win-(core|crt)-[\w-]+)\.dll$/i,
  },
};

/** What Node calls when it loads an addon. Any other export could clash with another addon's. */
const ENTRY_POINT = 'napi_register_module_v1';

/**
 * @param {string} file
 * @returns {Facts}
 */
function describe(file) {
  const env = { ...process.env, PYTHONPATH: fromPyPI('lief') };
  return JSON.parse(output('python3', [path.join(__dirname, 'describe.py'), file], { env }));
}

/**
 * @param {Facts} facts
 * @param {NonNullable<System['oldest']>} oldest
 */
function* faultsOfVersion({ systemVersions, unbound }, { name, version }) {
  if (systemVersions.length === 0) yield `asks for no version of ${name}`;
  for (const needed of new Set(systemVersions)) {
    const isNewer = needed.localeCompare(version, 'en', { numeric: true }) > 0;
    if (isNewer) yield `needs ${name} ${needed}, and must run on ${version}`;
  }
  if (unbound.length > 0) yield `imports what ${name} does not have: ${unbound.join(', ')}`;
}

/**
 * @param {Facts} facts
 * @param {Buffer} content
 * @param {string} name
 */
function* faultsOnMacos({ kind, installName, unwinds, stringsAt = 0, signatureAt }, content, name) {
  if (installName !== `@rpath/${name}`) yield `has the install name ${installName}`;
  if (!unwinds) yield 'cannot unwind, so a panic would abort';
  if (stringsAt % 8 !== 0) yield 'has a misaligned table of strings, which macOS 27 refuses';
  if (signatureAt) {
    const fault = signatureFault(content, signatureAt);
    if (fault) yield `has a code signature that ${fault}`;
  } else if (kind.includes('ARM64')) {
    yield 'has no code signature, so macOS would kill the process';
  }
}

/**
 * Each way in which a binary is unfit for a Rust target.
 * @param {{ name: string, content: Buffer, facts: Facts }} binary
 * @param {string} triple
 */
function* faultsOf({ name, content, facts }, triple) {
  const system = SYSTEMS[triple.split('-').slice(-2).join('-')];
  const kind = `${system.format} ${triple.startsWith('aarch64') ? 'ARM64' : 'X86_64'} LIBRARY`;
  if (facts.kind !== kind) {
    yield `is ${facts.kind}, and must be ${kind}`;
    return;
  }

  if (!facts.exports.includes(ENTRY_POINT)) yield `does not export ${ENTRY_POINT}`;
  const others = facts.exports.filter((each) => each !== ENTRY_POINT);
  if (others.length > 0) yield `exports ${others.length} more, such as ${others[0]}`;
  for (const library of facts.libraries) {
    if (!system.libraries.test(library)) yield `needs ${library}, which a machine may not have`;
  }
  if (system.oldest) yield* faultsOfVersion(facts, system.oldest);
  if (system.format === 'MACHO') yield* faultsOnMacos(facts, content, name);
  for (const folder of machinePathsIn(content)) yield `names ${folder}, a folder of this machine`;
}

/**
 * A sentence for each fault of the binary in `file`.
 * @param {string} file
 * @param {string} triple
 */
function checkBinary(file, triple) {
  const name = path.basename(file);
  const binary = { name, content: fs.readFileSync(file), facts: describe(file) };
  return Array.from(faultsOf(binary, triple), (fault) => `${name} ${fault}.`);
}

module.exports = { checkBinary, faultsOf };
