'use strict';

const PACKAGES = { ours: 'mnemonica', '0.9.99787': 'mnemonica-0.9', '1.3.1': 'mnemonica-1.3' };
const ORIGINALS = ['0.9.99787', '1.3.1'];

/**
 * A contender by the title of its column: a package, or ours as `flat` or on `WebAssembly`.
 * @param {string} title
 * @returns {any}
 */
function loadLibrary(title) {
  if (title === 'flat') return withFlatCollections(loadLibrary('ours'));
  if (title !== 'WebAssembly')
    return require(PACKAGES[/** @type {keyof typeof PACKAGES} */ (title)]);
  process.env.MNEMONICA_CORE = 'wasm';
  return loadLibrary('ours');
}

/** @param {any} library */
function withFlatCollections(library) {
  /** @param {object} [config] */
  const createTypesCollection = (config) =>
    library.createTypesCollection({ ...config, flat: true });
  return { ...library, createTypesCollection };
}

module.exports = { ORIGINALS, loadLibrary };
