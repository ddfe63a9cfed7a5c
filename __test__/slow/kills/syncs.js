'use strict';

// Nightly syncs of a changing source through changing steps, whose destination is the log.

const assert = require('node:assert/strict');
const { build } = require('../../pipeline/model/build.js');
const { FORGIVEN } = require('../../pipeline/model/plain.js');
const { envFor } = require('./nested.js');

const ofStored = (step, key, text) => (step.name === 'Stored' ? [[key, text]] : []);

function live({ night, call, keepsHistory }, options, note) {
  const steps = build(night.program);
  const onMissing = (key) => note([[key]]);
  const all = { ...options, env: envFor(night, note, ofStored), onMissing, rerun: 'changed' };
  if (call === 'resume') return steps.resume({ ...all, final: true });
  const keep = keepsHistory ? 'history' : undefined;
  return steps.run(night.source, { ...all, keep, maxMissing: Infinity });
}

async function play(lives, random) {
  const { freshDestinationOf, series, unfold } = require('../../pipeline/model/nights.js');
  const [given] = require('fast-check').sample(series, { seed: random(2 ** 31), numRuns: 1 });
  const keepsHistory = random(2) === 0;
  const settingsFor = (night, call) => ({ scenario: 'syncs', night, call, keepsHistory });
  const nights = unfold(given);
  for (const night of nights) {
    // A calm night has no edits, and is not killed.
    const summary = await lives.live(settingsFor(night, 'run'), night.edits && 10);
    if (summary?.failed && night.isResumed) await lives.live(settingsFor(night, 'resume'), 3);
  }
  const last = { ...nights.at(-1), level: FORGIVEN };
  await lives.survive(() => settingsFor(last, 'run'), 5);
  const { failed, skipped } = await lives.survive(() => settingsFor(last, 'resume'), 3);
  assert.deepEqual({ failed, skipped }, { failed: 0, skipped: 0 });

  const effects = lives.calls.flatMap((call) => call.effects);
  const stored = [...new Map(effects)].filter(([, text]) => text !== undefined);
  assert.deepEqual(Object.fromEntries(stored), freshDestinationOf(last));
  // How many writes and removals met a key for the second time.
  return effects.length - new Map(effects).size;
}

module.exports = { live, play };
