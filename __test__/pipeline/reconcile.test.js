'use strict';

// The rules for a row that a store knows already, as a table.
//
// A step is written `Name`, with `!` if it is a checkpoint and `@2` for a version. A row's path lists
// what it has passed, where `~` is a patch. `elsewhere` is a branch that it has left.

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { reconcile } = require('../../lib/pipeline/reconcile.js');

function stepFrom(word) {
  const [, name, mark, version] = /^(\w+)(!?)(?:@(\w+))?$/.exec(word);
  return { name, checkpoint: mark === '!', version };
}

const words = (text) => text.split(' ').filter(Boolean);

/** Paths that start alike share their entries, as the branches of a log do. */
function rowFrom({ path, elsewhere = '', known, ...rest }) {
  const entries = new Map();
  function entryAt(route) {
    const word = route.at(-1);
    const outcome = word === undefined ? 'input' : word === '~' ? 'patched' : 'set';
    const id = route.join(' ');
    if (!entries.has(id))
      entries.set(id, { id, outcome, step: outcome === 'set' ? stepFrom(word) : undefined });
    return entries.get(id);
  }
  const pathOf = (text) =>
    [[], ...words(text).map((_, i, all) => all.slice(0, i + 1))].map(entryAt);
  const knownSteps = words(known ?? `${path} ${elsewhere} Last`.replaceAll('~', '')).map(
    (word) => stepFrom(word).name,
  );
  const spent = [pathOf(path), pathOf(elsewhere)].flatMap((branch) =>
    branch.flatMap(({ step }, i) =>
      step?.checkpoint ? { name: step.name, path: branch.slice(0, i + 1), knownSteps } : [],
    ),
  );
  return { state: 'failed', path: pathOf(path), spent, ...rest };
}

function decisionFor(stepsText, row, { from, ...request }) {
  const steps = words(stepsText).map(stepFrom);
  const index = from && steps.findIndex(({ name }) => name === from);
  const {
    action,
    after,
    repeats = [],
    reason,
  } = reconcile(steps, rowFrom(row), { ...request, from: index });
  if (action === 'hold') return `hold ${/checkpoint (\w+)/.exec(reason)[1]}`;
  const start = action === 'continue' ? `after ${after.id || 'input'}` : action;
  return repeats.length > 0 ? `${start}, repeating ${repeats.join(' ')}` : start;
}

const [ended, unfinished] = [{ state: 'ended' }, { state: 'unfinished' }];
const [changed, rerun] = [{ isInputChanged: true }, { rerun: true }];
const newSteps = { areStepsChanged: true };

/** By call: the steps now, the row, the request, and what becomes of the row. */
const TABLE = {
  run: [
    ['A', { path: '', ...ended }, {}, 'skip'],
    ['A', { path: '', ...ended }, { ...changed, ...newSteps }, 'skip'],
    ['A', { path: '', ...ended }, rerun, 'skip'],
    ['A', { path: '', ...ended }, { ...rerun, ...changed }, 'restart'],
    ['A', { path: '', ...ended }, { ...rerun, ...newSteps }, 'restart'],
    ['A Last', { path: 'A' }, {}, 'skip'],
    ['A Last', { path: 'A' }, changed, 'restart'],
    ['A Last', { path: 'A ~' }, changed, 'restart'],
    ['A! Last', { path: 'A!' }, changed, 'skip'],
    ['A! Last', { path: 'A' }, changed, 'skip'],
    ['A! Last', { path: 'A!' }, { ...rerun, ...changed }, 'restart, repeating A'],
    ['A! Last', { path: 'A!' }, rerun, 'skip'],
    ['A! Last@2', { path: 'A!' }, { ...rerun, ...newSteps }, 'after A!'],
    ['A!@2 Last', { path: 'A!' }, { ...rerun, ...newSteps }, 'after input, repeating A'],
    ['A Last', { path: 'A', lacksData: true }, {}, 'restart'],
    ['A Last', { path: 'A ~', lacksData: true }, {}, 'skip'],
    ['A! Last', { path: 'A!', lacksData: true }, {}, 'skip'],
    ['A Last', { path: 'A', lacksData: true, isFinal: true }, {}, 'skip'],
    ['A Last', { path: 'A', isFinal: true }, changed, 'restart'],
    ['A Last', { path: 'A', ...unfinished }, {}, 'restart'],
    ['A Last', { path: 'A ~', ...unfinished }, {}, 'after A ~'],
    ['A! Last', { path: 'A!', ...unfinished }, changed, 'after A!'],
    ['New A! Last', { path: 'A!', ...unfinished }, {}, 'hold A'],
    ['A Last', { path: 'A', elsewhere: 'A B!' }, changed, 'skip'],
  ],
  resume: [
    ['A B Last', { path: 'A B' }, {}, 'after A B'],
    ['A B Last', { path: 'A B ~' }, {}, 'after A B ~'],
    ['A New B Last', { path: 'A ~ B ~' }, {}, 'after A ~'],
    ['A', { path: 'A B' }, {}, 'after A'],
    ['A B@2 Last', { path: 'A B' }, {}, 'after A'],
    ['A B Last', { path: 'A B@2' }, {}, 'after A'],
    ['A@2 B! Last', { path: 'A B!' }, {}, 'hold B'],
    ['A@2 B! Last', { path: 'A B!' }, rerun, 'after input, repeating B'],
    ['A@2 B! Last', { path: 'A B!' }, { from: 'B' }, 'after input, repeating B'],
    ['A@2 B! Last', { path: 'A B!' }, { from: 'Last' }, 'hold B'],
    ['A B! Last', { path: 'A B!' }, { from: 'A' }, 'after input, repeating B'],
    ['A B! Last', { path: 'A' }, { from: 'Last' }, 'after A'],
    ['B Last', { path: 'A B!' }, {}, 'hold B'],
    ['B! Last', { path: 'A B' }, {}, 'hold B'],
    ['A Renamed! Last', { path: 'A B!' }, {}, 'hold B'],
    ['A Renamed! Last', { path: 'A B!' }, { from: 'Renamed' }, 'after A, repeating B'],
    ['A Last C!', { path: 'A B!', known: 'A B Last C' }, {}, 'after A'],
    ['A Last', { path: 'A B!' }, {}, 'after A'],
    // A version without the checkpoint has taken the row back, and now that version is rolled back.
    ['A B! Last', { path: 'A', elsewhere: 'A B!' }, {}, 'after A B!'],
    ['A B! Last', { path: 'A Other', elsewhere: 'A B!' }, {}, 'after A B!'],
    ['A B! Last', { path: 'A ~', elsewhere: 'A B!' }, {}, 'hold B'],
    ['A B! Last', { path: 'A', elsewhere: 'A B!' }, { from: 'B' }, 'after A, repeating B'],
    ['A Last', { path: 'A', isFinal: true }, {}, 'skip'],
    ['A Last', { path: 'A', isFinal: true }, { final: true }, 'after A'],
  ],
  job: [
    ['Last', { path: '' }, {}, 'restart'],
    ['A Last', { path: 'A' }, {}, 'after A'],
    ['A Last', { path: 'A' }, changed, 'restart'],
    ['A! Last', { path: 'A!' }, changed, 'after A!'],
    ['A! Last', { path: 'A!' }, { ...changed, ...rerun }, 'restart, repeating A'],
    ['A@2 Last', { path: 'A' }, {}, 'after input'],
  ],
  child: [
    ['A! Last', { path: 'A!' }, {}, 'after A!'],
    ['A Last', { path: 'A' }, changed, 'restart'],
    ['A! Last', { path: 'A!' }, changed, 'hold A'],
    ['A! Last', { path: 'A!' }, { ...changed, ...rerun }, 'restart, repeating A'],
    ['A Last', { path: 'A', isFinal: true }, {}, 'skip'],
  ],
};

for (const [call, cases] of Object.entries(TABLE)) {
  describe(call, () => {
    for (const [steps, row, request, expected] of cases) {
      it(`${steps} ${JSON.stringify({ ...row, ...request })}: ${expected}`, () => {
        assert.equal(decisionFor(steps, row, { call, ...request }), expected);
      });
    }
  });
}
