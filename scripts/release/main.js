'use strict';

// Usage: npm run release [-- [--into FOLDER] PLATFORM...]
// Builds those platforms, or all, and packs them with the others whose binaries are current.

const path = require('node:path');
const { parseArgs } = require('node:util');
const { ensureInstalled } = require('../lib/install.js');
const { platforms } = require('../lib/platforms.js');
const { fail, root, run } = require('../lib/run.js');
const { requireToolchain } = require('../lib/toolchain.js');
const { binariesOf, build, isCurrent } = require('./binaries.js');
const { checkBinary } = require('./checks.js');
const { megabytes, pack, stage } = require('./pack.js');

/** @typedef {import('../lib/platforms.js').Platform} Platform */

/**
 * Linux without more means glibc.
 * @param {Platform} platform
 */
const shortName = ({ name }) => name.replace(/-gnu$/, '');

/** @param {Platform[]} some */
const listOf = (some) => some.map(shortName).join(', ');

/**
 * @param {string} name
 * @param {Platform[]} known
 */
function platformNamed(name, known) {
  return (
    known.find((platform) => name === platform.name || name === shortName(platform)) ??
    fail(`There is no platform ${name}. Choose from ${listOf(known)}.`)
  );
}

/** @param {Platform} platform */
function requireFit(platform) {
  const faults = binariesOf(platform).flatMap((file) => checkBinary(file, platform.triple));
  if (faults.length > 0) fail('Nothing was packed:', ...faults);
}

const { values, positionals } = parseArgs({
  options: { into: { type: 'string' } },
  allowPositionals: true,
});
ensureInstalled(root);
const known = platforms();
const wanted = positionals.length > 0 ? positionals.map((n) => platformNamed(n, known)) : known;
if (process.platform !== 'linux')
  fail('A release is built on Linux, whichever platforms it is for.');
requireToolchain();

for (const platform of wanted) {
  if (isCurrent(platform)) continue;
  console.log(`Building ${shortName(platform)}`);
  build(platform);
}
run(process.execPath, ['scripts/wasm/main.js']);
run(process.execPath, ['scripts/build.js', 'types']);

const packed = known.filter(isCurrent);
const overtaken = wanted.filter((platform) => !packed.includes(platform));
if (overtaken.length > 0) {
  fail(`Nothing was packed: the sources changed during the build of ${listOf(overtaken)}.`);
}
packed.forEach(requireFit);

// npm runs a script at the top of the checkout, wherever the command was typed.
const destination = values.into ? path.resolve(process.env.INIT_CWD ?? '', values.into) : root;
const main = pack(stage(packed.flatMap(binariesOf)), destination);
const forwarder = pack(path.join(root, 'entries', 'tactica-package'), destination);

const absent = known.filter((platform) => !packed.includes(platform));
console.log(`${main.tarball} (${megabytes(main.size)})`);
console.log(`  has WebAssembly, and the addons for ${listOf(packed)}`);
if (absent.length > 0) console.log(`  has no addons for ${listOf(absent)}`);
console.log(`${forwarder.tarball}\n  is @mnemonica/tactica`);
