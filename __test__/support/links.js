'use strict';

// Links between folders. Windows lets anyone make a junction, but wine has no links at all.

const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

let isSupported;

function canLink() {
  if (isSupported !== undefined) return isSupported;
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'mnemonica-'));
  try {
    fs.mkdirSync(path.join(folder, 'target'));
    fs.symlinkSync(path.join(folder, 'target'), path.join(folder, 'link'), 'junction');
    return (isSupported = true);
  } catch (error) {
    if (error.code !== 'ENOTSUP') throw error;
    return (isSupported = false);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

/** The options of a test whose subject is a link. */
const needsLinks = () => ({ skip: !canLink() && 'this system has no links' });

/** Not hard links: one test could not delete its link while another has the same file open. */
function mirror(from, to) {
  fs.mkdirSync(to, { recursive: true });
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const copy = entry.isDirectory() ? mirror : fs.copyFileSync;
    copy(path.join(from, entry.name), path.join(to, entry.name));
  }
}

/** Our package's manifest and declarations, and scripts that lead to the real ones. */
function standIn(from, to) {
  for (const folder of ['.', 'bin', 'entries']) {
    fs.mkdirSync(path.join(to, folder), { recursive: true });
    for (const entry of fs.readdirSync(path.join(from, folder), { withFileTypes: true })) {
      const [real, place] = [from, to].map((base) => path.join(base, folder, entry.name));
      if (real.endsWith('.js'))
        fs.writeFileSync(place, `module.exports = require(${JSON.stringify(real)});`);
      else if (entry.isFile()) fs.copyFileSync(real, place);
    }
  }
}

/** Makes the package in `home` a dependency of the project in `folder`, under `name`. */
function linkPackage(home, folder, name) {
  const modules = path.join(folder, 'node_modules');
  fs.mkdirSync(modules, { recursive: true });
  if (canLink()) return fs.symlinkSync(home, path.join(modules, name), 'junction');
  (name === 'mnemonica' ? standIn : mirror)(home, path.join(modules, name));
  // A copy does not lead back to the original's neighbours, where this one has its program.
  if (path.basename(home) === 'typescript-7') {
    mirror(path.join(home, '..', '@typescript'), path.join(modules, '@typescript'));
  }
}

module.exports = { linkPackage, needsLinks };
