'use strict';

// No row is stuck, lost or left without an explanation.

const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const { Readable } = require('node:stream');
const { describe, it } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const { limit, pipeline } = require('mnemonica/pipeline');
const { root, runProgram } = require('../support/consumer.js');
const support = require('../support/pipeline.js');
const { copyJournal } = require('./support/kills.js');

const { failsUntilMended, rejectionOf, resume, rowsOf, run, summary, withJournal } = support;
const env = { isMended: true };
const mendable = pipeline('Row').step('Checked', failsUntilMended);

/** Gathers the warnings of a test, in place of printing them. */
function warningsOf(t) {
  const warnings = [];
  t.mock.method(process, 'emitWarning', (warning) => void warnings.push(String(warning)));
  return warnings;
}

/** The arguments for Node to run `main(pipeline, argument)`. */
const programOf = (main, argument) => [
  '-e',
  `(${main})(require('mnemonica/pipeline').pipeline, ${JSON.stringify(argument)})`,
];

async function outputOf(...words) {
  const command = `${root}/${require('../../package.json').bin.mnemonica}`;
  return (await runProgram(process.execPath, [command, ...words])).output;
}

const reportOn = ({ journal }) => outputOf('failures', journal);

describe('whatever is thrown after an abort leaves its row unfinished', () => {
  const kinds = {
    'a step': (fn) => pipeline('Row').step('Sent', fn, { attempts: 2, checkpoint: true }),
    'a filter': (fn) => pipeline('Row').filter('Sent', (...all) => !fn(...all)),
    'a batch': (fn) => pipeline('Row').batch('Sent', fn, { size: 2, splitIf: () => true }),
    'a child': (fn) =>
      pipeline('Row').each('Parts', () => [{}], kinds['a step'](fn), { into: 'parts' }),
    '`each`': (fn) =>
      pipeline('Row').each('Parts', (...all) => fn(...all) ?? [], pipeline('Part'), {
        into: 'parts',
      }),
    '`when`': (fn) => pipeline('Row').step('Sent', () => {}, { when: fn }),
  };
  for (const [kind, define] of Object.entries(kinds)) {
    it(`by ${kind}`, async (t) => {
      const controller = new AbortController();
      const steps = define(() => {
        if (controller.signal.aborted) return undefined;
        controller.abort();
        throw Object.assign(new Error('canceled'), { name: 'CanceledError' });
      });
      const options = withJournal(t);
      await assert.rejects(
        steps.run(rowsOf(2), { ...options, signal: controller.signal }),
        /aborted/,
      );
      assert.equal((await steps.run(rowsOf(2), options)).passed, 2);
    });
  }
});

describe('an input that is hard to save', () => {
  class Interval {
    days = 2;
  }
  const source = () => [0, 1].map((id) => ({ id, span: new Interval() }));
  const finish = (start) =>
    start.step('Checked', failsUntilMended).step('Read', (row) => ({ days: row.span.days }));

  it('keeps the holes of an array', async (t) => {
    const values = Object.assign([], { 1: 'a', 3: 'b', length: 5 });
    const options = withJournal(t);
    await mendable.run([{ id: 0, values }], options);
    assert.deepEqual((await resume(mendable, { ...options, env })).rows[0].values, values);
  });

  it('gives one warning, and `run` starts its row afresh', async (t) => {
    const warnings = warningsOf(t);
    const [steps, options] = [finish(pipeline('Row')), withJournal(t)];
    await steps.run(source(), options);
    assert.equal(warnings.length, 1);
    assert.match(warnings[0], /span.*codecs/);
    assert.deepEqual(await steps.run(source(), { ...options, env }), summary(2));
  });

  it('but not after a checkpoint', async (t) => {
    warningsOf(t);
    const steps = finish(pipeline('Row').step('Charged', () => {}, { checkpoint: true }));
    const options = withJournal(t);
    await steps.run(source(), options);
    assert.deepEqual(await steps.run(source(), { ...options, env }), summary(0, 0, 2));
    const patch = () => ({ span: new Interval() });
    assert.deepEqual(await steps.resume({ ...options, env, patch }), summary(2));
  });

  it('keeps its real cause in the report when `resume` stumbles over it', async (t) => {
    warningsOf(t);
    const steps = pipeline('Row').step('Checked', (row) => {
      throw new RangeError(`${row.span.days} days are too few`);
    });
    const options = withJournal(t);
    await steps.run(source(), options);
    assert.match((await resume(steps, options)).failures[0].message, /span/);
    assert.match(await reportOn(options), /days are too few/);
  });

  it('can be finished if it has a symbol as a key', async (t) => {
    warningsOf(t);
    const tag = Symbol('tag');
    const steps = mendable.step('Copied', (row) => ({ copy: { ...row }[tag] }));
    const options = withJournal(t);
    await steps.run([{ id: 0, [tag]: 1 }], options);
    const { rows } = await resume(steps, { ...options, env, patch: () => ({ [tag]: 2 }) });
    assert.equal(rows[0].copy, 2);
  });
});

describe("an option that throws stops the run by name, and the row keeps the step's error", () => {
  const faulty = (...all) => all.at(-1).headers.get('retry-after');
  const settings = {
    backoff: { attempts: 2, backoff: faulty },
    retryIf: { attempts: 2, retryIf: faulty },
    splitIf: { splitIf: faulty },
    pauseIf: { limit: limit({ pauseIf: faulty }) },
  };
  for (const [option, given] of Object.entries(settings)) {
    it(option, async (t) => {
      const steps = pipeline('Row').batch('Sent', failsUntilMended, { size: 2, ...given });
      const options = withJournal(t);
      const { message } = await rejectionOf(steps.run(rowsOf(2), options));
      assert.match(message, new RegExp(`the ${option} of the step Sent`));
      const where = (failure) => failure.message === 'not yet';
      assert.deepEqual(await steps.resume({ ...options, env, where }), summary(2));
    });
  }
});

describe('a kill inside `onFailure`', () => {
  const steps = pipeline('Row').step('Charged', failsUntilMended, { checkpoint: true });
  const calls = {
    run: (options) => run(steps, rowsOf(1), options),
    resume: (options) => resume(steps, options),
  };
  for (const [name, call] of Object.entries(calls)) {
    it(`is made up for by the next ${name}, once`, async (t) => {
      const [options, left] = [withJournal(t), withJournal(t)];
      const onFailure = () => copyJournal(options.journal, left.journal);
      await steps.run(rowsOf(1), { ...options, onFailure });
      const heard = async () =>
        (await call({ ...left, env })).failures.map(({ message }) => message);
      assert.deepEqual([await heard(), await heard()], [['not yet'], []]);
    });
  }
});

describe('rows that cannot begin', () => {
  it('are forgotten by a run that reads its whole source', async (t) => {
    const options = withJournal(t, { env });
    assert.deepEqual(await mendable.run([{ '\ufeffid': 0 }], options), summary(0, 1));
    assert.match(await reportOn(options), /has no key/);
    await mendable.run(rowsOf(1), options);
    assert.match(await reportOn(options), /no row failed/);
  });

  it('are told of at the first, if they are no objects', async (t) => {
    const warnings = warningsOf(t);
    const told = [];
    const onFailure = () => told.push(warnings.length);
    await mendable.run(['a', 'b'], withJournal(t, { key: (_, index) => index, onFailure }));
    assert.deepEqual(told, [1, 1]);
    assert.match(warnings[0], /row 1 of its source is a string/);
  });
});

it('the journal tells which step filtered a row, and the class of an error', async (t) => {
  class Busy extends Error {}
  const steps = pipeline('Row')
    .filter('Odd', ({ id }) => id % 2)
    .step('Sent', () => Promise.reject(new Busy('later')));
  const options = withJournal(t);
  await steps.run(rowsOf(2), options);
  assert.match(await outputOf('explain', options.journal, '0'), /filtered out at Odd/);
  assert.match(await reportOn(options), /Busy/);
});

describe('the source is closed', () => {
  const sources = {
    'a Node stream': (onClose) =>
      new Readable({ objectMode: true, read() {}, destroy: (_, done) => done(onClose()) }),
    'a web stream': (onClose) => new ReadableStream({ cancel: onClose }),
    'a cursor': (onClose) => ({
      [Symbol.asyncIterator]: () => ({
        next: () => new Promise(() => {}),
        return: async () => (onClose(), { done: true }),
      }),
    }),
  };
  const stops = {
    'the signal has aborted already': () => ({ signal: AbortSignal.abort() }),
    'an option is wrong': () => ({ concurrency: 0 }),
    'the journal is refused': (t) => {
      const options = withJournal(t);
      fs.writeFileSync(options.journal, 'some text');
      return options;
    },
    'the signal aborts during a read': () => {
      const controller = new AbortController();
      setImmediate(() => controller.abort());
      return { signal: controller.signal };
    },
  };
  for (const [stop, optionsFor] of Object.entries(stops)) {
    it(`if ${stop}`, async (t) => {
      for (const [kind, create] of Object.entries(sources)) {
        let isClosed = false;
        await assert.rejects(
          mendable.run(
            create(() => void (isClosed = true)),
            optionsFor(t),
          ),
        );
        await sleep(0);
        assert.ok(isClosed, kind);
      }
    });
  }
});

it("the journal ':memory:' is refused, with the reason", async () => {
  const running = mendable.run([], { journal: ':memory:', key: () => 0 });
  await assert.rejects(running, /:memory:.*(file|kill|outli)/);
  assert.equal(fs.existsSync(':memory:'), false);
});

it('a step that never settles is named, and what has passed is committed', async (t) => {
  const options = withJournal(t);
  const main = (define, journal) =>
    define('Row')
      .step('Checked', ({ id }) => (id === 2 ? new Promise(() => {}) : undefined))
      .run([{ id: 0 }, { id: 1 }, { id: 2 }], { journal, key: (row) => row.id });
  const { output } = await runProgram(process.execPath, programOf(main, options.journal), {
    cwd: root,
  });
  assert.match(output, /the step Checked for the key 2/);
  assert.deepEqual(await mendable.run(rowsOf(3), { ...options, env }), summary(1, 0, 2));
});

it('`progress` goes on if stderr is a closed pipe', async () => {
  const main = (define) =>
    process.stdin.once('data', async () => {
      for (let i = 0; i < 2; i++) await define('Row').run([{}], { progress: true });
      setTimeout(() => process.exit(7), 20);
    });
  const child = spawn(process.execPath, programOf(main), { cwd: root });
  child.stderr.destroy().once('close', () => child.stdin.end('go'));
  assert.deepEqual(await once(child, 'exit'), [7, null]);
});

it('a row that is too large to save fails alone, by a stated limit and with its key', async (t) => {
  warningsOf(t);
  const read = ({ id }) => ({ text: 'x'.repeat(id === 'big' ? 300_000_001 : 1) });
  const steps = pipeline('Row')
    .step('Read', read, { checkpoint: true })
    .step('Last', () => {});
  const { counts, failures } = await run(steps, [{ id: 'big' }, { id: 1 }], withJournal(t));
  assert.deepEqual(counts, summary(1, 1));
  assert.match(failures[0].message, /the row big is too large to save: the limit is 300,000,000/);
});
