'use strict';

// Each bundler with no more settings than an entry, a place for the output and where it will run.
// A build gives the bundler's errors and warnings.

const path = require('node:path');
const { promisify } = require('node:util');

async function esbuild(folder, options) {
  const { warnings } = await require('esbuild').build({
    absWorkingDir: folder,
    entryPoints: ['main.js'],
    outdir: 'out',
    bundle: true,
    minify: true,
    logLevel: 'silent',
    ...options,
  });
  return warnings.map(({ text }) => text);
}

async function webpack(folder, options) {
  const stats = await promisify(require('webpack'))({
    context: folder,
    mode: 'production',
    entry: './main.js',
    output: { path: path.join(folder, 'out') },
    ...options,
  });
  const { errors, warnings } = stats.toJson('errors-warnings');
  return [...errors, ...warnings].map(({ message }) => message);
}

/** Vite's settings for a project, with a logger that adds to `complaints`. */
async function viteSettings(folder, complaints) {
  const { createLogger } = await import('vite');
  const complain = (message) => complaints.push(message);
  const customLogger = {
    ...createLogger('silent'),
    warn: complain,
    warnOnce: complain,
    error: complain,
  };
  return { root: folder, customLogger, logLevel: 'warn' };
}

async function vite(folder) {
  const { build } = await import('vite');
  const complaints = [];
  await build({ ...(await viteSettings(folder, complaints)), build: { outDir: 'out' } });
  return complaints;
}

module.exports = { esbuild, vite, viteSettings, webpack };
