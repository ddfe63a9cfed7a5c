'use strict';

/** The contenders, by the title of their column. */
const LIBRARIES = { ours: 'mnemonica', '0.9.99787': 'mnemonica-0.9', '1.3.1': 'mnemonica-1.3' };

/**
 * @param {string} title
 * @returns {any}
 */
function loadLibrary(title) {
  return require(LIBRARIES[/** @type {keyof typeof LIBRARIES} */ (title)]);
}

module.exports = { LIBRARIES, loadLibrary };
