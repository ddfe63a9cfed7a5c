'use strict';

const { rulesFor } = require('../omit/rules.js');

/** @import { Codec } from '../pack/kinds.js' */
/** @import { PackingOptions } from '../pack/packer.js' */

/**
 * As users give them to `pipeline()`, which has checked them.
 * @typedef {{ omit?: readonly (string | symbol)[], codecs?: Record<string, Codec> }} LogOptions
 */

/** @type {WeakMap<LogOptions, PackingOptions>} */
const known = new WeakMap();

/** @type {Map<any, any>} */
const NO_REFS = new Map();

/** @type {LogOptions} */
const NO_OPTIONS = {};

/**
 * How values are packed in a log.
 * @param {LogOptions} [options]
 */
function settingsOf(options = NO_OPTIONS) {
  let settings = known.get(options);
  if (settings === undefined) {
    settings = {
      omit: rulesFor(options.omit),
      codecs: new Map(Object.entries(options.codecs ?? {})),
      refNames: NO_REFS,
      isLossy: true,
      savesHoles: true,
      namesErrorsByClass: false,
      marksUndefined: false,
    };
    known.set(options, settings);
  }
  return settings;
}

module.exports = { settingsOf };
