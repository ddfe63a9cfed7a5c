'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const esbuild = require('esbuild');
const { createProject, succeed } = require('../support/hazards.js');

const EXPECTED = {
  fields: { owner: 'Ada', paid: true, weight: 2 },
  constructors: ['Parcel', 'Order', 'Cart', 'Mnemonica', 'Mnemosyne'],
  isOrder: true,
  heard: ['Cart', 'Order', 'Parcel', 'Parcel'],
  refusal: [true, 'ALREADY_DECLARED'],
  renamedErrors: [],
};

async function bundle(t, outfile, options) {
  const folder = createProject(t, 'bundle');
  const { warnings } = await esbuild.build({
    absWorkingDir: folder,
    entryPoints: ['app.js'],
    bundle: true,
    platform: 'node',
    logLevel: 'silent',
    outfile,
    ...options,
  });
  assert.deepEqual(warnings, []);
  return folder;
}

describe('an esbuild bundle', () => {
  for (const [outfile, options] of Object.entries({
    'out/app.mjs': { format: 'esm' },
    // Node 18 cannot `require` an ES module.
    'out/app.cjs': { format: 'cjs', alias: { 'mnemonica/module': 'mnemonica' } },
  })) {
    it(`runs with the package left external, as minified ${options.format}`, async (t) => {
      const folder = await bundle(t, outfile, {
        ...options,
        minify: true,
        external: ['mnemonica'],
      });
      assert.deepEqual(JSON.parse(await succeed(folder, [outfile])), EXPECTED);
    });
  }

  for (const [manner, options] of Object.entries({
    'as it is': {},
    minified: { minify: true },
    'minified with names kept': { minify: true, keepNames: true },
  })) {
    it(`runs without node_modules when the addon is copied, ${manner}`, async (t) => {
      const folder = await bundle(t, 'out/app.js', { ...options, loader: { '.node': 'copy' } });
      fs.rmSync(path.join(folder, 'node_modules'), { recursive: true });
      assert.deepEqual(JSON.parse(await succeed(folder, ['out/app.js'])), EXPECTED);
    });
  }
});
