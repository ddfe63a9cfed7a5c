'use strict';

// Generates the projects to measure on: files of 60 lines, with definitions in every third.

const fs = require('node:fs');
const path = require('node:path');

const LINES = 60;
const FILES_PER_FOLDER = 50;
/** A file of definitions builds on the one before it, and every fifth starts a new tree. */
const FILES_PER_TREE = 5;

/** @param {number} n */
const nameOf = (n) => `area${Math.floor(n / FILES_PER_FOLDER)}/file${n}`;

/** @param {number} n */
function definitions(n) {
  const parent = (n / 3) % FILES_PER_TREE === 0 ? undefined : n - 3;
  return `${
    parent === undefined
      ? `import { define } from 'mnemonica';`
      : `import { Model${parent} } from '../${nameOf(parent)}';`
  }

export interface Input${n} {
  id${n}: string;
  tags${n}?: string[];
}

export const Model${n} = ${parent === undefined ? '' : `Model${parent}.`}define('Model${n}', function (this: Input${n}, data: Input${n}) {
  Object.assign(this, data);
});

Model${n}.define('Audit${n}', function (this: { at${n}: Date; by${n}: string }, by: string) {
  this.at${n} = new Date();
  this.by${n} = by;
});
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

/** @param {number} n */
function sourceOf(n) {
  let source = n % 3 === 0 ? definitions(n) : plainCode(n);
  const linesLeft = () => LINES + 1 - source.split('\n').length;
  for (let index = 0; linesLeft() >= 6; index++) source += helper(n, index);
  return source + '// The end.\n'.repeat(linesLeft());
}

/**
 * @param {string} folder
 * @param {number} count how many source files
 * @returns {number} how many types they define
 */
function writeProject(folder, count) {
  for (let n = 0; n < count; n++) {
    const file = path.join(folder, 'src', `${nameOf(n)}.ts`);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, sourceOf(n));
  }
  const config = { compilerOptions: { strict: true, target: 'es2022' }, include: ['src'] };
  fs.writeFileSync(path.join(folder, 'tsconfig.json'), JSON.stringify(config));
  return 2 * Math.ceil(count / 3);
}

module.exports = { writeProject };
