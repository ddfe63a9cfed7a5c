'use strict';

// What `npm run release` refuses. `__test__/slow/install.js` runs it whole.

const assert = require('node:assert/strict');
const { createHash, randomBytes } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const { faultsOf } = require('../../scripts/release/checks.js');
const { createFolder, root, runNode, runProgram } = require('../support/consumer.js');

const PAGE = 4096;
const CODE = Buffer.alloc(2.5 * PAGE, 'code');

/** `code`, followed by the signature that a linker gives it. */
function signed(code, { flags = 0x20002, covered = code.length } = {}) {
  const hashes = [];
  for (let at = 0; at < covered; at += PAGE) {
    const page = code.subarray(at, Math.min(at + PAGE, covered));
    hashes.push(createHash('sha256').update(page).digest());
  }
  const index = [0xfade0cc0, 0, 1, 0, 20];
  const directory = [0xfade0c02, 0, 0x20400, flags, 40, 0, 0, hashes.length, covered, 0x2002000c];
  const words = Buffer.from(Uint32Array.of(...index, ...directory).buffer).swap32();
  return Buffer.concat([code, words, ...hashes]);
}

const COMMON = { exports: ['napi_register_module_v1'], systemVersions: [], unbound: [] };
const MACOS = {
  libraries: ['/usr/lib/libSystem.B.dylib'],
  systemVersions: ['11.0'],
  installName: '@rpath/addon.node',
  unwinds: true,
  stringsAt: 4096,
};

/** A Rust target, and what is read in a binary that is fit for it. */
const FIT = {
  glibc: [
    'x86_64-unknown-linux-gnu',
    {
      kind: 'ELF X86_64 LIBRARY',
      libraries: ['libc.so.6', 'libpthread.so.0', 'ld-linux-x86-64.so.2'],
      systemVersions: ['2.2.5', '2.9', '2.17'],
    },
  ],
  musl: [
    'aarch64-unknown-linux-musl',
    { kind: 'ELF ARM64 LIBRARY', libraries: ['libc.so'], unbound: ['malloc'] },
  ],
  windows: [
    'x86_64-pc-windows-gnullvm',
    { kind: 'PE X86_64 LIBRARY', libraries: ['KERNEL32.dll', 'api-ms-win-crt-heap-l1-1-0.dll'] },
  ],
  mac: [
    'aarch64-apple-darwin',
    { ...MACOS, kind: 'MACHO ARM64 LIBRARY', signatureAt: CODE.length },
  ],
  intelMac: ['x86_64-apple-darwin', { ...MACOS, kind: 'MACHO X86_64 LIBRARY', signatureAt: null }],
};

function faults(system, { content = signed(CODE), ...changes } = {}) {
  const [triple, facts] = FIT[system];
  const binary = { name: 'addon.node', content, facts: { ...COMMON, ...facts, ...changes } };
  return [...faultsOf(binary, triple)];
}

describe('a binary', () => {
  for (const system of Object.keys(FIT)) {
    it(`that is fit for ${system} passes`, () => assert.deepEqual(faults(system), []));
  }

  const changedAfterSigning = signed(CODE).fill(0, 2 * PAGE, 2 * PAGE + 1);
  for (const [system, changes, fault] of [
    ['glibc', { kind: 'ELF ARM64 LIBRARY' }, /is ELF ARM64 LIBRARY, and must be ELF X86_64/],
    ['windows', { kind: 'ELF X86_64 LIBRARY' }, /must be PE X86_64 LIBRARY/],
    ['musl', { exports: [] }, /does not export napi_register_module_v1/],
    ['mac', { exports: [...COMMON.exports, 'sqlite3_open'] }, /1 more, such as sqlite3_open/],
    ['glibc', { libraries: ['libgcc_s.so.1'] }, /needs libgcc_s\.so\.1/],
    ['musl', { libraries: ['libc.so.6'] }, /needs libc\.so\.6/],
    ['windows', { libraries: ['VCRUNTIME140.dll'] }, /needs VCRUNTIME140\.dll/],
    ['windows', { libraries: ['libnode.dll'] }, /needs libnode\.dll/],
    ['windows', { libraries: ['libunwind.dll'] }, /needs libunwind\.dll/],
    ['mac', { libraries: ['/opt/homebrew/lib/libiconv.dylib'] }, /needs \/opt\/homebrew/],
    ['glibc', { systemVersions: ['2.2.5', '2.28'] }, /needs glibc 2\.28, and must run on 2\.17/],
    ['glibc', { systemVersions: [] }, /asks for no version of glibc/],
    ['glibc', { unbound: ['statx'] }, /imports what glibc does not have: statx/],
    ['mac', { systemVersions: ['13.0'] }, /needs macOS 13\.0, and must run on 11\.0/],
    ['mac', { unbound: ['iconv'] }, /imports what macOS does not have: iconv/],
    ['mac', { installName: '/build/libaddon.dylib' }, /install name \/build\//],
    ['mac', { unwinds: false }, /a panic would abort/],
    ['mac', { stringsAt: 4100 }, /misaligned table of strings/],
    ['mac', { signatureAt: null }, /has no code signature/],
    ['mac', { content: changedAfterSigning }, /does not match page 2/],
    ['mac', { content: signed(CODE, { covered: PAGE }) }, /does not cover the whole file/],
    ['mac', { content: signed(CODE, { flags: 0 }) }, /is no ad-hoc signature/],
    ['intelMac', { content: changedAfterSigning, signatureAt: CODE.length }, /does not match/],
    ['musl', { content: Buffer.from(path.join(root, 'src', 'lib.rs')) }, /folder of this machine/],
  ]) {
    it(`for ${system} is refused: ${fault.source.replaceAll('\\', '')}`, () => {
      const found = faults(system, changes);
      assert.equal(found.length, 1, found.join('\n'));
      assert.match(found[0], fault);
    });
  }
});

it('an unknown platform is refused by name, before anything is built', async () => {
  const { status, output } = await runNode(root, ['scripts/release/main.js', 'win32-x64', 'beos']);
  assert.equal(status, 1);
  assert.match(output, /^There is no platform beos\. Choose from linux-x64, .*win32-arm64\.\n$/);
});

it('kept binaries are current until a source changes', async (t) => {
  const sources = ['Cargo.toml', 'Cargo.lock', '.cargo/config.toml', 'build.rs', 'src/lib.rs'];
  const files = [...sources, 'crates/journal/src/migrations/1.sql'];
  const folder = createFolder(t, Object.fromEntries(files.map((file) => [file, ''])));
  for (const part of ['package.json', 'scripts/lib', 'scripts/release']) {
    fs.cpSync(path.join(root, part), path.join(folder, part), { recursive: true });
  }
  fs.writeFileSync(
    path.join(folder, 'scripts/release/compile.js'),
    'exports.compile = () => __filename;',
  );
  const script = `const { build, binariesOf, isCurrent } = require('./scripts/release/binaries.js');
    const platform = { name: 'win32-x64' };
    const isCurrentAfter = (change) => (build(platform), change(), isCurrent(platform));
    JSON.stringify({
      unbuilt: isCurrent(platform),
      documented: isCurrentAfter(() => fs.writeFileSync('README.md', '')),
      incomplete: isCurrentAfter(() => fs.rmSync(binariesOf(platform)[1])),
      unnoticed: ${JSON.stringify([...files, 'crates/new.rs', 'scripts/release/linking.js'])}
        .filter((file) => isCurrentAfter(() => fs.appendFileSync(file, ' '))),
    })`;
  const env = { ...process.env, CARGO_TARGET_DIR: 'target' };
  const { output } = await runProgram(process.execPath, ['--print', script], { cwd: folder, env });
  const expected = { unbuilt: false, documented: true, incomplete: false, unnoticed: [] };
  assert.equal(output, `${JSON.stringify(expected)}\n`);
});

it('a tarball of 40 MB is not delivered', async (t) => {
  const folder = createFolder(t, {
    'package/package.json': '{ "name": "large", "version": "1.0.0" }',
    'package/noise': randomBytes(40.1e6),
  });
  const script = `require(${JSON.stringify(path.join(root, 'scripts/release/pack.js'))})
    .pack('package', 'delivered')`;
  const options = { cwd: folder, env: { ...process.env, CARGO_TARGET_DIR: folder } };
  const { status, output } = await runProgram(process.execPath, ['--eval', script], options);
  assert.equal(status, 1);
  assert.match(output, /large-1\.0\.0\.tgz would be 40\.1 MB, and must stay under 40\.0 MB/);
  assert.ok(!fs.existsSync(path.join(folder, 'delivered')));
});
