'use strict';

// Random pipelines against a plain model, through each way to run them. For more cases:
// FUZZ_SEED=7 FUZZ_RUNS=2000 node scripts/test.js pipeline/model

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { it } = require('node:test');
const fc = require('fast-check');
const { bullmqProcessor } = require('mnemonica/pipeline');
const { createFolder } = require('../support/consumer.js');
const { historyOf } = require('../support/pipeline.js');
const { BROKEN, FORGIVEN, MENDED, evaluate, inputOf } = require('./model/plain.js');
const { FOR_EVER, between, fuzzing, limits, programs, stepsIn } = require('./model/programs.js');
const { World } = require('./model/world.js');
const { inFakeTime, sleep } = require('./support/clock.js');
const { jobOf, work } = require('./support/jobs.js');

const cases = fc.record({
  program: programs,
  count: between(1, 12),
  concurrency: fc.constantFrom(1, 1, 2, 3, 8),
  limits: fc.tuple(limits, limits),
  outage: fc.tuple(between(0, 30), fc.constantFrom(0, 5, 2000)),
  isSourceSlow: fc.boolean(),
  abortAt: between(1, 30),
  hasLock: fc.boolean(),
});

const key = (row) => row.id;
const idsOf = ({ count }) => Array.from({ length: count }, (_, id) => id);

async function* slowly(rows) {
  for (const row of rows) yield await sleep(row.id % 3).then(() => row);
}

function sourceOf(given) {
  const rows = idsOf(given).map((id) => inputOf(id));
  return given.isSourceSlow ? slowly(rows) : rows;
}

/** The model's outcome for each id, and the calls that pass on the way. */
function expectedOf(given, level, ids = idsOf(given)) {
  const passes = [];
  const onPass = (step, own, text) => passes.push({ step, text: `${step.name} ${own} ${text}` });
  const outcomes = ids.map((id) => ({
    id,
    ...evaluate(given.program, inputOf(id), String(id), { level, onPass }),
  }));
  return { outcomes, passes };
}

const having = (outcomes, wanted) => outcomes.filter(({ state }) => state === wanted);
const textsOf = (passes) => passes.map(({ text }) => text).sort();

/** Every call was one that the model makes, none is missing, and no checkpoint has passed twice. */
function assertPassesAcrossRuns(world, given) {
  const { passes } = expectedOf(given, FORGIVEN);
  assert.deepEqual([...new Set(textsOf(world.passes))], textsOf(passes));
  const ofCheckpoints = (all) => textsOf(all.filter(({ step }) => step.checkpoint));
  assert.deepEqual(ofCheckpoints(world.passes), ofCheckpoints(passes));
}

/** Gathers what a run's callbacks hear. */
function createListener() {
  const heard = [];
  const options = {
    onResult: (row, place) => heard.push([place.key, { ...row }, historyOf(row)]),
    onFailure: (_, place) => heard.push([place.key, place.step]),
  };
  function assertHeard(outcomes) {
    const expected = outcomes.flatMap(({ id, state, fields, history, step }) => {
      if (state === 'filtered') return [];
      return [state === 'passed' ? [`${id}`, fields, history] : [`${id}`, step]];
    });
    assert.deepEqual(
      heard.splice(0).sort(([a], [b]) => a - b),
      expected,
    );
  }
  return { options, assertHeard };
}

function summaryOf({ program }, outcomes, skipped = 0) {
  const [passed, failed, filtered] = ['passed', 'failed', 'filtered'].map(
    (state) => having(outcomes, state).length,
  );
  const hasFilter = program.steps.some(({ kind }) => kind === 'filter');
  return { passed, failed, skipped, ...(hasFilter && { filtered }) };
}

/** `play(world, given)` must end without sitting out a batch's `wait`, unless it `mayWait`. */
function check(runs, play, { mayWait, adapt = (given) => given } = {}) {
  const property = fc.asyncProperty(cases.map(adapt), (given) =>
    inFakeTime(async (clock) => {
      const world = new World(given);
      await play(world, given);
      world.verify();
      assert.ok(mayWait || clock.now < FOR_EVER, 'a batch waited for rows that could not come');
    }),
  );
  return fc.assert(property, fuzzing(runs));
}

/** Like `check`. `play` also gets the options of a run with a new journal. */
function checkWithJournal(t, runs, play) {
  const journal = path.join(createFolder(t), 'journal.db');
  return check(runs, (world, given) => {
    fs.rmSync(journal, { force: true });
    return play(world, given, { env: world, key, journal, concurrency: given.concurrency });
  });
}

/** Resumes twice: once the errors are mended, and then with `final`. */
async function resumeAll(world, given, options, listener) {
  let failed = having(expectedOf(given, BROKEN).outcomes, 'failed');
  for (const level of [MENDED, FORGIVEN]) {
    world.level = level;
    const final = level === FORGIVEN;
    const ids = failed.filter(({ isFinal }) => final || !isFinal).map(({ id }) => id);
    const { outcomes } = expectedOf(given, level, ids);
    const counts = await world.pipeline.resume({ ...options, ...listener?.options, final });
    assert.deepEqual(counts, summaryOf(given, outcomes, failed.length - ids.length));
    listener?.assertHeard(outcomes);
    failed = having(expectedOf(given, level).outcomes, 'failed');
  }
  const last = await world.pipeline.run(sourceOf(given), options);
  assert.deepEqual(last, summaryOf(given, [], given.count));
  assertPassesAcrossRuns(world, given);
}

it('the cases have every kind of step and of outcome, also in children', () => {
  const seen = new Set();
  for (const given of fc.sample(cases, { seed: 1, numRuns: 40 })) {
    for (const { kind, name } of stepsIn(given.program))
      seen.add(`${kind} ${name.split('c').length}`);
    for (const { state, isFinal } of expectedOf(given, BROKEN).outcomes)
      seen.add(isFinal ? 'final' : state);
  }
  const wanted = ['passed', 'failed', 'filtered', 'final', 'each 2', 'batch 3', 'filter 3'];
  assert.deepEqual(
    wanted.filter((each) => !seen.has(each)),
    [],
  );
});

it('`one` does what the model does', () =>
  check(
    40,
    async (world, given) => {
      const { outcomes, passes } = expectedOf(given, BROKEN);
      for (const { id, state, fields, history, step } of outcomes) {
        const finishing = world.pipeline.one(inputOf(id), { env: world, key: id });
        if (state === 'failed') await assert.rejects(finishing, new RegExp(`\\b${step}\\b`));
        else if (state === 'filtered') assert.equal(await finishing, undefined);
        else
          assert.deepEqual(
            [{ ...(await finishing) }, historyOf(await finishing)],
            [fields, history],
          );
      }
      assert.deepEqual(textsOf(world.passes), textsOf(passes));
    },
    { adapt: (given) => ({ ...given, concurrency: 1, count: Math.ceil(given.count / 3) }) },
  ));

it('`run` does, without a journal', () =>
  check(80, async (world, given) => {
    const { options, assertHeard } = createListener();
    const { outcomes, passes } = expectedOf(given, BROKEN);
    const { concurrency } = given;
    const all = { ...options, env: world, key, concurrency };
    assert.deepEqual(await world.pipeline.run(sourceOf(given), all), summaryOf(given, outcomes));
    assertHeard(outcomes);
    assert.deepEqual(textsOf(world.passes), textsOf(passes));
  }));

it('`run` and `resume` do, and repeat no checkpoint', (t) =>
  checkWithJournal(t, 25, async (world, given, options) => {
    // Without `onResult`, a last checkpoint records its row in another way.
    const listener = given.abortAt % 3 > 0 ? createListener() : undefined;
    const { outcomes, passes } = expectedOf(given, BROKEN);
    const counts = await world.pipeline.run(sourceOf(given), { ...options, ...listener?.options });
    assert.deepEqual(counts, summaryOf(given, outcomes));
    listener?.assertHeard(outcomes);
    assert.deepEqual(textsOf(world.passes), textsOf(passes));
    await resumeAll(world, given, options, listener);
  }));

it('a run that is aborted and started again does', (t) =>
  checkWithJournal(t, 25, async (world, given, options) => {
    const listener = createListener();
    const controller = new AbortController();
    const { signal } = controller;
    let calls = 0;
    world.onCall = () => ++calls === given.abortAt && controller.abort();
    const start = (more) =>
      world.pipeline.run(sourceOf(given), { ...options, ...listener.options, ...more });
    await start({ signal }).catch((error) => assert.equal(error, signal.reason));
    await start();
    listener.assertHeard(expectedOf(given, BROKEN).outcomes);
    await resumeAll(world, given, options, listener);
  }));

it('`bullmqProcessor` does, and repeats no checkpoint', () =>
  check(
    40,
    async (world, given) => {
      const processor = bullmqProcessor(world.pipeline, { env: world, key });
      const lock = given.hasLock && { extendLock: async () => 1 };
      const jobs = idsOf(given).map((id) => Object.assign(jobOf(inputOf(id), `job ${id}`), lock));
      let failed = idsOf(given).map((id) => ({ id }));
      for (const level of [BROKEN, MENDED, FORGIVEN]) {
        world.level = level;
        const due = failed.filter(({ isFinal }) => !isFinal || level === FORGIVEN);
        const ids = due.map(({ id }) => id);
        const { outcomes } = expectedOf(given, level, ids);
        const sent = ids.map((id) => jobs[id]);
        const settled = await work(processor, sent, given.concurrency, 'token');
        assert.deepEqual(
          settled.map(({ value, reason }) =>
            reason ? reason.name === 'UnrecoverableError' : value,
          ),
          outcomes.map(({ fields, isFinal }) => isFinal ?? fields),
        );
        failed = [...failed.filter((each) => !due.includes(each)), ...having(outcomes, 'failed')];
      }
      assertPassesAcrossRuns(world, given);
    },
    // A worker that has room for more jobs cannot know that none will come.
    { mayWait: true },
  ));
