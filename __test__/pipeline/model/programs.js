'use strict';

// Random pipelines, as JSON. `plain.js` says what one should do, and `build.js` makes it real.

const fc = require('fast-check');

/** A `wait` that no test sits out by accident. */
const FOR_EVER = 1e9;

const sometimes = fc.constantFrom(false, false, true);
const between = (min, max) => fc.integer({ min, max });

const anyStep = { hasWhen: sometimes, hasReads: sometimes, hasFaults: sometimes };

const repeatable = {
  ...anyStep,
  pace: fc.constantFrom('sync', 'promise', 'timer'),
  attempts: between(1, 3),
  backoff: fc.constantFrom(0, 3),
  limits: fc.constantFrom([], [], [0], [1], [0, 1], [1, 0]),
};

const setting = {
  ...repeatable,
  checkpoint: fc.boolean(),
  drops: sometimes,
  overwrites: sometimes,
  pushes: sometimes,
};

const kinds = {
  step: { ...setting, gives: fc.constantFrom('fields', 'nothing') },
  filter: repeatable,
  batch: {
    ...setting,
    gives: fc.constantFrom('array', 'map', 'nothing'),
    size: between(1, 7),
    hasWeight: sometimes,
    splits: fc.boolean(),
    wait: fc.constantFrom(FOR_EVER, FOR_EVER, 0, 4),
  },
};

const stepOf = (kind, parts = kinds[kind]) =>
  fc.record({ kind: fc.constant(kind), ...parts }, { noNullPrototype: true });

function pipelines(depth) {
  const choices = ['step', 'step', 'batch', 'batch', 'filter'].map((kind) => stepOf(kind));
  if (depth > 0) {
    const own = { drops: sometimes, hasKey: fc.boolean(), child: pipelines(depth - 1) };
    const each = stepOf('each', { ...anyStep, ...own, pace: repeatable.pace });
    choices.push(each, each);
  }
  const steps = fc.array(fc.oneof(...choices), { maxLength: 2 + depth, size: 'max' });
  return fc.record({ steps, hasAround: sometimes });
}

/** Gives each step a name that no other has, also among the children's. */
function named({ steps, hasAround }, name) {
  const withName = (step, index) => ({
    ...step,
    name: `${name}${index}`,
    version: 0,
    ...(step.child && { child: named(step.child, `${name}${index}c`) }),
  });
  return { name, hasAround, steps: steps.map(withName) };
}

const programs = pipelines(2)
  .filter(({ steps }) => steps.length > 0)
  .map((program) => named(program, 'S'));

const limits = fc.record({
  concurrency: fc.constantFrom(undefined, 1, 2),
  rate: fc.constantFrom(undefined, 3, 8),
  hasCost: fc.boolean(),
});

/** The steps of a program and of all its children. */
const stepsIn = ({ steps }) =>
  steps.flatMap((step) => [step, ...(step.child ? stepsIn(step.child) : [])]);

/** fast-check's settings. FUZZ_SEED and FUZZ_RUNS ask for other cases, or for more. */
const fuzzing = (runs) => ({
  seed: Number(process.env.FUZZ_SEED ?? 1),
  numRuns: Number(process.env.FUZZ_RUNS ?? runs),
  includeErrorInReport: true,
});

module.exports = { FOR_EVER, between, fuzzing, limits, programs, sometimes, stepsIn };
