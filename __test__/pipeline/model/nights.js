'use strict';

// A series of syncs, between which the source and the steps change.

const fc = require('fast-check');
const { withDestination } = require('./build.js');
const { BROKEN, FORGIVEN, MENDED, evaluate, inputOf } = require('./plain.js');
const { between, programs, stepsIn } = require('./programs.js');

/** A row has few values, so that it often comes back to an earlier one. */
const edits = fc.record({
  id: between(0, 7),
  field: fc.constantFrom('n', 'n', 'm', 'isGone'),
});

/** A step's version goes up or back, or the step is taken out or put back. */
const releases = fc.record({
  index: between(0, 11),
  change: fc.constantFrom('raise', 'raise', 'raise', 'revert', 'toggle'),
});

const nights = fc.record({
  edits: fc.array(edits, { maxLength: 6, size: 'max' }),
  releases: fc.array(releases, { maxLength: 2 }),
  level: fc.constantFrom(FORGIVEN, MENDED, BROKEN, BROKEN),
  salt: between(0, 3),
  isResumed: fc.boolean(),
  // A kill does most harm between a write and its commit, when the next night undoes the change.
  kill: fc.oneof(
    fc.constant(undefined),
    fc.record({ after: between(1, 24), of: fc.constant('any') }),
    fc.record({ after: between(1, 3), of: fc.constant('write') }),
  ),
  isUndone: fc.boolean(),
});

const series = fc.record({
  program: fc.tuple(programs, between(1, 4)).map((parts) => withDestination(...parts)),
  startsCalm: fc.boolean(),
  concurrency: fc.constantFrom(1, 3, 8),
  nights: fc.array(nights, { minLength: 1, maxLength: 4, size: 'max' }),
});

/** A night without faults or a kill. */
const CALM = { level: FORGIVEN, kill: undefined, isResumed: true };

/** Series that chance seldom finds: a change is killed just after its write, and is then undone. */
const THERE_AND_BACK = ['n', 'isGone'].flatMap((field) =>
  [false, true].map((startsCalm) => ({
    program: withDestination({ name: 'S', steps: [] }, 1),
    concurrency: 1,
    startsCalm,
    nights: [
      {
        ...CALM,
        edits: [{ id: 0, field }],
        releases: [],
        kill: { after: 1, of: 'write' },
        isUndone: true,
      },
    ],
  })),
);

function release(step, change) {
  if (change === 'toggle') step.isOut = !step.isOut && step.name !== 'Stored';
  else step.version = Math.max(0, step.version + (change === 'raise' ? 1 : -1));
}

/** A copy without the steps that are out. */
function deployed(program) {
  const copyOf = (step) => ({ ...step, child: step.child && deployed(step.child) });
  return { ...program, steps: program.steps.filter(({ isOut }) => !isOut).map(copyOf) };
}

/** Gives each night its `program` and its `source`. */
function unfold(given) {
  const table = Array.from({ length: 8 }, (_, id) => ({ id, n: 0, m: 0, isGone: 0 }));
  let lasting = { program: given.program, table };
  const unfolded = given.nights.flatMap((night) => {
    const before = lasting;
    const changed = structuredClone(before);
    const steps = stepsIn(changed.program);
    for (const { index, change } of night.releases) release(steps[index % steps.length], change);
    for (const { id, field } of night.edits) changed.table[id][field] ^= 1;
    if (night.isUndone) return [nightOf(night, changed), nightOf(CALM, before)];
    lasting = changed;
    return [nightOf(night, changed)];
  });
  return given.startsCalm
    ? [nightOf(CALM, { program: given.program, table }), ...unfolded]
    : unfolded;
}

function nightOf(night, { program, table }) {
  const source = table.filter(({ isGone }) => !isGone).map(({ id, n, m }) => inputOf(id, n, m));
  return { ...night, program: deployed(program), source };
}

/** The calls of one fresh run that meets no fault, each as `{ step, key, text }`. */
function freshCallsOf(program, input) {
  const calls = [];
  const onPass = (step, key, text) => calls.push({ step, key, text });
  evaluate(program, input, `${input.id}`, { level: FORGIVEN, onPass });
  return calls;
}

/** What such a run leaves at the destination, by key. */
function freshDestinationOf({ program, source }) {
  const calls = source.flatMap((input) => freshCallsOf(program, input));
  const stored = calls.filter(({ step }) => step.name === 'Stored');
  return Object.fromEntries(stored.map(({ key, text }) => [key, text]));
}

module.exports = { CALM, THERE_AND_BACK, freshCallsOf, freshDestinationOf, series, unfold };
