'use strict';

// Unpacks programs from one release of Debian, whichever the machine has. That needs no root and
// installs nothing. Debian 12's will not do: its wine lacks a DLL that Rust needs, and its musl
// cannot load Node.

const fs = require('node:fs');
const path = require('node:path');
const { ask } = require('../lib/run.js');
const { call, keptFolder } = require('./tools.js');

const RELEASE = 'trixie';
const KEYRING = '/usr/share/keyrings/debian-archive-keyring.gpg';

const FOR_WINE = ['wine64', 'libwine', 'libz-mingw-w64', 'libunwind8', 'libc6', 'libgcc-s1'];
const FOR_ARM64 = ['qemu-user', 'libc6:arm64', 'libgcc-s1:arm64', 'libstdc++6:arm64'];
const PACKAGES = [...FOR_WINE, ...FOR_ARM64, 'musl', 'musl:arm64', 'patchelf'];

/** The mirror that the machine's own apt uses. */
function mirror() {
  const format = ['--format', '$(REPO_URI)'];
  const [first] = ask('apt-get', 'indextargets', ...format, 'Label: Debian')?.split('\n') ?? [];
  if (first) return first;
  throw new Error(
    'The emulators come from Debian, and apt knows no mirror of it. Use Debian 12 or later, and run `apt-get update` once.',
  );
}

/** @param {string} folder */
function unpack(folder) {
  const scratch = path.join(folder, 'download');
  fs.mkdirSync(path.join(scratch, 'lists', 'partial'), { recursive: true });
  const source = `deb [arch=amd64,arm64 signed-by=${KEYRING}] ${mirror()} ${RELEASE} main\n`;
  fs.writeFileSync(path.join(scratch, 'sources.list'), source);
  const options = [
    `Dir::Etc::SourceList=${scratch}/sources.list`,
    'Dir::Etc::SourceParts=-',
    `Dir::State::Lists=${scratch}/lists`,
    'Dir::State::Status=/dev/null',
    `Dir::Cache=${scratch}`,
    'Debug::NoLocking=1',
    'APT::Architectures=amd64,arm64',
  ];
  const apt = ['apt-get', ...options.flatMap((option) => ['--option', option])];
  call([...apt, 'update', '--error-on=any']);
  call([...apt, 'download', ...PACKAGES], { cwd: scratch });
  for (const file of fs.readdirSync(scratch).filter((name) => name.endsWith('.deb'))) {
    call(['dpkg', '--extract', path.join(scratch, file), folder]);
  }
  fs.rmSync(scratch, { recursive: true });
  fs.symlinkSync('usr/lib', path.join(folder, 'lib'));
}

/**
 * Runs patchelf, on the C library that it was unpacked with.
 * @param {string} debian
 * @param {string[]} args
 */
function patchelf(debian, ...args) {
  const { loader, libraries } = glibcOf(debian);
  call([loader, '--library-path', libraries, path.join(debian, 'usr/bin/patchelf'), ...args]);
}

/** @param {string} debian */
function glibcOf(debian) {
  const libraries = path.join(debian, 'usr/lib/x86_64-linux-gnu');
  return { libraries, loader: path.join(libraries, 'ld-linux-x86-64.so.2') };
}

/**
 * Makes wine use the files beside it, and not the machine's.
 * @param {string} debian
 */
function relocateWine(debian) {
  const { loader, libraries } = glibcOf(debian);
  const programs = path.join(debian, 'usr/lib/wine');
  // This replaces a script that looks in /usr.
  fs.renameSync(path.join(programs, 'wineserver64'), path.join(programs, 'wineserver'));
  for (const name of ['wine64', 'wineserver']) {
    const changes = ['--set-interpreter', loader, '--force-rpath', '--set-rpath', libraries];
    patchelf(debian, ...changes, path.join(programs, name));
  }
  // The server looks for its character sets in wine/wine/nls.
  fs.symlinkSync('.', path.join(debian, 'usr/share/wine/wine'));
}

/** The folder that stands for the root of that Debian. */
function unpackedDebian() {
  if (process.platform !== 'linux' || process.arch !== 'x64') {
    throw new Error('The emulators run on Linux x64. To test this machine, name `here`.');
  }
  return keptFolder('debian', [RELEASE, PACKAGES], (folder) => {
    unpack(folder);
    relocateWine(folder);
  });
}

module.exports = { patchelf, unpackedDebian };
