'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { run } = require('./run.js');

/**
 * Installs the locked dependencies of the package in `folder`, unless they are there already.
 * @param {string} folder
 * @param {string[]} [flags] for `npm ci`
 */
function ensureInstalled(folder, flags = []) {
  /** @param {string} file */
  const read = (file) => JSON.parse(fs.readFileSync(path.join(folder, file), 'utf8'));
  const locked = read('package-lock.json').packages;
  const complete = Object.keys(locked[''].devDependencies).every((name) => {
    const manifest = `node_modules/${name}/package.json`;
    return (
      fs.existsSync(path.join(folder, manifest)) &&
      // The packages that hold Node itself write their version with a `v`, and the lock does not.
      read(manifest).version.replace(/^v/, '') === locked[`node_modules/${name}`].version
    );
  });
  if (complete) return;
  // Scripts are off because our own `prepare` would start the build that is running now. An outer
  // `npm pack --dry-run` or `npm install --global` passes its flags down, so they are reset.
  const always = ['--ignore-scripts', '--include=dev', '--no-dry-run', '--no-global'];
  run('npm', ['ci', ...always, ...flags], { cwd: folder, stdio: ['ignore', 2, 2] });
}

/** With `--install-only` a script of tests ends here, so that `.ci/run` can install ahead. */
function exitIfOnlyInstalling() {
  if (process.argv.includes('--install-only')) process.exit(0);
}

module.exports = { ensureInstalled, exitIfOnlyInstalling };
