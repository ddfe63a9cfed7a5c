'use strict';

const assert = require('node:assert/strict');
const { it } = require('node:test');
const { bullmqProcessor, limit, pipeline } = require('mnemonica/pipeline');

const fn = () => {};
const start = pipeline('Row');

const calls = {
  pipeline: (options) => pipeline('Row', options),
  step: (options) => start.step('Next', fn, options),
  filter: (options) => start.filter('Next', fn, options),
  batch: (options) => start.batch('Next', fn, { size: 1, ...options }),
  each: (options) => start.each('Next', fn, start, { into: 'parts', ...options }),
  limit: (options) => limit({ rate: 1, pauseIf: fn, ...options }),
  bullmqProcessor: (options) => bullmqProcessor(start, options),
};

const notFunctions = [true, 'id', null];
const notCounts = [0, -1, 1.5, NaN, '2', null];
const notDelays = [-1, NaN, '5', 2 ** 31];
const ofAnyStep = {
  when: notFunctions,
  timeout: [0, ...notDelays],
  version: ['', NaN, {}],
  reads: ['id', [1]],
};
const ofRepeatable = {
  ...ofAnyStep,
  attempts: notCounts,
  backoff: notDelays,
  retryIf: notFunctions,
  limit: [5, { rate: 1 }, [{}], null],
};
const ofStep = { ...ofRepeatable, checkpoint: [1, 'true'], drop: ['id', [1]] };

const WRONG = {
  pipeline: { around: notFunctions },
  step: ofStep,
  filter: ofRepeatable,
  batch: {
    ...ofStep,
    size: [...notCounts, Infinity, undefined],
    weight: [5, ...notFunctions],
    wait: notDelays,
    splitIf: notFunctions,
  },
  each: { ...ofAnyStep, into: ['', 5, undefined], key: notFunctions, drop: ofStep.drop },
  limit: {
    concurrency: notCounts,
    rate: [0, -1, NaN, Infinity, '5'],
    per: [0, ...notDelays],
    cost: [5, ...notFunctions],
    pauseIf: notFunctions,
    maxPause: [0, ...notDelays],
  },
  bullmqProcessor: { rerun: [true, 'all'], from: [5], patch: notFunctions },
};

/** Options that another call has, or that are one letter off. */
const UNKNOWN = {
  pipeline: ['limit'],
  step: ['size', 'splitIf', 'limits'],
  filter: ['checkpoint', 'drop'],
  batch: ['into', 'concurrency'],
  each: ['checkpoint', 'attempts', 'limit', 'size'],
  limit: ['pause', 'interval'],
  bullmqProcessor: ['concurrency', 'journal'],
};

for (const [name, call] of Object.entries(calls)) {
  it(`${name} refuses each wrong option by name`, () => {
    call({});
    for (const [option, values] of Object.entries(WRONG[name]))
      for (const value of values)
        assert.throws(
          () => call({ [option]: value }),
          new RegExp(`option ${option}\\b`),
          `${option}: ${value}`,
        );
    for (const option of UNKNOWN[name])
      assert.throws(() => call({ [option]: 1 }), new RegExp(`${name} has no option ${option},`));
  });
}

it('an option of a limit that would do nothing is refused', () => {
  assert.throws(() => limit({ per: 5 }), /per needs the option rate/);
  assert.throws(() => limit({ cost: fn }), /cost needs the option rate/);
  assert.throws(() => limit({ maxPause: 5 }), /maxPause needs the option pauseIf/);
});

it('a rate at which no call could ever start is refused', () => {
  assert.throws(() => limit({ rate: 0.5 }), /rate/);
});

it('each kind of step needs a name of its own and a function, and `each` a pipeline', () => {
  assert.throws(() => start.batch('lower', fn, { size: 1 }), /capital letter/);
  assert.throws(() => start.filter('Next', true), /Next should be a function/);
  assert.throws(() => calls.step().filter('Next', fn), /already has a step Next/);
  assert.throws(() => start.each('Next', fn, fn, { into: 'parts' }), /what pipeline\(\) gives/);
});

it('`resume` refuses a wrong `final`', () =>
  assert.rejects(start.resume({ journal: 'unused.db', final: 1 }), /option final\b/));
