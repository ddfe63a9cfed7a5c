'use strict';

// Every failed key of each group, small enough for a page. `page/keys.js` reads it.

const { deflateSync } = require('node:zlib');

/**
 * Sorted keys start alike, so each is written as the length that it shares with the one before, and
 * the rest. Deflate alone leaves a million serial numbers at over 2 MB.
 * @param {string[]} keys
 * @returns {string} Base64
 */
function packKeys(keys) {
  /** @type {number[]} */
  const shared = [];
  let previous = '';
  const rests = [...keys].sort().map((key) => {
    let length = 0;
    while (length < key.length && key[length] === previous[length]) length++;
    shared.push(length);
    previous = key;
    return key.slice(length);
  });
  return deflateSync(JSON.stringify([shared, rests])).toString('base64');
}

module.exports = { packKeys };
