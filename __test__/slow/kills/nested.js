'use strict';

// Random pipelines of every kind of step, against the plain model.

const assert = require('node:assert/strict');
const { setTimeout: sleep } = require('node:timers/promises');
const { limit } = require('mnemonica/pipeline');
const { build, withDestination } = require('../../pipeline/model/build.js');
const { BROKEN, FORGIVEN, MENDED, evaluate, inputOf } = require('../../pipeline/model/plain.js');

const IDS = Array.from({ length: 24 }, (_, id) => id);

/** The `env` of a built program in real time. `effectOf` says what to note of a row that passes. */
function envFor({ level, salt }, note, effectOf) {
  let effects;
  function call(step, _, work) {
    function finish() {
      effects = [];
      try {
        return work();
      } finally {
        note(effects);
      }
    }
    if (step.pace === 'sync') return finish();
    return (step.pace === 'timer' ? sleep(1) : Promise.resolve()).then(finish);
  }
  return { level, salt, call, onPass: (...pass) => effects.push(...effectOf(...pass)) };
}

const ofCheckpoint = (step, key, text) => (step.checkpoint ? [`${step.name} ${key} ${text}`] : []);

function live(settings, options, note) {
  const steps = build(settings.program, { limits: [limit({ concurrency: 2 })] });
  const all = { ...options, env: envFor(settings, note, ofCheckpoint) };
  if (settings.level === BROKEN)
    return steps.run(
      IDS.map((id) => inputOf(id)),
      all,
    );
  return steps.resume({ ...all, final: settings.level === FORGIVEN });
}

/** A program that ends in a checkpoint. Only the test itself loads fast-check, which takes a while. */
function sampleProgram(random) {
  const { programs } = require('../../pipeline/model/programs.js');
  const [program] = require('fast-check').sample(programs, { seed: random(2 ** 31), numRuns: 1 });
  return withDestination(program, 1 + random(5));
}

async function play(lives, random) {
  const program = sampleProgram(random);
  const passes = [];
  const onPass = (...pass) => passes.push(pass);
  for (const id of IDS) evaluate(program, inputOf(id), `${id}`, { level: FORGIVEN, onPass });
  let summary;
  for (const level of [BROKEN, MENDED, FORGIVEN]) {
    const mostCalls = Math.ceil(passes.length / (level === BROKEN ? 5 : 15));
    summary = await lives.survive(() => ({ scenario: 'nested', program, level }), mostCalls);
  }
  assert.equal(summary.failed + summary.skipped, 0);
  lives.assertEffects(passes.flatMap((pass) => ofCheckpoint(...pass)));
  return lives.countRepeats();
}

module.exports = { envFor, live, play, sampleProgram };
