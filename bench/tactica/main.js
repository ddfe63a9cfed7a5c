'use strict';

// Usage: node bench/tactica/main.js [--no-peer]
// Times the whole `tactica` process, beside @mnemonica/tactica 0.4.1.

const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { ensureInstalled } = require('../../scripts/lib/install.js');
const { root } = require('../../scripts/lib/run.js');
const harness = require('../lib/harness.js');
const { writeProject } = require('./project.js');

const SIZES = [1_000, 2_500, 5_000, 10_000];
/** The peer takes minutes on anything larger. */
const PEER_SIZE = 1_000;

const OURS = { script: path.join(root, 'bin', 'tactica.js'), runs: 9 };
const PEER = { script: path.join(__dirname, 'node_modules/tactica-0.4/lib/cli.js'), runs: 3 };

/**
 * Every run starts with no output, and must end with all the types in the registry.
 * @param {{ script: string, runs: number }} tool
 * @param {string} cwd
 * @param {number} types
 */
function measure({ script, runs }, cwd, types) {
  const output = path.join(cwd, '.tactica');
  const samples = Array.from({ length: runs }, () => {
    fs.rmSync(output, { recursive: true, force: true });
    const args = ['--require', path.join(__dirname, 'peak-memory.js'), script];
    const start = performance.now();
    const run = spawnSync(process.execPath, args, {
      cwd,
      stdio: ['ignore', 'ignore', 'inherit', 'pipe'],
    });
    const milliseconds = performance.now() - start;
    const registry = fs.readFileSync(path.join(output, 'registry.ts'), 'utf8');
    const found = registry.match(/^\s*'Model[\w.]*':/gm)?.length;
    if (found !== types) throw new Error(`${script} found ${found} of ${types} types`);
    return { milliseconds, megabytes: (Number(run.output[3]) * 1024) / 1e6 };
  });
  return {
    time: harness.spreadOf(samples.map((sample) => sample.milliseconds)),
    memory: `${Math.round(Math.max(...samples.map((sample) => sample.megabytes)))} MB`,
  };
}

/**
 * @param {number} size
 * @param {boolean} withPeer
 */
function rowFor(size, withPeer) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'tactica-bench-'));
  try {
    const types = writeProject(folder, size);
    const ours = measure(OURS, folder, types);
    const peer = withPeer ? measure(PEER, folder, types) : undefined;
    return [
      size.toLocaleString('en-US'),
      types.toLocaleString('en-US'),
      harness.formatSpread(ours.time, 'ms'),
      ours.memory,
      peer ? `${harness.formatSpread(peer.time, 'ms')}, ${peer.memory}` : 'not run',
      peer ? `${Math.round(peer.time.median / ours.time.median)}x` : '',
    ];
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

const { values } = parseArgs({ options: { 'no-peer': { type: 'boolean' } } });
if (!values['no-peer']) ensureInstalled(__dirname);
harness.printMachine();
harness.printHeader(['Files', 'Types', 'Time', 'Peak memory', '0.4.1', 'Speed-up']);
for (const size of SIZES) harness.printRow(rowFor(size, !values['no-peer'] && size === PEER_SIZE));
