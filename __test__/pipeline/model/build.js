'use strict';

// Makes a real pipeline of a program. Its steps report to their `env`, which has:
//
// - `level` and `salt`, which choose the faults;
// - `call(step, { keys, rows, texts, attempt }, work)`, which returns `work()` or a promise of it;
// - `onPass(step, key, text)`, as in `plain.js`.

const { final, pipeline } = require('mnemonica/pipeline');
const { DROPS, READS, textOf, user } = require('./plain.js');

class BadRow extends Error {}

function errorFor(step, key, { attempt, env }) {
  const fault = user.faultOf(step, key, attempt, env.level, env.salt);
  if (!fault) return undefined;
  const error = new BadRow(`${step.name} refuses ${key}`);
  return fault === 'final' ? final(error) : error;
}

function resultFor(step, row) {
  if (step.kind === 'filter') return user.keeps(step, row);
  if (step.kind === 'each') return user.childrenOf(step, row);
  const fields = user.fieldsFor(step, row);
  return step.gives === 'nothing' ? void Object.assign(row, fields) : fields;
}

/** What the step got, as text. Then it makes its change inside the row. */
function receive(step, row) {
  const text = textOf(row);
  user.touch(step, row);
  return text;
}

const singleFunction = (step) => (row, context) => {
  const { env, key, attempt } = context;
  const text = receive(step, row);
  return env.call(step, { keys: [key], rows: [row], texts: [text], attempt }, () => {
    const error = errorFor(step, key, context);
    if (error) throw error;
    env.onPass(step, key, text);
    return resultFor(step, row);
  });
};

/** A batch that returns nothing can fail a row only by throwing. */
const isAllOrNothing = ({ splits, gives }) => splits || gives === 'nothing';

const batchFunction = (step) => (rows, context) => {
  const { env, keys, attempt } = context;
  const texts = rows.map((row) => receive(step, row));
  return env.call(step, { keys, rows, texts, attempt }, () => {
    const errors = keys.map((key) => errorFor(step, key, context));
    if (isAllOrNothing(step) && errors.some(Boolean)) throw errors.find(Boolean);
    const entries = rows.map((row, index) => {
      if (errors[index]) return errors[index];
      env.onPass(step, keys[index], texts[index]);
      return resultFor(step, row);
    });
    if (step.gives === 'nothing') return undefined;
    if (step.gives === 'array') return entries;
    return new Map(keys.map((key, index) => [key, entries[index]]).reverse());
  });
};

function optionsOf(step, limits) {
  const { version, attempts, backoff, checkpoint, size, wait } = step;
  const options = {
    version,
    attempts,
    backoff,
    checkpoint,
    size,
    wait,
    when: step.hasWhen ? (row) => user.when(step, row) : undefined,
    reads: step.hasReads ? READS : undefined,
    drop: step.drops ? DROPS : undefined,
    limit: step.limits?.flatMap((index) => limits[index] ?? []),
    weight: step.hasWeight ? user.weight : undefined,
    splitIf: size && isAllOrNothing(step) ? (error) => error instanceof BadRow : undefined,
    into: step.child && step.name.toLowerCase(),
    key: step.hasKey ? user.childKey : undefined,
  };
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

/** `settings` has the `limits` that steps name by index, and `around`. */
function build(program, settings = {}) {
  const { limits = [], around = (_, next) => next() } = settings;
  let built = pipeline(program.name, { around: program.hasAround ? around : undefined });
  for (const step of program.steps) {
    const fn = step.kind === 'batch' ? batchFunction(step) : singleFunction(step);
    const child = step.child ? [build(step.child, settings)] : [];
    built = built[step.kind](step.name, fn, ...child, optionsOf(step, limits));
  }
  return built;
}

/** The program with a last checkpoint, `Stored`, which gets the whole row. */
function withDestination(program, size) {
  const stored = { kind: 'batch', name: 'Stored', version: 0, checkpoint: true, hasFaults: true };
  return {
    ...program,
    steps: [...program.steps, { ...stored, size, gives: 'array', pace: 'promise' }],
  };
}

module.exports = { build, withDestination };
