'use strict';

// A throwaway project outside the checkout that uses the package by name, as a user's does.

const { execFile } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { linkPackage } = require('./links.js');

const root = path.resolve(__dirname, '../..');

/** The installed TypeScript versions, by package name. */
const COMPILERS = ['typescript', 'typescript-6', 'typescript-7'];

/** Makes a folder that holds `files` and is removed when the test `t` ends. */
function createFolder(t, files = {}) {
  const folder = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), 'mnemonica-')));
  t.after(() => fs.rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
  return folder;
}

/** Like `createFolder`, with this checkout linked in as `mnemonica`. */
function createConsumer(t, files) {
  const folder = createFolder(t, files);
  linkPackage(root, folder, 'mnemonica');
  return folder;
}

/** Runs a program to its end. `output` is both of its streams, for a failed assertion to show. */
function runProgram(command, args, options) {
  return new Promise((resolve) => {
    execFile(command, args, { maxBuffer: 2 ** 26, ...options }, (error, stdout, stderr) => {
      const status = error ? (error.code ?? error.signal) : 0;
      resolve({ status, stdout, output: stdout + stderr });
    });
  });
}

function runNode(cwd, args) {
  return runProgram(process.execPath, args, { cwd });
}

/** Compiles every file in `folder` under `strict`, and gives the compiler's complaints. */
async function compile(compiler, folder, options = {}) {
  const compilerOptions = {
    strict: true,
    target: 'es2022',
    module: 'node16',
    lib: ['es2022'],
    types: [],
    typeRoots: [path.join(root, 'node_modules', '@types')],
    skipDefaultLibCheck: true,
    ...options,
  };
  fs.writeFileSync(path.join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  const tsc = path.join(root, 'node_modules', compiler, 'bin', 'tsc');
  const { status, output } = await runNode(folder, [tsc, '--project', '.', '--pretty', 'false']);
  return status === 0 ? '' : output || `${compiler} ended with ${status}`;
}

module.exports = { COMPILERS, compile, createConsumer, createFolder, root, runNode, runProgram };
