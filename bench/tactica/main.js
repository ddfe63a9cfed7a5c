'use strict';

// Usage: node bench/tactica/main.js [--no-peer]
// Times the whole `tactica` process, beside @mnemonica/tactica 0.4.1.

const { spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { createInterface } = require('node:readline');
const { parseArgs } = require('node:util');
const { ensureInstalled } = require('../../scripts/lib/install.js');
const { root } = require('../../scripts/lib/run.js');
const harness = require('../lib/harness.js');
const { writeProject } = require('./project.js');

/** The peer is run on the first size alone: it takes minutes on anything larger. */
const PROJECTS = [
  { size: 1_000, withCompiler: false },
  { size: 1_000, withCompiler: true },
  { size: 10_000, withCompiler: false },
];
const SAVES = 5;

const OURS = { script: path.join(root, 'bin', 'tactica.js'), runs: 7 };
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
    const fields = fs.readFileSync(path.join(output, 'types.ts'), 'utf8');
    if (script === OURS.script && /: (any|unknown);/.test(fields))
      throw new Error('A field is untyped');
    return { milliseconds, megabytes: (Number(run.output[3]) * 1024) / 1e6 };
  });
  return {
    time: harness.spreadOf(samples.map((sample) => sample.milliseconds)),
    memory: `${Math.round(Math.max(...samples.map((sample) => sample.megabytes)))} MB`,
  };
}

/**
 * How long `--watch` takes from a save that adds a type to the report of it.
 * @param {string} cwd
 */
async function measureWatch(cwd) {
  const watcher = spawn(process.execPath, [OURS.script, '--watch'], {
    cwd,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const lines = createInterface({ input: watcher.stdout })[Symbol.asyncIterator]();
  /** @param {string} start */
  async function lineThatStarts(start) {
    for (let line = await lines.next(); !line.done; line = await lines.next()) {
      if (line.value.startsWith(start)) return;
    }
    throw new Error('The watcher has ended');
  }
  const samples = [];
  try {
    await lineThatStarts('Watching');
    // The first save also waits for the run that the watcher makes as it starts.
    for (let save = 0; save <= SAVES; save++) {
      const start = performance.now();
      fs.appendFileSync(path.join(cwd, 'src/area0/file0.ts'), `Model0.define('Saved${save}');\n`);
      await lineThatStarts('Generated');
      if (save > 0) samples.push(performance.now() - start);
    }
  } finally {
    if (watcher.kill()) await once(watcher, 'exit');
  }
  return harness.spreadOf(samples);
}

/**
 * @param {(typeof PROJECTS)[number]} project
 * @param {boolean} withPeer
 */
async function rowFor({ size, withCompiler }, withPeer) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'tactica-bench-'));
  try {
    const types = writeProject(folder, size, withCompiler);
    const peer = withPeer ? measure(PEER, folder, types) : undefined;
    const ours = measure(OURS, folder, types);
    const speedUp = peer && peer.time.median / ours.time.median;
    return [
      size.toLocaleString('en-US'),
      types.toLocaleString('en-US'),
      withCompiler ? 'a tenth' : 'none',
      harness.formatSpread(ours.time, 'ms'),
      ours.memory,
      harness.formatSpread(await measureWatch(folder), 'ms'),
      peer ? `${harness.formatSpread(peer.time, 'ms')}, ${peer.memory}` : 'not run',
      speedUp ? `${speedUp.toFixed(speedUp < 10 ? 1 : 0)}x` : '',
    ];
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

async function main() {
  const { values } = parseArgs({ options: { 'no-peer': { type: 'boolean' } } });
  if (!values['no-peer']) ensureInstalled(__dirname);
  harness.printMachine();
  const columns = ['Files', 'Types', 'Need the compiler', 'Time', 'Peak memory'];
  harness.printHeader([...columns, 'A save under `--watch`', '0.4.1', 'Speed-up']);
  for (const project of PROJECTS) {
    harness.printRow(
      await rowFor(project, !values['no-peer'] && project.size === PROJECTS[0].size),
    );
  }
}

main();
