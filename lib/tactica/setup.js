'use strict';

// Finds the settings of a tsconfig file that are meant to load tactica, and silently do not.

const fs = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');

/** @typedef {import('../native/tactica.js').Setup} Setup */

const PLUGIN = 'mnemonica/plugin';
const FORWARDED = '@mnemonica/tactica';
const INSTALL_FORWARDER =
  'npm pack ./node_modules/mnemonica/entries/tactica-package && ' +
  'npm install --save-dev ./mnemonica-tactica-1.0.0.tgz';

/** The names that can only have been meant for our plugin. */
const MEANT_FOR_US = /^(@mnemonica\/tactica|mnemonica|tactica)(\/|$)/;

/** `mnemonica/plugin.js` and the like, which tsserver resolves as it does the short name. */
const FILE_SUFFIX = /(\/lib(\/index)?)?(\.js)?$/;

/**
 * @param {Setup} setup
 * @returns {string[]}
 */
function faultsOfSetup(setup) {
  const ofPlugins = setup.plugins.map((name) => faultOfPlugin(name, setup.tsconfig));
  return [...ofPlugins, faultOfTypeRoots(setup)].filter((fault) => fault !== undefined);
}

/**
 * @param {string} name
 * @param {string} tsconfig
 */
function faultOfPlugin(name, tsconfig) {
  const meant = name.replace(FILE_SUFFIX, '');
  if (!MEANT_FOR_US.test(name) || meant === PLUGIN) return undefined;
  if (meant !== FORWARDED) return `"${name}" will not load as a plugin; name it "${PLUGIN}"`;
  const manifest = manifestOf(FORWARDED, tsconfig);
  if (manifest?.forwardsTo === 'mnemonica') return undefined;
  const cause = manifest
    ? `the plugin "${name}" is the original package, whose command may replace this one`
    : `the plugin "${name}" is not installed, and will not load`;
  return `${cause}; name it "${PLUGIN}", or run: ${INSTALL_FORWARDER}`;
}

/** @param {Setup} setup */
function faultOfTypeRoots({ tsconfig, types, listsOutput, typePackage }) {
  if (typePackage === undefined || listsOutput) return undefined;
  const name = path.basename(typePackage);
  const remedy = `"typeRoots" will not load the generated types; add "${name}" to "types"`;
  if (types) return types.includes(name) || types.includes('*') ? undefined : remedy;
  // From version 6 on, the compiler loads only what `types` lists.
  const version = manifestOf('typescript', tsconfig)?.version;
  return Number.parseInt(version, 10) >= 6 ? `with TypeScript ${version}, ${remedy}` : undefined;
}

/**
 * The `package.json` of a package that the project can load, whatever its `exports` allow.
 * @param {string} name
 * @param {string} tsconfig
 */
function manifestOf(name, tsconfig) {
  const folders = createRequire(tsconfig).resolve.paths(name) ?? [];
  const files = folders.map((folder) => path.join(folder, name, 'package.json'));
  const file = files.find((it) => fs.existsSync(it));
  if (!file) return undefined;
  try {
    return JSON.parse(fs.readFileSync(file, 'utf8'));
  } catch {
    // A damaged package cannot be loaded either, so treat it as missing.
    return undefined;
  }
}

module.exports = { faultsOfSetup };
