'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { ask, run } = require('../lib/run.js');

/** @typedef {{ version: string, commit: string }} Release */

/** @type {Release[]} oldest first */
const RELEASES = [
  { version: '1.0.0', commit: '25842c78a71e675e3c4fb1dff0703e9d7a88b01c' },
  { version: '1.4.0', commit: 'c836f43adc42509cab06bc94200e215d26051fa0' },
  { version: '1.5.0', commit: '72cf95fd9748038a52e4d7037f4989d6110ad9be' },
];

const LATEST = RELEASES[RELEASES.length - 1];

/**
 * Puts files of a release into `folder`, as they were committed.
 * @param {Release} release
 * @param {string[]} pathspecs as git takes them
 * @param {string} folder
 */
function extract({ version, commit }, pathspecs, folder) {
  if (ask('git', 'cat-file', '-t', commit) !== 'commit') {
    throw new Error(
      `This clone lacks release ${version} (commit ${commit}). Run: git fetch --unshallow`,
    );
  }
  fs.mkdirSync(folder, { recursive: true });
  const archive = path.join(folder, 'release.tar');
  run('git', ['archive', '--output', archive, commit, '--', ...pathspecs]);
  run('tar', ['-xf', path.basename(archive)], { cwd: folder });
  fs.rmSync(archive);
}

module.exports = { LATEST, RELEASES, extract };
