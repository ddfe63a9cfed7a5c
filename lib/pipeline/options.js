'use strict';

// Checks what users pass in. An unknown option is refused: a mistyped `checkpoint` or `omit` would
// otherwise show only as a doubled row or a leaked secret.

const { Limit } = require('./gates/limit.js');
const { LONGEST_DELAY_MS } = require('./gates/timers.js');
const { describe, wrongArgument } = require('./messages.js');

/** @typedef {[expected: string, accepts: (value: any) => boolean]} Rule */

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
  delay: ['milliseconds', is.delay],
  pause: ['milliseconds above 0', (value) => value === Infinity || (is.delay(value) && value > 0)],
  size: ['a whole number above 0', (value) => Number.isInteger(value) && value > 0],
  rate: ['a number above 0', (value) => Number.isFinite(value) && value > 0],
  version: ['a string or a number', (value) => is.text(value) || Number.isFinite(value)],
  rerun: ["'changed'", (value) => value === 'changed'],
  keep: ["'history'", (value) => value === 'history'],
  limits: [
    'what limit() gives, or an array of those',
    (value) => [value].flat().every((it) => it instanceof Limit),
  ],
  signal: ['an AbortSignal', (value) => is.function(value?.throwIfAborted)],
  codecs: [
    'an object of codecs, each with is, encode and decode',
    (value) => typeof value === 'object' && value !== null && Object.values(value).every(is.codec),
  ],
};

/** What every kind of step takes. */
const ANY_STEP = { timeout: RULES.timeout, when: RULES.function, version: RULES.version };

/** The options of the steps whose function may be retried. */
const REPEATABLE = {
  attempts: RULES.positive,
  backoff: RULES.backoff,
  retryIf: RULES.function,
  ...ANY_STEP,
  limit: RULES.limits,
  reads: RULES.fields,
};

const STEP = { drop: RULES.fields, checkpoint: RULES.flag, ...REPEATABLE };

const WATCHING = { signal: RULES.signal, onProgress: RULES.function, progress: RULES.flag };

const RUN = {
  env: RULES.any,
  key: RULES.function,
  journal: RULES.text,
  concurrency: RULES.positive,
  maxFailures: RULES.count,
  onResult: RULES.function,
  onFailure: RULES.function,
  ...WATCHING,
  rerun: RULES.rerun,
  keep: RULES.keep,
  onMissing: RULES.function,
  maxMissing: RULES.count,
};

/** @type {Record<string, Record<string, Rule>>} */
const OPTIONS = {
  pipeline: { codecs: RULES.codecs, omit: RULES.fields, around: RULES.function },
  step: STEP,
  filter: REPEATABLE,
  batch: {
    size: RULES.size,
    weight: RULES.function,
    wait: RULES.delay,
    splitIf: RULES.function,
    ...STEP,
  },
  each: {
    into: RULES.text,
    key: RULES.function,
    drop: RULES.fields,
    reads: RULES.fields,
    ...ANY_STEP,
  },
  limit: {
    concurrency: RULES.positive,
    rate: RULES.rate,
    per: RULES.timeout,
    cost: RULES.function,
    pauseIf: RULES.function,
    maxPause: RULES.pause,
  },
  one: { env: RULES.any, key: RULES.key, signal: RULES.signal },
  run: RUN,
  resume: {
    ...RUN,
    from: RULES.text,
    patch: RULES.function,
    where: RULES.function,
    final: RULES.flag,
  },
  results: { journal: RULES.text, key: RULES.key },
  diff: {
    journal: RULES.text,
    env: RULES.any,
    sample: RULES.positive,
    patch: RULES.function,
    concurrency: RULES.positive,
    onChange: RULES.function,
    ...WATCHING,
  },
  bullmqProcessor: {
    env: RULES.any,
    key: RULES.function,
    patch: RULES.function,
    from: RULES.text,
    rerun: RULES.rerun,
  },
};

/** @type {Record<string, string[]>} */
const REQUIRED = { batch: ['size'], each: ['into'], results: ['journal'], diff: ['journal'] };

/**
 * Options that would do nothing without another.
 * @type {Record<string, Record<string, string>>}
 */
const NEEDS = {
  limit: { per: 'rate', cost: 'rate', maxPause: 'pauseIf' },
  run: { rerun: 'journal', keep: 'journal', onMissing: 'journal', maxMissing: 'onMissing' },
};

/**
 * Gives a copy of the options of a call, so that a later change to them has no effect.
 * @param {string} call
 * @param {unknown} [given]
 * @returns {any}
 */
function checkOptions(call, given = {}) {
  if (typeof given !== 'object' || given === null || Array.isArray(given))
    throw wrongArgument(`the options of ${call} should be an object, and are ${describe(given)}`);
  const rules = OPTIONS[call];
  /** @type {Record<string, unknown>} */
  const options = {};
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(rules, name))
      throw wrongArgument(`${call} has no option ${name}, only ${Object.keys(rules).join(', ')}`);
    const [expected, accepts] = rules[name];
    if (value === undefined) continue;
    if (!accepts(value))
      throw wrongArgument(`the option ${name} should be ${expected}, and is ${describe(value)}`);
    options[name] = rules[name] !== RULES.any && Array.isArray(value) ? [...value] : value;
  }
  for (const name of REQUIRED[call] ?? [])
    if (!(name in options)) throw wrongArgument(`${call} needs the option ${name}`);
  for (const [name, other] of Object.entries(NEEDS[call] ?? {}))
    if (name in options && !(other in options))
      throw wrongArgument(`the option ${name} needs the option ${other}`);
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
  throw wrongArgument(
    `the name of ${owner} should start with a capital letter and have no . / or :, and is ${found}`,
  );
}

/** @param {any} source */
function isIterable(source) {
  const isObject = typeof source === 'object' && source !== null;
  return isObject && (Symbol.asyncIterator in source || Symbol.iterator in source);
}

/** @param {unknown} source */
function checkSource(source) {
  if (isIterable(source)) return;
  throw wrongArgument(
    `the source should be an iterable or a stream of rows, and is ${describe(source)}`,
  );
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

module.exports = {
  checkKey,
  checkName,
  checkOptions,
  checkSource,
  isDelay: is.delay,
  isIterable,
  uniqueKey,
};
