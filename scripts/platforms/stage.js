'use strict';

// Installs the tarball, and puts the checkout's tests beside what was installed.

const fs = require('node:fs');
const path = require('node:path');
const { root, run } = require('../lib/run.js');

/** The tests, and what they read besides the package. */
const OF_THE_CHECKOUT = ['__test__', 'bench', 'examples', 'src', 'crates'];

/**
 * Makes two folders in `stage`. `project` is a user's, with the tarball installed. `suite` is laid
 * out like a checkout, because the tests find the package two folders above themselves.
 * @param {string} stage an empty folder
 * @param {string} tarball
 * @param {import('./platforms.js').Machine} machine
 */
function layOut(stage, tarball, { build, modules }) {
  const [project, suite] = ['project', 'suite'].map((name) => path.join(stage, name));
  fs.mkdirSync(project);
  fs.writeFileSync(path.join(project, 'package.json'), '{ "private": true }\n');
  // On Windows npm is started by a shell, which would split a path at its spaces.
  fs.copyFileSync(tarball, path.join(project, 'mnemonica.tgz'));
  const flags = ['--offline', '--no-audit', '--no-fund', '--loglevel=error'];
  run('npm', ['install', ...flags, 'mnemonica.tgz'], {
    cwd: project,
    stdio: ['ignore', 'ignore', 2],
  });

  const installed = path.join(project, 'node_modules', 'mnemonica');
  if (!fs.existsSync(path.join(installed, 'native', `runtime.${build}.node`))) {
    throw new Error(`${path.basename(tarball)} has no binaries for ${build}.`);
  }
  fs.cpSync(installed, suite, {
    recursive: true,
    // So that no test can pass on the binary of another platform.
    filter: (file) => !file.endsWith('.node') || file.endsWith(`.${build}.node`),
  });
  for (const part of OF_THE_CHECKOUT) {
    fs.cpSync(path.join(root, part), path.join(suite, part), {
      recursive: true,
      filter: (file) => path.basename(file) !== 'node_modules' || file.includes('fixtures'),
    });
  }
  fs.symlinkSync(modules, path.join(suite, 'node_modules'), 'junction');
  return suite;
}

module.exports = { layOut };
