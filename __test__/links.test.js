'use strict';

// The README and the manual are read from the package too, which holds no sources or examples.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { root } = require('./support/consumer.js');

const packed = [
  'README.md',
  ...fs.readdirSync(path.join(root, 'docs')).map((file) => `docs/${file}`),
];
const prose = (page) =>
  fs.readFileSync(path.join(root, page), 'utf8').replace(/^ *```[^]*?^ *```/gm, '');

function anchorsOf(page) {
  return Array.from(prose(page).matchAll(/^#+ (.*)$/gm), ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

function linksOf(page) {
  return Array.from(
    prose(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]+))?\)/g),
    ([, file, anchor]) => ({
      page,
      file: file ? path.posix.join(path.posix.dirname(page), file) : page,
      anchor,
    }),
  );
}

test('every link in the packed docs leads to a packed file, and to a heading that it has', () => {
  const dead = packed
    .filter((file) => file.endsWith('.md'))
    .flatMap(linksOf)
    .filter(
      ({ file, anchor }) => !packed.includes(file) || (anchor && !anchorsOf(file).includes(anchor)),
    );
  assert.deepEqual(dead, []);
});

test('the README lists every page of the manual', () => {
  const listed = linksOf('README.md').map(({ file }) => file);
  assert.deepEqual(
    packed.filter((file) => file.startsWith('docs/') && !listed.includes(file)),
    [],
  );
});
