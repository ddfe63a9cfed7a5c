'use strict';

// Usage: node scripts/platforms/main.js [--tarball FILE] [--only PART_OF_A_PATH] [PLATFORM...]
// Installs the tarball of `npm run release`, and tests it on each platform. Every one is tried, so
// that one run shows all the failures. See docs/platforms.md.

const fs = require('node:fs');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { name, version } = require('../../package.json');
const { root } = require('../lib/run.js');
const { mapInParallel } = require('../released/pool.js');
const { FEWER_TRIES, PARTS } = require('./parts.js');
const { PLATFORMS } = require('./platforms.js');
const { layOut } = require('./stage.js');
const { runFile } = require('./test-file.js');

/** @typedef {{ isPassed: boolean, text: string }} Line of the summary */

/** @param {string} message */
function refuse(message) {
  console.error(message);
  return process.exit(2);
}

function readCommandLine() {
  const { values, positionals } = parseArgs({
    options: { tarball: { type: 'string' }, only: { type: 'string', multiple: true } },
    allowPositionals: true,
  });
  const known = Object.keys(PLATFORMS);
  const unknown = positionals.find((platform) => !known.includes(platform));
  if (unknown) refuse(`There is no platform ${unknown}, only ${known.join(', ')}.`);

  const tarball = path.resolve(values.tarball ?? path.join(root, `${name}-${version}.tgz`));
  if (!fs.existsSync(tarball)) refuse(`${tarball} does not exist. \`npm run release\` makes it.`);

  const { only = [''] } = values;
  const parts = Object.entries(PARTS)
    .map(([part, all]) => ({ part, files: all.filter((it) => only.some((p) => it.includes(p))) }))
    .filter(({ files }) => files.length > 0);
  if (parts.length === 0) refuse(`No test file matches ${only.join(' or ')}.`);

  const platforms = positionals.length > 0 ? positionals : known.filter((it) => it !== 'here');
  return { platforms, tarball, parts };
}

/**
 * @param {string} file
 * @param {Parameters<typeof runFile>[1]} where
 */
async function runAndTell(file, where) {
  const start = performance.now();
  const outcome = await runFile(file, where);
  const seconds = Math.round((performance.now() - start) / 1000);
  console.log(`${outcome.failure ? 'FAILED' : 'passed'}  ${file} (${seconds} s)`);
  for (const skip of outcome.skipped) console.log(`        skipped "${skip.name}": ${skip.reason}`);
  if (outcome.failure) console.log(outcome.failure.replace(/^/gm, '        '));
  return outcome;
}

/**
 * @param {string} title
 * @param {import('./test-file.js').Outcome[]} outcomes
 * @returns {Line}
 */
function lineFor(title, outcomes) {
  const passed = outcomes.reduce((sum, outcome) => sum + outcome.passed, 0);
  const skipped = outcomes.flatMap((outcome) => outcome.skipped).length;
  const failed = outcomes.filter(({ failure }) => failure).map(({ file }) => file);
  const where = failed.length > 0 ? `; failures in ${failed.join(', ')}` : '';
  return { isPassed: !where, text: `${title}: ${passed} passed, ${skipped} skipped${where}` };
}

/**
 * @param {string} platform
 * @param {ReturnType<typeof readCommandLine>} request
 */
async function test(platform, { tarball, parts }) {
  const machine = PLATFORMS[platform]();
  // People's folders have spaces. No accent, because on Windows that crashes Node 22's `cpSync`.
  const stage = fs.realpathSync.native(fs.mkdtempSync(path.join(machine.temp, 'mnemonica stage-')));
  try {
    const suite = layOut(stage, tarball, machine);
    const env = {
      ...(machine.isSlow && { ...FEWER_TRIES, NODE_COMPILE_CACHE: path.join(stage, 'cache') }),
      ...process.env,
      ...machine.env,
      MNEMONICA_CORE: 'native',
      EXPECTED_BUILD: machine.build,
    };
    const where = { suite, node: machine.node, env };
    const all = parts.flatMap(({ files }) => files);
    const outcomes = await mapInParallel(all, (file) => runAndTell(file, where));
    return parts.map(({ part, files }) => {
      const own = outcomes.filter(({ file }) => files.includes(file));
      return lineFor(`${platform}, ${part}`, own);
    });
  } finally {
    machine.stop?.();
    fs.rmSync(stage, { recursive: true, force: true, maxRetries: 5 });
  }
}

async function main() {
  const request = readCommandLine();
  /** @type {Line[]} */
  const summary = [];
  for (const platform of request.platforms) {
    console.log(`\n== ${platform}`);
    try {
      summary.push(...(await test(platform, request)));
    } catch (error) {
      const { message } = /** @type {Error} */ (error);
      console.error(message);
      summary.push({ isPassed: false, text: `${platform}: ${message.split('\n')[0]}` });
    }
  }
  console.log();
  for (const { isPassed, text } of summary)
    console.log(`${isPassed ? 'passed' : 'FAILED'}  ${text}`);
  if (!summary.every(({ isPassed }) => isPassed)) process.exitCode = 1;
}

void main();
