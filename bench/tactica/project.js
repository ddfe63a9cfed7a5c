'use strict';

// Generates the projects to measure on: files of 60 lines, with definitions in every third.

const fs = require('node:fs');
const path = require('node:path');
const { root } = require('../../scripts/lib/run.js');

const LINES = 60;
const FILES_PER_FOLDER = 50;
/** A file of definitions builds on the one before it, and every fifth starts a new tree. */
const FILES_PER_TREE = 5;

/** @param {number} n */
const nameOf = (n) => `area${Math.floor(n / FILES_PER_FOLDER)}/file${n}`;

/**
 * A handler whose fields only the compiler can type: from a schema, and from its parent's fields.
 * @param {number} n
 */
function inferredHandler(n) {
  return `function (body: unknown) {
  const form = z.object({ by: z.string(), score: z.number().optional() }).parse(body);
  this.form${n} = form;
  this.lengths${n} = this.tags${n}?.map((tag: string) => tag.length);
  this.score${n} = this.form${n}.score ?? total${n}x0([1], 2);
}`;
}

/** @param {number} n */
function declaredHandler(n) {
  return `function (this: { at${n}: Date; by${n}: string }, by: string) {
  this.at${n} = new Date();
  this.by${n} = by;
}`;
}

/**
 * @param {number} n
 * @param {boolean} withCompiler whether a tenth of the handlers need it: one in each tree
 */
function definitions(n, withCompiler) {
  const isInferred = withCompiler && (n / 3) % FILES_PER_TREE === FILES_PER_TREE - 1;
  const parent = (n / 3) % FILES_PER_TREE === 0 ? undefined : n - 3;
  return `${
    parent === undefined
      ? `import { define } from 'mnemonica';`
      : `import { Model${parent} } from '../${nameOf(parent)}';`
  }${isInferred ? `\nimport { z } from 'zod';` : ''}

export interface Input${n} {
  id${n}: string;
  tags${n}?: string[];
}

export const Model${n} = ${parent === undefined ? '' : `Model${parent}.`}define('Model${n}', function (this: Input${n}, data: Input${n}) {
  Object.assign(this, data);
});

Model${n}.define('Audit${n}', ${isInferred ? inferredHandler(n) : declaredHandler(n)});
`;
}

/** @param {number} n */
function plainCode(n) {
  return `import { total${n - 1}x0 } from '../${nameOf(n - 1)}';

export const limit${n} = total${n - 1}x0([${n}], 1);
`;
}

/**
 * @param {number} n
 * @param {number} index
 */
function helper(n, index) {
  return `
export function total${n}x${index}(items: number[], factor: number): number {
  const kept = items.filter((item) => item > ${index});
  if (kept.length === 0) return 0;
  return kept.reduce((sum, item) => sum + item * factor, 0);
}
`;
}

/**
 * @param {number} n
 * @param {boolean} withCompiler
 */
function sourceOf(n, withCompiler) {
  let source = n % 3 === 0 ? definitions(n, withCompiler) : plainCode(n);
  const linesLeft = () => LINES + 1 - source.split('\n').length;
  for (let index = 0; linesLeft() >= 6; index++) source += helper(n, index);
  return source + '// The end.\n'.repeat(linesLeft());
}

/**
 * @param {string} folder
 * @param {number} count how many source files
 * @param {boolean} withCompiler
 * @returns {number} how many types they define
 */
function writeProject(folder, count, withCompiler) {
  for (let n = 0; n < count; n++) {
    const file = path.join(folder, 'src', `${nameOf(n)}.ts`);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, sourceOf(n, withCompiler));
  }
  if (withCompiler) install(folder);
  const modules = withCompiler && { module: 'node16' };
  const config = {
    compilerOptions: { strict: true, target: 'es2022', ...modules },
    include: ['src'],
  };
  fs.writeFileSync(path.join(folder, 'tsconfig.json'), JSON.stringify(config));
  return 2 * Math.ceil(count / 3);
}

/** @param {string} folder */
function install(folder) {
  fs.mkdirSync(path.join(folder, 'node_modules'));
  for (const name of ['mnemonica', 'typescript', 'zod']) {
    const target = name === 'mnemonica' ? root : path.join(root, 'node_modules', name);
    fs.symlinkSync(target, path.join(folder, 'node_modules', name), 'junction');
  }
}

module.exports = { writeProject };
