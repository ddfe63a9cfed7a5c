'use strict';

// Checks the options of `snapshot`, `restore` and `replay`.

const { isObject, isPlain } = require('../support/values.js');
const { readFlag, readOptions } = require('../lineage/options.js');
const { describe, spell, wrongArgument } = require('../lineage/messages.js');
const { rulesFor } = require('../values/omit/rules.js');

/** @import { Codec } from '../values/pack/kinds.js' */
/** @import { PackingOptions } from '../values/pack/packer.js' */
/** @typedef {PackingOptions & { savesArguments: boolean }} SavingOptions */

/**
 * @typedef {object} LoadingOptions
 * @property {Map<unknown, Codec>} codecs
 * @property {Map<unknown, unknown>} refs
 * @property {Map<string, string>} renames
 */

/** @type {Map<any, any>} */
const NOTHING = new Map();

/**
 * An option that holds things by name.
 * @param {string} option
 * @param {unknown} given
 * @param {string} expected of each thing
 * @param {(thing: any) => boolean} isValid
 * @returns {Map<string, any>}
 */
function readTable(option, given, expected, isValid) {
  if (given === undefined) return NOTHING;
  if (!isPlain(given))
    throw wrongArgument(`${option} should be a plain object, not ${describe(given)}`);
  const table = new Map();
  for (const name of Object.keys(given)) {
    const thing = given[name];
    if (!isValid(thing))
      throw wrongArgument(`${spell([option, name])} should be ${expected}, not ${describe(thing)}`);
    table.set(name, thing);
  }
  return table;
}

/** @param {string[]} needed the functions of each codec */
function codecsReader(needed) {
  const expected = `an object with a function as ${needed.join(' and as ')}`;
  const isValid = (/** @type {any} */ codec) =>
    needed.every((name) => typeof codec?.[name] === 'function');
  return (/** @type {unknown} */ given) => readTable('codecs', given, expected, isValid);
}

const readEncoders = codecsReader(['is', 'encode']);
const readDecoders = codecsReader(['decode']);

/**
 * Refs are matched by identity, so a number or a string cannot be one.
 * @param {unknown} given
 */
function readRefs(given) {
  const expected = 'an object, a function or a symbol';
  return readTable('refs', given, expected, (it) => isObject(it) || typeof it === 'symbol');
}

/**
 * @param {unknown} options of `snapshot`
 * @returns {SavingOptions}
 */
function readSavingOptions(options) {
  const {
    args,
    omit = [],
    codecs,
    refs,
    lossy,
  } = readOptions(options, ['args', 'omit', 'codecs', 'refs', 'lossy']);
  if (!Array.isArray(omit) || !omit.every((key) => ['string', 'symbol'].includes(typeof key)))
    throw wrongArgument('omit should be an array of field names or paths');
  return {
    savesArguments: readFlag('args', args),
    isLossy: readFlag('lossy', lossy),
    omit: rulesFor(omit),
    codecs: readEncoders(codecs),
    refNames:
      refs === undefined
        ? NOTHING
        : new Map(Array.from(readRefs(refs), ([name, value]) => [value, name])),
  };
}

/**
 * @param {unknown} options of `restore` or `replay`
 * @returns {LoadingOptions}
 */
function readLoadingOptions(options) {
  const { codecs, refs, rename } = readOptions(options, ['codecs', 'refs', 'rename']);
  return {
    codecs: readDecoders(codecs),
    refs: readRefs(refs),
    renames: readTable('rename', rename, 'the path of a type', (it) => typeof it === 'string'),
  };
}

module.exports = { readSavingOptions, readLoadingOptions };
