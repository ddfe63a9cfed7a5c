'use strict';

// The text by which a journal knows that an input is unchanged. Its hash is stored, so the text
// for a given value must never change.
//
// It is written from the packed record, so that a row and its saved copy cannot disagree. Each
// container is one line, after the containers that it holds, and `#2` stands for line 2. Equal
// containers have the same line, so it makes no difference whether they are one object or two.
// Every text has its length in front, so nothing in it can pass for structure.

const { isDate } = require('../../support/host.js');
const { isObject } = require('../../support/values.js');
const { TAGGED_CLASSES } = require('../format/error-parts.js');
const { TAG, isIndex } = require('../format/tags.js');
const { escapeName } = require('../format/text.js');
const { peek } = require('../../support/peek.js');
const { readOrGap } = require('../gaps/traps.js');
const { follow } = require('../omit/paths.js');
const { kindOf } = require('../pack/kinds.js');
const { Notation } = require('../pack/notation.js');
const { packWith } = require('./pack.js');
const { settingsOf } = require('./settings.js');

/** @import { AnyObject } from '../../support/values.js' */
/** @import { PackingOptions } from '../pack/packer.js' */
/** @import { LogOptions } from './settings.js' */

/**
 * A packed container, in the order in which it is written.
 * @typedef {{ start: string, labels: string[], values: unknown[] }} Contents
 */

/** @param {string} text */
const counted = (text) => `${text.length}:${text}`;

/** @param {any} packed */
const isOmitted = (packed) => packed?.[TAG] === 'omitted';

/** @param {any} packed */
const isMark = (packed) => isOmitted(packed) || packed?.[TAG] === 'unsaved';

/**
 * @param {any} packed
 * @returns {string | undefined} nothing for a container
 */
function leafText(packed) {
  if (typeof packed === 'string') return `"${packed.length}:${packed}`;
  if (typeof packed !== 'object' || packed === null) return `=${packed};`;
  const { [TAG]: tag, value } = packed;
  if (tag === 'omitted') return '-';
  if (tag === 'unsaved') return '?';
  if (tag === 'undefined') return '=undefined;';
  const isText = tag && tag !== 'codec' && (typeof value === 'string' || value?.[TAG] === 'text');
  const isContainer = tag === 'object' || tag === 'dictionary' || tag === 'error';
  return isText && !isContainer && !TAGGED_CLASSES.has(tag)
    ? `<${tag}${leafText(value)}`
    : undefined;
}

/**
 * @param {string} start
 * @param {AnyObject} properties
 * @param {string} [except]
 * @returns {Contents}
 */
function propertiesOf(start, properties, except) {
  /** @param {string} name */
  const counts = (name) => {
    const packed = properties[name];
    return name !== except && !isOmitted(packed) && !(isMark(packed) && packed.hidden);
  };
  const names = Object.keys(properties).filter(counts).sort();
  return { start, labels: names.map(counted), values: names.map((name) => properties[name]) };
}

/**
 * @param {unknown[]} items
 * @returns {Contents}
 */
function itemsOf(items) {
  let { length } = items;
  while (isOmitted(items[length - 1])) length--;
  return { start: '[', labels: [], values: items.slice(0, length) };
}

/**
 * @param {AnyObject} properties of an array that has named ones
 * @returns {Contents}
 */
function namedItemsOf(properties) {
  const entries = Object.entries(properties);
  const items = itemsOf(entries.filter(([key]) => isIndex(key)).map(([, item]) => item)).values;
  const named = propertiesOf('[', Object.fromEntries(entries.filter(([key]) => !isIndex(key))));
  const labels = [...items.map(() => ''), ...named.labels];
  return { start: '[', labels, values: [...items, ...named.values] };
}

/**
 * Sorts the entries of a Map or a Set by key. Those whose key is a container keep their order. One
 * that was not saved does not count, as the loaded collection lacks it.
 * @param {string} start
 * @param {unknown[][]} entries
 * @param {any[]} shared
 * @returns {Contents}
 */
function entriesOf(start, entries, shared) {
  const keyed = entries
    .filter((entry) => !entry.some(isMark))
    .map((entry) => ({ entry, key: leafText(resolve(entry[0], shared)) ?? '' }))
    .sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key)));
  return { start, labels: [], values: keyed.flatMap(({ entry }) => entry) };
}

/**
 * @param {any} packed
 * @param {any[]} shared
 */
function resolve(packed, shared) {
  return packed?.[TAG] === 'shared' ? shared[packed.value] : packed;
}

/**
 * @param {any} packed
 * @param {any[]} shared
 * @returns {Contents}
 */
function contentsOf(packed, shared) {
  if (Array.isArray(packed)) return itemsOf(packed);
  const { [TAG]: tag, value } = packed;
  if (tag === undefined) return propertiesOf('{', packed);
  if (tag === 'object' || tag === 'dictionary') return propertiesOf('{', value);
  if (tag === 'array') return namedItemsOf(value);
  if (tag === 'sparse') return propertiesOf(`(sparse ${packed.length})`, value);
  if (tag === 'Map') return entriesOf('(Map)', value, shared);
  if (tag === 'Set')
    return entriesOf(
      '(Set)',
      Array.from(value, (it) => [it]),
      shared,
    );
  if (tag === 'codec')
    return { start: '(codec)', labels: [counted(escapeName(packed.name))], values: [value] };
  // What is left is an error. Its stack tells where the program is, and nothing of the input.
  return propertiesOf(`(${packed.class ?? tag})`, value, 'stack');
}

/**
 * Uses no recursion, since through `shared` a value can be of any depth.
 * @param {AnyObject} record packed
 * @param {any[]} shared
 */
function packedText(record, shared) {
  /** @type {Map<string, string>} */
  const lines = new Map();
  /** @param {string} line */
  const refer = (line) => {
    if (!lines.has(line)) lines.set(line, `#${lines.size};`);
    return /** @type {string} */ (lines.get(line));
  };
  /**
   * What stands for a container that was met before: its line, or its depth while it is open.
   * @type {Map<unknown, string | number>}
   */
  const met = new Map();
  const path = [{ packed: record, contents: propertiesOf('{', record), done: 0, text: '' }];
  /**
   * A cycle is written as the place to which it leads back. Each place is a line too: the place
   * of its holder, and its position there.
   */
  const places = ['^'];
  /** @param {number} depth */
  const placeAt = (depth) => {
    while (places.length <= depth)
      places.push(refer(`^${places.at(-1)}${path[places.length - 1].done}`));
    return places[depth];
  };

  for (;;) {
    const top = path[path.length - 1];
    const { start, labels, values } = top.contents;
    if (top.done === values.length) {
      if (path.length === 1) return [...lines.keys(), start + top.text].join('\n');
      met.set(top.packed, refer(start + top.text));
      path.pop();
      places.length = Math.min(places.length, path.length);
      continue;
    }
    const packed = resolve(values[top.done], shared);
    const known = leafText(packed) ?? met.get(packed);
    if (known === undefined) {
      met.set(packed, path.length);
      path.push({ packed, contents: contentsOf(packed, shared), done: 0, text: '' });
    } else {
      top.text += (labels[top.done] ?? '') + (typeof known === 'number' ? placeAt(known) : known);
      top.done++;
    }
  }
}

/**
 * The same text for a record of primitives and dates, such as a table's row, with no packer.
 * @param {AnyObject} record
 * @param {PackingOptions} settings
 */
function flatText(record, { omit, codecs }) {
  const notation = new Notation();
  let text = '{';
  try {
    for (const name of Object.keys(record).sort()) {
      if (!omit.isEmpty && omit.covers(name, follow(omit.paths, name))) continue;
      // An escaped name may sort differently, so leave this record to the packer.
      if (escapeName(name) !== name) return undefined;
      const value = readOrGap(record, name);
      let packed;
      if (!isObject(value) && typeof value !== 'symbol') packed = notation.primitive(value);
      else if (isDate(value) && kindOf(value, codecs) === 'Date')
        packed = notation.asText('Date', value);
      else return undefined;
      text += counted(name) + leafText(packed);
    }
    return text;
  } catch {
    // A getter or a codec has thrown. The packer will make a gap of it.
    return undefined;
  }
}

/**
 * A text that is the same for equal records, and has nothing of an omitted value.
 * @param {AnyObject} record
 * @param {LogOptions} [options]
 */
function canonicalText(record, options) {
  const settings = settingsOf(options);
  const text = peek(() => flatText(record, settings));
  if (text !== undefined) return text;
  const { records, shared } = packWith([record], { ...settings, marksUndefined: true });
  return packedText(records[0], shared);
}

module.exports = { canonicalText };
