'use strict';

// Finds the gaps in a value at any depth, and makes a copy that has none.

const { isMap, isSet } = require('../../support/host.js');
const { defineField, isObject } = require('../../support/values.js');
const { isData } = require('../format/tags.js');
const { Gap } = require('./gap.js');
const { state } = require('../../support/peek.js');
const { gapAt, prototypeBehindTraps, symbolGapsOn } = require('./traps.js');

/**
 * What a container holds, with a Gap for each trap. No getter runs.
 * @param {any} container
 * @returns {unknown[]}
 */
function contentsOf(container) {
  if (isMap(container)) return [...container.keys(), ...container.values()];
  if (isSet(container)) return [...container];
  const values = Reflect.ownKeys(container).map((key) => {
    const descriptor = Object.getOwnPropertyDescriptor(container, key);
    return descriptor?.get ? gapAt(container, key) : descriptor?.value;
  });
  return values.concat(symbolGapsOn(container).map(([, gap]) => gap));
}

/**
 * The containers in `value` from which a gap can be reached.
 * @param {unknown} value
 */
function containersWithGaps(value) {
  /** @type {Set<object>} */
  const found = new Set();
  if (!state.hasGaps || !isObject(value)) return found;
  /** @type {Map<object, object[]>} */
  const holders = new Map([[value, []]]);
  for (const object of holders.keys()) {
    try {
      for (const inner of isData(object) ? contentsOf(object) : []) {
        if (!isObject(inner)) continue;
        if (Gap.is(inner)) found.add(object);
        else if (holders.has(inner)) holders.get(inner)?.push(object);
        else holders.set(inner, [object]);
      }
    } catch {
      // A Proxy may refuse to be looked at. We set no trap in one.
    }
  }
  for (const object of found) for (const holder of holders.get(object) ?? []) found.add(holder);
  return found;
}

/**
 * Whether `value` is a Gap, or holds one or a trap.
 * @param {unknown} value
 */
function hasGaps(value) {
  return containersWithGaps(value).size > 0 || Gap.is(value);
}

/** @param {object} container */
function emptyLike(container) {
  if (isMap(container)) return new Map();
  if (isSet(container)) return new Set();
  return Array.isArray(container) ? [] : Object.create(prototypeBehindTraps(container));
}

/**
 * `value` without its gaps. Only the containers that lead to a gap are copied. In the copy an
 * object lacks the key, and an array has `undefined`.
 * @param {unknown} value
 * @returns {any}
 */
function withoutTraps(value) {
  /** @type {Map<any, any>} */
  const copies = new Map(Array.from(containersWithGaps(value), (it) => [it, emptyLike(it)]));
  const copyOf = (/** @type {unknown} */ it) => copies.get(it) ?? it;
  for (const [container, copy] of copies) {
    if (isMap(container)) for (const [key, it] of container) copy.set(copyOf(key), copyOf(it));
    else if (isSet(container)) for (const it of container) copy.add(copyOf(it));
    else copyProperties(container, copy, copyOf);
  }
  return Gap.is(value) ? undefined : copyOf(value);
}

/**
 * @param {object} source
 * @param {object} copy
 * @param {(value: unknown) => unknown} copyOf
 */
function copyProperties(source, copy, copyOf) {
  for (const key of Reflect.ownKeys(source)) {
    const descriptor = Object.getOwnPropertyDescriptor(source, key) ?? {};
    if (gapAt(source, key) || Gap.is(descriptor.value)) {
      const isItem = Array.isArray(source) && typeof key === 'string' && +key < source.length;
      if (isItem) defineField(copy, key, undefined);
      continue;
    }
    if ('value' in descriptor) descriptor.value = copyOf(descriptor.value);
    Object.defineProperty(copy, key, descriptor);
  }
}

module.exports = { hasGaps, withoutTraps };
