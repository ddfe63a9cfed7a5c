'use strict';

// A trap is an accessor that stands in a gap, and throws when it is read. It stays until the
// property is assigned or deleted.

const { defineField } = require('../../support/values.js');
const { FROM_GAP, Gap, describeMissing, missingValueError } = require('./gap.js');
const { state } = require('../../support/peek.js');

/**
 * @typedef {(error: Error) => void} OnRead called on a read, even if the reader catches the error
 */

/** @type {WeakMap<object, Gap>} */
const gapsByGetter = new WeakMap();

/**
 * The gaps of symbol keys, by the Proxy that traps them and then by name.
 * @type {WeakMap<object, Map<string, Gap>>}
 */
const symbolGapsByPrototype = new WeakMap();

/** `console.log` reads these of every object. */
const READ_BY_PRINTERS = [
  Symbol.toStringTag,
  Symbol.iterator,
  Symbol.for('nodejs.util.inspect.custom'),
];

/**
 * @param {Gap} gap
 * @param {OnRead | undefined} onRead
 */
function fire(gap, onRead) {
  if (state.isPeeking) return void state.trapsPeeked++;
  const error = missingValueError(`reads ${describeMissing(gap.place, gap)}`);
  onRead?.(error);
  throw error;
}

/**
 * @param {object} holder
 * @param {Iterable<[string, Gap]>} gaps
 * @param {OnRead} [onRead]
 */
function setTraps(holder, gaps, onRead) {
  /** @type {Map<string, Gap> | undefined} */
  let ofSymbols;
  for (const [name, gap] of gaps) {
    if (gap.isOfSymbol) {
      (ofSymbols ??= new Map()).set(name, gap);
      continue;
    }
    const get = () => fire(gap, onRead);
    gapsByGetter.set(get, gap);
    Object.defineProperty(holder, name, {
      get,
      set(value) {
        defineField(this, name, value);
      },
      enumerable: !gap.isHidden,
      configurable: true,
    });
  }
  if (ofSymbols) trapSymbols(holder, ofSymbols, onRead);
}

/**
 * Only the description of a saved symbol is known, so no accessor can be defined for it. Its trap
 * is a Proxy as the prototype, which sees every read of a missing key.
 * @param {object} holder
 * @param {Map<string, Gap>} gaps
 * @param {OnRead | undefined} onRead
 */
function trapSymbols(holder, gaps, onRead) {
  const all = new Map([...symbolGapsOn(holder), ...gaps]);
  const prototype = new Proxy(Object.create(prototypeBehindTraps(holder)), {
    get(target, key, receiver) {
      const isSuspect = typeof key === 'symbol' && !READ_BY_PRINTERS.includes(key);
      const gap = isSuspect ? all.get(String(key)) : undefined;
      if (gap && !hasSymbol(receiver, String(key))) return fire(gap, onRead);
      return Reflect.get(target, key, receiver);
    },
  });
  symbolGapsByPrototype.set(prototype, all);
  Object.setPrototypeOf(holder, prototype);
}

/**
 * The prototype that `holder` had before it was given traps.
 * @param {object} holder
 * @returns {object | null}
 */
function prototypeBehindTraps(holder) {
  const prototype = Object.getPrototypeOf(holder);
  return symbolGapsByPrototype.has(prototype) ? Object.getPrototypeOf(prototype) : prototype;
}

/**
 * @param {object} holder
 * @param {string} name such as `Symbol(id)`
 */
function hasSymbol(holder, name) {
  return Object.getOwnPropertySymbols(holder).some((symbol) => String(symbol) === name);
}

/**
 * The symbol keys that `holder` still lacks.
 * @param {object} holder
 * @returns {[string, Gap][]}
 */
function symbolGapsOn(holder) {
  const gaps = state.hasGaps && symbolGapsByPrototype.get(Object.getPrototypeOf(holder));
  return gaps ? [...gaps].filter(([name]) => !hasSymbol(holder, name)) : [];
}

/**
 * The gap whose trap is at `holder[key]`, if one still is. It does not fire.
 * @param {object} holder
 * @param {PropertyKey} key for a symbol's gap, the symbol or the gap's name
 * @returns {Gap | undefined}
 */
function gapAt(holder, key) {
  if (!state.hasGaps) return undefined;
  const descriptor = Object.getOwnPropertyDescriptor(holder, key);
  if (descriptor) return descriptor.get && gapsByGetter.get(descriptor.get);
  return symbolGapsOn(holder).find(([name]) => name === String(key))?.[1];
}

/**
 * Reads a property while peeking. It gives a Gap for a trap, and for a getter that has read one.
 * @param {Record<PropertyKey, unknown>} holder
 * @param {string | number} key
 */
function readOrGap(holder, key) {
  const { trapsPeeked } = state;
  const value = holder[key];
  if (state.trapsPeeked === trapsPeeked) return value;
  return gapAt(holder, key) ?? new Gap(String(key), FROM_GAP);
}

/**
 * @param {object} holder
 * @returns {[string, Gap][]}
 */
function trapsOn(holder) {
  const traps = symbolGapsOn(holder);
  for (const name of state.hasGaps ? Object.getOwnPropertyNames(holder) : []) {
    const gap = gapAt(holder, name);
    if (gap) traps.push([name, gap]);
  }
  return traps;
}

module.exports = {
  setTraps,
  gapAt,
  readOrGap,
  trapsOn,
  symbolGapsOn,
  hasSymbol,
  prototypeBehindTraps,
};
