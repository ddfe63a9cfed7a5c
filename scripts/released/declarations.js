'use strict';

// Compiles users' code, and the latest release's own type tests, against today's declarations.

const { execFile } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { root } = require('../lib/run.js');
const { mapInParallel } = require('./pool.js');
const { LATEST, RELEASES, extract } = require('./releases.js');

/** @typedef {import('./verdict.js').Outcome} Outcome */

/**
 * Files that are compiled together. An augmentation holds for a whole program, so each kind of
 * registry has a program of its own.
 * @typedef {object} Program
 * @property {string} base the `__test__` folder that it comes from
 * @property {string[]} folders below `base`
 */

/** The fast compiler tells what a release accepted. Today's must satisfy the oldest one too. */
const FAST_COMPILER = 'typescript-7';
const COMPILERS = [FAST_COMPILER, 'typescript'];

const CORPUS = ['released/corpus/plain', 'released/corpus/registry'];

const RELEASED_TYPE_TESTS = [
  ['types/cases/plain', 'types/cases/switched', 'moa/types', 'pipeline/types'],
  ['types/cases/generated'],
  ['types/cases/bridged'],
  ['types/cases/bare'],
];

/** Each folder of those tests imports this file as its neighbour. */
const ASSERTION = 'types/cases/exact.ts';

const OPTIONS = {
  strict: true,
  exactOptionalPropertyTypes: true,
  checkJs: true,
  noEmit: true,
  target: 'es2022',
  module: 'node16',
  lib: ['es2022'],
  types: [],
  skipLibCheck: true,
};

/** `file(line,column): error TS1234: message`, and the indented lines that follow it. */
const DIAGNOSTIC = /^(.+?)\((\d+),\d+\): error (.*(?:\n .*)*)/gm;

const UNUSED_EXPECTATION = 'TS2578';

/** @param {Program} program */
function filesOf({ base, folders }) {
  return folders.flatMap((folder) =>
    fs.readdirSync(path.join(base, folder)).map((name) => `${folder}/${name}`),
  );
}

/**
 * Copies a program into a new folder, where `mnemonica` is the package in `installed`.
 * @param {Program} program
 * @param {string} installed
 * @param {string} stage
 */
function createProject(program, installed, stage) {
  const project = fs.mkdtempSync(path.join(stage, 'project-'));
  for (const folder of program.folders) {
    fs.cpSync(path.join(program.base, folder), path.join(project, folder), { recursive: true });
    fs.copyFileSync(path.join(program.base, ASSERTION), path.join(project, folder, 'exact.ts'));
  }
  const tsconfig = { compilerOptions: OPTIONS, include: program.folders };
  fs.writeFileSync(path.join(project, 'tsconfig.json'), JSON.stringify(tsconfig));
  fs.mkdirSync(path.join(project, 'node_modules'));
  fs.symlinkSync(installed, path.join(project, 'node_modules', 'mnemonica'), 'junction');
  return project;
}

/**
 * The compiler's complaints. Each is named by the text of its line, which outlasts a line number.
 * @param {string} project
 * @param {string} compiler
 */
async function compile(project, compiler) {
  const args = [path.join(root, 'node_modules', compiler, 'bin', 'tsc'), '--pretty', 'false'];
  /** @type {{ error: Error | null, output: string }} */
  const { error, output } = await new Promise((resolve) => {
    execFile(process.execPath, args, { cwd: project, maxBuffer: 2 ** 26 }, (failure, stdout) =>
      resolve({ error: failure, output: stdout }),
    );
  });
  const complaints = Array.from(output.matchAll(DIAGNOSTIC), ([, file, line, message]) => {
    const lines = fs.readFileSync(path.resolve(project, file), 'utf8').split('\n');
    // A mistake that is no longer caught is reported at the comment above it.
    const name = lines[Number(line) - (message.startsWith(UNUSED_EXPECTATION) ? 0 : 1)].trim();
    return { file, name, detail: `line ${line}, with ${compiler}: ${message}` };
  });
  if (error && complaints.length === 0) throw new Error(`${error.message}\n${output}`);
  return complaints;
}

/**
 * @param {Program} program
 * @param {string} stage
 * @returns {Promise<Outcome[]>}
 */
async function compileWithToday(program, stage) {
  const project = createProject(program, root, stage);
  const complaints = (await mapInParallel(COMPILERS, (name) => compile(project, name))).flat();
  const files = new Set([...filesOf(program), ...complaints.map(({ file }) => file)]);
  return Array.from(files, (file) => {
    const failures = complaints.filter((complaint) => complaint.file === file);
    return { file, passed: failures.length === 0 ? 1 : 0, failures };
  });
}

/**
 * A file of the corpus is a promise only if some release took all of it: accepted its code, and
 * refused each line under a `@ts-expect-error`. So a file that none took is a fault of the corpus.
 * @param {Program} program
 * @param {string} stage
 */
async function compileCorpus(program, stage) {
  const byRelease = await mapInParallel(RELEASES, async ({ version }) => {
    const project = createProject(program, path.join(stage, version), stage);
    return { version, complaints: await compile(project, FAST_COMPILER) };
  });
  const outcomes = await compileWithToday(program, stage);
  for (const outcome of outcomes) {
    const verdicts = byRelease.map(({ version, complaints }) => ({
      version,
      complaints: complaints.filter(({ file }) => file === outcome.file),
    }));
    const takers = verdicts.filter(({ complaints }) => complaints.length === 0);
    if (takers.length > 0) {
      outcome.note = `compiles with ${takers.map(({ version }) => version).join(', ')}`;
      continue;
    }
    const details = verdicts.flatMap(({ version, complaints }) =>
      complaints.map(({ detail }) => `${version}, ${detail}`),
    );
    outcome.failures.push({ name: '(no release compiles it)', detail: details.join('\n') });
  }
  return outcomes;
}

/**
 * @param {string} stage an empty folder
 * @param {(file: string) => boolean} isWanted
 */
async function compileReleasedCode(stage, isWanted) {
  for (const release of RELEASES) {
    extract(release, ['package.json', '*.d.ts', '*.d.mts'], path.join(stage, release.version));
  }
  extract(LATEST, ['__test__'], stage);
  /** @param {Program} program */
  const hasWanted = (program) => filesOf(program).some(isWanted);
  const corpus = CORPUS.map((folder) => ({ base: path.join(root, '__test__'), folders: [folder] }));
  const tests = RELEASED_TYPE_TESTS.map((folders) => ({
    base: path.join(stage, '__test__'),
    folders,
  }));

  const outcomes = [];
  for (const program of corpus.filter(hasWanted)) {
    outcomes.push(...(await compileCorpus(program, stage)));
  }
  for (const program of tests.filter(hasWanted)) {
    outcomes.push(...(await compileWithToday(program, stage)));
  }
  return outcomes;
}

module.exports = { compileReleasedCode };
