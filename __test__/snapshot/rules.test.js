'use strict';

// The three rules of saving and retrying, on random pipelines:
// - a retry gives the row that a first run would, or refuses by name;
// - with `lossy`, saving never throws over a value;
// - what `omit` names is not in the file.

const assert = require('node:assert/strict');
const { Readable } = require('node:stream');
const { it } = require('node:test');
const { inspect } = require('node:util');
const fc = require('fast-check');
const { FlatStep, createTypesCollection, utils } = require('mnemonica');
const { KINDS, Money, TRANSPORTS } = require('../support/lineage.js');

const seed = Number(process.env.FUZZ_SEED ?? 2026);
const numRuns = Number(process.env.FUZZ_RUNS ?? 250);

const NAMES = ['a', 'b', 'pin', 'user'];
const OMIT = ['pin', 'user.key'];
/** Only a secret has this word, and no encoding changes it. */
const MARK = 'tulip';

/** How to make the value of a field. A snapshot can hold only the first four whole. */
const VALUES = {
  number: (n) => n,
  text: (n) => `text\0${n}`,
  nothing: () => undefined,
  date: (n) => new Date(n),
  function: (n) => () => n,
  stream: () => Readable.from([]),
  money: (n) => new Money(n),
  sparse: (n) => Object.assign([], { 2: n }),
  list: (n) => [n, Symbol('item')],
  map: (n) => new Map([[n, new Money(n)]]),
  object: (n) => ({ id: n, run() {} }),
  getter: () => Object.defineProperty({}, 'id', { enumerable: true, get: () => assert.fail('no') }),
};

const secretOf = (n) => `"${MARK}" & ${n}`;

function valueOf({ name, kind, n }) {
  if (name === 'pin') return secretOf(n);
  return name === 'user' ? { id: n, key: secretOf(n + 1), more: VALUES[kind](n) } : VALUES[kind](n);
}

/** What a step that reads all of a value gets to know. No secret can be told from it. */
function digest(value) {
  const contentsOf = (thing) => {
    if (typeof thing !== 'object' || thing === null) return String(thing);
    if (thing instanceof Readable || thing instanceof Date) return thing.valueOf().constructor.name;
    const entries =
      thing instanceof Map
        ? [...thing]
        : Object.keys(thing)
            .sort()
            .map((key) => [key, read(thing, key)]);
    return `{${entries.map((entry) => entry.map(contentsOf))}}`;
  };
  return [...contentsOf(value)].reduce((hash, unit) => (hash * 31 + unit.charCodeAt(0)) % 1e9, 7);
}

/** A careless step, which swallows whatever a read throws. */
function read(object, key) {
  try {
    return object[key];
  } catch {
    return 'unreadable';
  }
}

/** Each is given the step, its action and the program, and gives a number for the step's sum. */
const ACTIONS = {
  set: (row, action) => void (row[action.name] = valueOf(action)),
  delete: (row, { name }) => void delete row[name],
  read: (row, { name }) => digest(row[name]),
  readId: (row, { name }) => digest(read(Object(row[name]), 'id')),
  readAll: (row) => digest(utils.extract(row)),
  has: (row, { name }) => Number(name in row),
  argument: (row, { name }, { argument }) => digest(argument[name]),
  nested: (row, { n }, { Line, mayFail }) => new Line(n, () => mayFail(row)).n,
};

/** Errors that quote the row's secrets, as validators and clients do. */
const THROWERS = [
  (pin, key) => new Error(`bad ${pin} or ${key}`),
  (pin, key) => Object.assign(new TypeError('no'), { sent: JSON.stringify({ value: pin }), key }),
  (pin, key) => new AggregateError([new Money(pin), inspect({ key })], encodeURIComponent(pin)),
  (pin, key) => ({ message: 'no', details: new Map([[pin, Buffer.from(`${key}`)]]) }),
  (pin, key, row) => Object.assign(new Error('no'), { row, copy: { ...row } }),
];

const field = fc.record({
  name: fc.constantFrom(...NAMES),
  kind: fc.constantFrom(...Object.keys(VALUES)),
  n: fc.nat(99),
});
const step = fc.record({
  actions: fc.array(fc.tuple(fc.constantFrom('set', 'set', ...Object.keys(ACTIONS)), field), {
    maxLength: 3,
  }),
  argument: fc.array(field, { maxLength: 2 }),
  style: fc.constantFrom('function', 'async', 'class'),
});
const programs = fc.record({
  job: fc.array(field, { maxLength: 4 }),
  isJobLive: fc.boolean(),
  steps: fc.array(step, { minLength: 1, maxLength: 5 }),
  failing: fc.nat(),
  thrower: fc.constantFrom(...THROWERS),
  savings: fc.integer({ min: 1, max: 2 }),
});

const fieldsOf = (fields) => Object.fromEntries(fields.map((one) => [one.name, valueOf(one)]));

/** The types of a program. The step at `outage.at` fails: inside a nested construction, or at its end. */
function defineTypes({ steps, thrower }, config, outage) {
  const types = createTypesCollection(config);
  const Line = types.define('Line', function (n, mayFail) {
    mayFail();
    this.n = n;
  });
  const Job = types.define('Job', function (fields) {
    Object.assign(this, fields);
  });
  steps.reduce((Parent, { actions, style }, at) => {
    const mayFail = (row) => {
      if (outage.at !== at) return;
      // Nobody can reach the `this` of a chained class that has failed, nor the secrets that it set.
      const known = style === 'class' && !config.flat ? utils.parent(row) : row;
      throw outage.isQuiet ? new Error('down') : thrower(known.pin, known.user?.key, known);
    };
    const work = (row, argument) => {
      const context = { Line, mayFail, argument };
      row[`sum${at}`] = actions.map(([action, one]) => ACTIONS[action](row, one, context)).join();
      mayFail(row);
      return row;
    };
    const handlers = {
      function(argument) {
        work(this, argument);
      },
      async async(argument) {
        return work(this, await argument);
      },
      class: class extends FlatStep {
        constructor(argument) {
          super();
          work(this, argument);
        }
      },
    };
    return Parent.define(`Step${at}`, handlers[style]);
  }, Job);
  return { types, Job };
}

async function runUpTo(last, { steps }, job) {
  let row = job;
  for (let at = 0; at <= last; at++) row = await row[`Step${at}`](fieldsOf(steps[at].argument));
  return row;
}

const outcomeOf = async (action) => {
  try {
    return { row: await action() };
  } catch (error) {
    return { error };
  }
};

/** Fails a program, and saves and loads its failure as often as it asks. */
async function failAndLoad(program, config) {
  const outage = { at: undefined, isQuiet: false };
  const { types, Job } = defineTypes(program, config, outage);
  const last = program.failing % program.steps.length;
  const job = new Job(fieldsOf(program.job));
  const first = await runUpTo(last, program, job);
  const refs = program.isJobLive ? { job } : {};
  const texts = [];

  outage.at = last;
  let { error } = await outcomeOf(() => runUpTo(last, program, job));
  for (let i = 0; i < program.savings; i++) {
    outage.isQuiet = true;
    if (i > 0) error = await failOnceMore(error);
    const saved = utils.snapshot(error, { lossy: true, args: true, omit: OMIT, refs });
    texts.push(JSON.stringify(saved));
    error = utils.restore(TRANSPORTS.JSON(saved), types, { refs });
  }
  outage.at = undefined;
  return { first, error, texts, last };
}

async function failOnceMore(failure) {
  const { error } = await outcomeOf(() => utils.retry(failure));
  assert.ok(utils.isFailure(error), error);
  return error;
}

for (const [kind, config] of Object.entries(KINDS)) {
  const check = (test) =>
    fc.assert(
      fc.asyncProperty(programs, async (program) =>
        test(await failAndLoad(program, config), program),
      ),
      { seed, numRuns },
    );

  it(`a ${kind} retry gives what a first run does, or is stopped by name`, async () => {
    const outcomes = { equal: 0, stopped: 0 };
    await check(async ({ first, error: failure, last }, { steps }) => {
      const { row, error } = await outcomeOf(() => utils.retry(failure));
      outcomes[error ? 'stopped' : 'equal']++;
      if (error) {
        assert.equal(error.code, 'MNEMONICA_MISSING_VALUE', error.stack);
        assert.match(
          error.message,
          new RegExp(`Step${last} \\] reads (args\\[0\\]\\.)?(a|b|pin|user)\\b`),
        );
        assert.ok(steps[last].actions.some(([action]) => /^(read|argument)/.test(action)));
        return;
      }
      assert.equal(row.constructor.name, `Step${last}`);
      for (let at = 0; at <= last; at++) assert.equal(row[`sum${at}`], first[`sum${at}`]);
      // Whatever the row has is right. What it lacks, the next step is stopped at.
      for (const name of NAMES) {
        const seen = await outcomeOf(() => utils.guarded(row, () => digest(row[name])));
        if (seen.error) assert.equal(seen.error.code, 'MNEMONICA_MISSING_VALUE');
        else assert.equal(seen.row, digest(first[name]), name);
      }
    });
    assert.ok(Math.min(outcomes.equal, outcomes.stopped) > numRuns / 20, inspect(outcomes));
  });

  it(`lossy saves any ${kind} failure, and it loads as the step that failed`, async () => {
    let described = 0;
    await check(({ error, texts, last }) => {
      assert.ok(utils.isFailure(error));
      assert.equal(utils.lineage(error).length, last + 2);
      if (texts[0].includes('"unsaved"')) described++;
    });
    assert.ok(described > numRuns / 3, `${described}`);
  });

  it(`what omit names is not in the text of a ${kind} failure`, async () => {
    let blanked = 0;
    await check(({ texts }) => {
      for (const text of texts) assert.doesNotMatch(text, new RegExp(MARK));
      if (texts[0].includes('[omitted]')) blanked++;
    });
    assert.ok(blanked > numRuns / 5, `${blanked}`);
  });
}
