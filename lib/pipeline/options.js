'use strict';

// Checks what users pass in. An unknown option is refused: a mistyped `checkpoint` or `omit` would
// otherwise show only as a doubled row or a leaked secret.

const { errors } = require('../../index.js');

/** @typedef {[expected: string, accepts: (value: any) => boolean]} Rule */

/** A longer timer would fire at once. */
const LONGEST_DELAY_MS = 2 ** 31 - 1;
const NAME = /^[\p{Lu}\p{Lo}][^./:]*$/u;
const LONE_SURROGATE = /\p{Surrogate}/u;

/** @type {Record<string, (value: any) => boolean>} */
const is = {
  function: (value) => typeof value === 'function',
  text: (value) => typeof value === 'string' && value !== '' && !LONE_SURROGATE.test(value),
  count: (value) => value === Infinity || (Number.isInteger(value) && value >= 0),
  delay: (value) => typeof value === 'number' && value >= 0 && value <= LONGEST_DELAY_MS,
  key: (value) => is.text(value) || Number.isFinite(value) || typeof value === 'bigint',
  field: (value) => typeof value === 'string' || typeof value === 'symbol',
  codec: (value) => [value?.is, value?.encode, value?.decode].every(is.function),
};

/** @type {Record<string, Rule>} */
const RULES = {
  any: ['anything', () => true],
  flag: ['true or false', (value) => typeof value === 'boolean'],
  function: ['a function', is.function],
  text: ['a string', is.text],
  key: ['a string or a number', is.key],
  count: ['a whole number', is.count],
  positive: ['a whole number above 0', (value) => is.count(value) && value > 0],
  fields: ['an array of names', (value) => Array.isArray(value) && value.every(is.field)],
  timeout: ['milliseconds above 0', (value) => is.delay(value) && value > 0],
  backoff: ['milliseconds or a function', (value) => is.delay(value) || is.function(value)],
  signal: ['an AbortSignal', (value) => is.function(value?.throwIfAborted)],
  codecs: [
    'an object of codecs, each with is, encode and decode',
    (value) => typeof value === 'object' && value !== null && Object.values(value).every(is.codec),
  ],
};

const RUN = {
  env: RULES.any,
  key: RULES.function,
  journal: RULES.text,
  concurrency: RULES.positive,
  signal: RULES.signal,
  maxFailures: RULES.count,
  onResult: RULES.function,
  onFailure: RULES.function,
  onProgress: RULES.function,
  progress: RULES.flag,
};

/** @type {Record<string, Record<string, Rule>>} */
const OPTIONS = {
  pipeline: { codecs: RULES.codecs, omit: RULES.fields },
  step: {
    drop: RULES.fields,
    checkpoint: RULES.flag,
    attempts: RULES.positive,
    backoff: RULES.backoff,
    retryIf: RULES.function,
    timeout: RULES.timeout,
  },
  one: { env: RULES.any, key: RULES.key, signal: RULES.signal },
  run: RUN,
  resume: { ...RUN, from: RULES.text, patch: RULES.function, where: RULES.function },
  bullmqProcessor: { env: RULES.any, key: RULES.function, patch: RULES.function },
};

/**
 * Gives a copy of the options of a call, so that a later change to them has no effect.
 * @param {string} call
 * @param {unknown} [given]
 * @returns {any}
 */
function checkOptions(call, given = {}) {
  if (typeof given !== 'object' || given === null || Array.isArray(given))
    throw refusal(`the options of ${call} should be an object, and are ${describe(given)}`);
  const rules = OPTIONS[call];
  /** @type {Record<string, unknown>} */
  const options = {};
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(rules, name))
      throw refusal(`${call} has no option ${name}, only ${Object.keys(rules).join(', ')}`);
    const [expected, accepts] = rules[name];
    if (value === undefined) continue;
    if (!accepts(value))
      throw refusal(`the option ${name} should be ${expected}, and is ${describe(value)}`);
    options[name] = rules[name] === RULES.fields ? [...value] : value;
  }
  return options;
}

/**
 * The name becomes that of a type.
 * @param {string} owner
 * @param {unknown} name
 */
function checkName(owner, name) {
  if (is.text(name) && NAME.test(String(name))) return;
  const found = typeof name === 'string' ? JSON.stringify(name) : describe(name);
  throw refusal(
    `the name of ${owner} should start with a capital letter and have no . / or :, and is ${found}`,
  );
}

/** @param {any} source */
function checkSource(source) {
  const isObject = typeof source === 'object' && source !== null;
  if (isObject && (Symbol.asyncIterator in source || Symbol.iterator in source)) return;
  throw refusal(`the source should be an iterable or a stream of rows, and is ${describe(source)}`);
}

/** @type {(what: string, delay: unknown) => void} */
function checkDelay(what, delay) {
  if (!is.delay(delay)) throw refusal(`${what} should be milliseconds, and is ${describe(delay)}`);
}

/** @param {unknown} key what the option `key` gave for a row */
function checkKey(key) {
  if (is.key(key)) return String(key);
  throw new TypeError(
    `the row has no key: expected a string or a number, and got ${describe(key)}`,
  );
}

const KEY_PREFIX = `${Date.now().toString(36)}-${Math.random().toString(36).slice(2)}-`;
let keysMade = 0;

/**
 * A key for a row that was given none. Its index would repeat between runs, and a step may use the
 * key to make a side effect idempotent.
 */
function uniqueKey() {
  return KEY_PREFIX + ++keysMade;
}

/**
 * Says what kind of value this is. A string or an object may hold a secret, and is not shown.
 * @param {unknown} value
 */
function describe(value) {
  if (value === '') return 'an empty string';
  if (typeof value === 'string') return 'a string';
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) return 'an array';
  return `an instance of ${Object.getPrototypeOf(value)?.constructor?.name ?? 'Object'}`;
}

/** @param {string} detail */
function refusal(detail) {
  return new errors.WRONG_ARGUMENTS_USED(detail);
}

module.exports = {
  checkDelay,
  checkKey,
  checkName,
  checkOptions,
  checkSource,
  describe,
  refusal,
  uniqueKey,
};
