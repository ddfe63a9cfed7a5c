'use strict';

// The entries in `entries/`, and what leads to them where `exports` is ignored.
// `npm run test:install` tries such tools on real installs.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it, test } = require('node:test');
const manifest = require('../../package.json');
const { createFolder, root, runProgram } = require('../support/consumer.js');

const subpaths = Object.keys(manifest.exports)
  .filter((subpath) => subpath !== '.' && manifest.exports[subpath].types)
  .map((subpath) => path.posix.basename(subpath));

test('`typesVersions` has the declarations of every subpath', () => {
  const declared = subpaths.map((name) => [
    name,
    [path.posix.normalize(manifest.exports[`./${name}`].types)],
  ]);
  assert.deepEqual(manifest.typesVersions, { '*': Object.fromEntries(declared) });
});

describe('the forwarding files', () => {
  const ALL = subpaths.map((name) => `${name}.js`).sort();

  /** Gives a function that runs the script in a copy as npm does, and lists the scripts at its top. */
  function createCheckout(t) {
    const folder = createFolder(t);
    for (const part of ['package.json', 'scripts/forwarders.js', 'scripts/lib/run.js']) {
      fs.cpSync(path.join(root, part), path.join(folder, part));
    }
    return async (event, { project = folder, flags = [] } = {}) => {
      const env = { ...process.env, npm_lifecycle_event: event, npm_config_local_prefix: project };
      const args = ['scripts/forwarders.js', ...flags];
      const { status, output } = await runProgram(process.execPath, args, { cwd: folder, env });
      assert.equal(status, 0, output);
      return fs
        .readdirSync(folder)
        .filter((name) => name.endsWith('.js'))
        .sort();
    };
  }

  it('are there during a pack, and gone after it', async (t) => {
    const runScript = createCheckout(t);
    assert.deepEqual(await runScript('prepack'), ALL);
    assert.deepEqual(await runScript('postpack', { flags: ['--remove'] }), []);
  });

  it("are written for another project's install, and not for the checkout's own", async (t) => {
    const runScript = createCheckout(t);
    assert.deepEqual(await runScript('prepare'), []);
    assert.deepEqual(await runScript('prepare', { project: createFolder(t) }), ALL);
  });
});
