'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { createFolder, root } = require('../../support/consumer.js');

const HOME = path.join(__dirname, '..');

/** What `fixtures/common/scenario.js` reports, wherever it runs. */
const EXPECTED = {
  fields: { owner: 'Ada', paid: true, weight: 2 },
  isOrder: true,
  heard: ['Cart', 'Order', 'Parcel', 'failed Lost'],
  failure: { message: 'no address', isRangeError: true, isLost: true, owner: 'Ada' },
  refusal: 'ALREADY_DECLARED',
  restored: {
    isParcel: true,
    owner: 'Ada',
    label: [1, 2, 255],
    due: 86_400_000,
    tags: ['fragile'],
  },
  moa: 'sent by smtp',
  pipeline: { passed: 1, failed: 1, skipped: 0 },
};

/** Like a copy, but quick. Turbopack follows no symbolic link out of the project. */
function linkTree(from, to) {
  fs.mkdirSync(to, { recursive: true });
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [from, to].map((folder) => path.join(folder, entry.name));
    if (entry.isDirectory()) linkTree(source, target);
    else if (entry.isFile()) linkFile(source, target);
  }
}

function linkFile(source, target) {
  try {
    fs.linkSync(source, target);
  } catch (error) {
    if (error.code !== 'EXDEV') throw error;
    fs.copyFileSync(source, target);
  }
}

/**
 * A project outside the checkout, made of a folder of fixtures. It has a copy of mnemonica as it
 * ships, and of `packages` from those that are installed here; `.` stands for all.
 */
function createProject(t, fixtures, { packages = [] } = {}) {
  const folder = createFolder(t, { 'package.json': '{ "private": true }' });
  for (const part of ['common', fixtures]) {
    fs.cpSync(path.join(HOME, 'fixtures', part), folder, { recursive: true });
  }
  const modules = path.join(folder, 'node_modules');
  for (const name of packages)
    linkTree(path.join(HOME, 'node_modules', name), path.join(modules, name));
  for (const part of ['package.json', 'index.js', 'entries', 'lib', 'native']) {
    fs.cpSync(path.join(root, part), path.join(modules, 'mnemonica', part), { recursive: true });
  }
  return folder;
}

/** Changes a file of a project, as its developer does. */
function edit(folder, file, before, after) {
  const target = path.join(folder, file);
  fs.writeFileSync(target, fs.readFileSync(target, 'utf8').replace(before, after));
}

module.exports = { createProject, edit, EXPECTED };
