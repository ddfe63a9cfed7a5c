'use strict';

const { ask, fail } = require('./run.js');

/** What `@napi-rs/cli` needs. The package itself runs on older versions. */
const OLDEST_NODE = '20.17';

function missingTool() {
  const { node } = process.versions;
  if (node.localeCompare(OLDEST_NODE, 'en', { numeric: true }) < 0) {
    return `Node ${OLDEST_NODE} or later, and this is ${node}`;
  }
  if (ask('cargo', '--version') === undefined) {
    return 'Rust (https://rustup.rs), and `cargo` cannot be run';
  }
}

/** Ends this process with an explanation if it cannot build an addon. */
function requireToolchain() {
  const missing = missingTool();
  if (!missing) return;
  fail(
    `Building mnemonica needs ${missing}.`,
    'A tarball from `npm run release` installs without a build, on Node 18 or later.',
  );
}

/** The Rust target triple of this machine. */
function hostTarget() {
  return ask('rustc', '--print', 'host-tuple') ?? '';
}

module.exports = { hostTarget, requireToolchain };
