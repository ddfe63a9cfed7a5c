'use strict';

const fs = require('node:fs');
const path = require('node:path');
const manifest = require('../../package.json');
const { FALLBACK } = require('../lib/fallback.js');
const { machinePathsIn } = require('../lib/machine-paths.js');
const { cacheFolder, fail, output, root, run } = require('../lib/run.js');

const MAX_BYTES = 40e6;

/** They would build the checkout's own addons, and the copy has no sources. */
const PACK_SCRIPTS = ['prepare', 'prepack', 'postpack'];

/** @param {number} bytes */
const megabytes = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;

/**
 * Copies the package with these binaries, and no others that may lie in `native/`.
 * @param {string[]} binaries
 */
function stage(binaries) {
  const folder = cacheFolder('staging', 'package');
  fs.rmSync(folder, { recursive: true, force: true });
  // Of the files at the top, npm takes those that it would take from the checkout.
  const top = fs
    .readdirSync(root, { withFileTypes: true })
    .filter((entry) => entry.isFile() || manifest.files.includes(entry.name));
  for (const name of [...top.map((entry) => entry.name), FALLBACK]) {
    fs.cpSync(path.join(root, name), path.join(folder, name), { recursive: true });
  }
  for (const file of binaries) fs.cpSync(file, path.join(folder, 'native', path.basename(file)));
  run(process.execPath, ['scripts/forwarders.js', '--into', folder]);

  const scripts = Object.entries(manifest.scripts).filter(([name]) => !PACK_SCRIPTS.includes(name));
  const staged = { ...manifest, scripts: Object.fromEntries(scripts) };
  fs.writeFileSync(path.join(folder, 'package.json'), `${JSON.stringify(staged, null, 2)}\n`);
  return folder;
}

/**
 * Packs the package in `folder`. The tarball reaches `destination` only if it is fit to ship.
 * @param {string} folder
 * @param {string} destination
 */
function pack(folder, destination) {
  const scratch = cacheFolder('staging');
  fs.mkdirSync(scratch, { recursive: true });
  const flags = ['--json', '--pack-destination', scratch];
  /** @type {{ filename: string, size: number, files: { path: string }[] }[]} */
  const [{ filename, size, files }] = Object.values(
    JSON.parse(output('npm', ['pack', ...flags], { cwd: folder })),
  );

  if (size >= MAX_BYTES) {
    fail(`${filename} would be ${megabytes(size)}, and must stay under ${megabytes(MAX_BYTES)}.`);
  }
  for (const file of files.filter((each) => each.path.startsWith('lib/dist/'))) {
    const [leaked] = machinePathsIn(fs.readFileSync(path.join(folder, file.path)));
    if (leaked) fail(`${file.path} names ${leaked}, a folder of this machine.`);
  }
  const tarball = path.resolve(destination, filename);
  fs.cpSync(path.join(scratch, filename), tarball);
  return { tarball, size };
}

module.exports = { megabytes, pack, stage };
