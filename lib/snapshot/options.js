'use strict';

// Checks the options of `snapshot`, `restore` and `replay`.

const { isObject, isPlain } = require('../support/values.js');
const { readFlag, readOptions } = require('../lineage/options.js');
const { describe, refusal, spell } = require('../lineage/refusals.js');

/**
 * @typedef {object} Codec
 * @property {(value: unknown) => unknown} is
 * @property {(value: unknown) => unknown} encode
 * @property {(data: unknown) => unknown} decode
 */

/**
 * @typedef {object} SavingOptions
 * @property {boolean} savesArguments
 * @property {boolean} isLossy
 * @property {(string | symbol)[]} omit
 * @property {Map<string, Codec>} codecs
 * @property {Map<unknown, string>} refNames by the live value
 */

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
  if (!isPlain(given)) throw refusal(`${option} should be a plain object, not ${describe(given)}`);
  const table = new Map(Object.entries(given));
  for (const [name, thing] of table) {
    if (!isValid(thing))
      throw refusal(`${spell([option, name])} should be ${expected}, not ${describe(thing)}`);
  }
  return table;
}

/**
 * @param {unknown} given
 * @param {string[]} needed
 */
function readCodecs(given, needed) {
  if (given === undefined) return NOTHING;
  const expected = `an object with a function as ${needed.join(' and as ')}`;
  return readTable('codecs', given, expected, (codec) =>
    needed.every((name) => typeof codec?.[name] === 'function'),
  );
}

/**
 * A ref is known by its identity, which a number or a string does not have.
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
    throw refusal('omit should be an array of field names or paths');
  return {
    savesArguments: readFlag('args', args),
    isLossy: readFlag('lossy', lossy),
    omit,
    codecs: readCodecs(codecs, ['is', 'encode']),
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
    codecs: readCodecs(codecs, ['decode']),
    refs: readRefs(refs),
    renames: readTable('rename', rename, 'the path of a type', (it) => typeof it === 'string'),
  };
}

module.exports = { readSavingOptions, readLoadingOptions };
