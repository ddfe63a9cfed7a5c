'use strict';

// Has the Rust registry normalise a `$di`. Keys and values stay in JavaScript, and are joined with
// its answer.

const { optionalObject } = require('./definition.js');
const { entriesOf, isObject } = require('./objects.js');

/** @import { MoaInjection, MoaValue, MoaWiring, MoaWrittenEntry } from '../native/runtime.js' */
/** @import { Dictionary } from './objects.js' */

/** @typedef {'$ctor' | '$proto' | '$prop'} Section */

/**
 * @typedef {object} Entry one key of a normalised `$di`
 * @property {Section | '$current'} section
 * @property {string | symbol} key
 * @property {number} position among the owner's entries, as the registry counts them
 * @property {unknown} value as it was written
 * @property {MoaInjection | undefined} injection absent for a literal
 * @property {unknown} shown what `getTypeInfo` says of it
 * @property {boolean} isFilled it belongs on the prototype and is there
 */

/**
 * @typedef {object} Written a value in `$di`
 * @property {unknown} value
 * @property {Dictionary} [options] a copy of it, if it describes an injection
 * @property {MoaValue} summary
 */

/**
 * @typedef {object} WrittenDi
 * @property {Section[]} sections the ones that are declared, if only as `{}`
 * @property {Written} current
 * @property {(Written & { key: string | symbol })[]} entries
 * @property {MoaWrittenEntry[]} summaries one for each of `entries`
 */

/** @type {Section[]} */
const SECTIONS = ['$ctor', '$proto', '$prop'];

/** @param {unknown} option */
function wordOf(option) {
  if (option === undefined || option === null) return undefined;
  return typeof option === 'string' ? option : 'invalid';
}

/**
 * @param {unknown} value
 * @param {string} [impliedType] makes any object the description of an injection
 * @returns {Written}
 */
function readValue(value, impliedType) {
  if (typeof value === 'string') return { value, summary: { text: value } };
  if (!isObject(value)) return { value, summary: {} };
  const target = impliedType ?? (Object.hasOwn(value, 'type') ? value.type : undefined);
  if (typeof target !== 'string') return { value, summary: {} };
  const options = { ...value };
  const [instance, lifestyle] = [options.instance, options.lifestyle].map(wordOf);
  return { value, options, summary: { target, instance, lifestyle } };
}

/**
 * Reads the whole `$di` before anything is changed, because a getter in it may run any code.
 * @param {string} name
 * @param {Dictionary} di
 * @returns {WrittenDi}
 */
function readDi(name, di) {
  /** @type {WrittenDi} */
  const written = { sections: [], current: readValue(undefined), entries: [], summaries: [] };
  /** @type {Map<PropertyKey, number>} */
  const keyNumbers = new Map();
  /** @type {(section: Section | undefined, key: string | symbol, value: unknown) => void} */
  const add = (section, key, value) => {
    const entry = { key, ...readValue(value) };
    const number = keyNumbers.get(key) ?? keyNumbers.size;
    keyNumbers.set(key, number);
    written.entries.push(entry);
    written.summaries.push({ section, key: number, value: entry.summary });
  };

  for (const [key, value] of entriesOf(di)) {
    const section = SECTIONS.find((known) => known === key);
    if (section) {
      const declared = optionalObject(value, `$di::${section}`);
      if (declared) written.sections.push(section);
      for (const entry of entriesOf(declared)) add(section, ...entry);
    } else if (key === '$current') {
      written.current = readValue(value, name);
    } else {
      add(undefined, key, value);
    }
  }
  return written;
}

/**
 * Unknown keys and invalid values are shown as they were written.
 * @param {MoaInjection} injection
 * @param {Dictionary} [options]
 */
function show({ target, instance, lifestyle }, options = {}) {
  const { type: _, instance: writtenInstance, lifestyle: writtenLifestyle, ...unknown } = options;
  return {
    type: target,
    instance: instance === 'invalid' ? writtenInstance : instance,
    ...(lifestyle && { lifestyle: lifestyle === 'invalid' ? writtenLifestyle : lifestyle }),
    ...unknown,
  };
}

/**
 * @param {WrittenDi} written
 * @param {MoaWiring} wiring
 * @param {(name: any) => any} shownCurrentOf
 * @returns {{ current: Entry, entries: Entry[] }}
 */
function joinWiring(written, wiring, shownCurrentOf) {
  /** @type {Entry} */
  const current = {
    section: '$current',
    key: '$current',
    position: -1,
    value: written.current.value,
    injection: wiring.current,
    shown: show(wiring.current, written.current.options),
    isFilled: false,
  };
  const entries = wiring.entries.map(({ written: index, section, injection }, position) => {
    const { key, value, options } = written.entries[index];
    const shown = injection ? show(injection, options ?? shownCurrentOf(value)) : value;
    return { section, key, position, value, injection, shown, isFilled: false };
  });
  return { current, entries };
}

module.exports = { SECTIONS, readDi, joinWiring };
