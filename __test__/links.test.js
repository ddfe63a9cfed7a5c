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
const read = (file) => fs.readFileSync(path.join(root, file), 'utf8');
const prose = (page) => read(page).replace(/^ *```[^]*?^ *```/gm, '');

function sourcesIn(folder) {
  return fs.readdirSync(path.join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const file = `${folder}/${entry.name}`;
    if (entry.isDirectory()) return /^(node_modules|dist)$/.test(entry.name) ? [] : sourcesIn(file);
    return /\.(js|ts|rs)$/.test(file) ? [file] : [];
  });
}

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

test('every page that the code names exists', () => {
  const named = ['lib', 'types', 'src', 'crates', 'scripts', 'examples']
    .flatMap(sourcesIn)
    .flatMap((file) => read(file).match(/\bdocs\/[\w-]+\.md\b/g) ?? []);
  assert.ok(named.length > 0);
  assert.deepEqual(
    named.filter((page) => !packed.includes(page)),
    [],
  );
});

test('the API page names every utility and every export of mnemonica/pipeline', () => {
  const page = read('docs/api.md');
  const names = [require('mnemonica').utils, require('mnemonica/pipeline')].flatMap(Object.keys);
  assert.deepEqual(
    names.filter((name) => !new RegExp(`(^|\`)${name}(<[^>]+>)?\\(`, 'm').test(page)),
    [],
  );
});

test('the README lists every page of the manual', () => {
  const listed = linksOf('README.md').map(({ file }) => file);
  assert.deepEqual(
    packed.filter((file) => file.startsWith('docs/') && !listed.includes(file)),
    [],
  );
});
