'use strict';

// A journal beside better-sqlite3, which is another copy of SQLite in the same process.

const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const Database = require('better-sqlite3');
const { pipeline } = require('../../../entries/pipeline.js');
const { root, runProgram } = require('../../support/consumer.js');
const { rejectionOf, rowsOf, summary, withJournal } = require('../../support/pipeline.js');
const { preloading } = require('./support/preloading.js');

const onLinux = { skip: process.platform !== 'linux' };
const stored = pipeline('Row').step('Stored', () => {}, { checkpoint: true });

const countIn = (database) => database.prepare('SELECT count(*) FROM keys').pluck().get();

/**
 * Takes `count` rows through the checkpoint `step` in another process. `step` and `before` are
 * source text, which can use `journal`, `Database` and `kill`.
 */
function runApart({ journal }, { count, step = '() => {}', before = '', after = '', keep, env }) {
  const script = `
    const Database = require(${JSON.stringify(require.resolve('better-sqlite3'))});
    const journal = ${JSON.stringify(journal)};
    const kill = () => process.kill(process.pid, 'SIGKILL');
    ${before};
    require('mnemonica/pipeline').pipeline('Row')
      .step('Stored', ${step}, { checkpoint: true })
      .run(Array.from({ length: ${count} }, (_, id) => ({ id })), {
        journal, key: (row) => row.id, keep: ${JSON.stringify(keep)},
      })
      .then(() => { ${after} });`;
  return runProgram(process.execPath, ['--eval', script], { cwd: root, env });
}

async function killAt(id, options) {
  const step = `({ id }) => { if (id === ${id}) kill(); }`;
  const { status, output } = await runApart(options, { count: id + 1, step });
  assert.equal(status, 'SIGKILL', output);
}

describe('a connection that stays open across runs', onLinux, () => {
  async function connected(t) {
    const options = withJournal(t);
    await stored.run(rowsOf(1), options);
    const database = new Database(options.journal);
    t.after(() => database.close());
    assert.equal(countIn(database), 1);
    return { options, database };
  }

  it("sees each run, and its closing keeps a killed run's commits", async (t) => {
    const { options, database } = await connected(t);
    for (const count of [10, 20, 30]) {
      await stored.run(rowsOf(count), options);
      assert.equal(countIn(database), count);
    }
    await killAt(390, options);
    database.close();
    assert.deepEqual(await stored.run(rowsOf(400), options), summary(10, 0, 390));
  });

  it('keeps its locks when a run refuses the file', async (t) => {
    const { options, database } = await connected(t);
    assert.equal((await rejectionOf(pipeline('Other').run([], options))).code, 'JOURNAL_REFUSED');
    for (const count of [10, 20]) {
      await runApart(options, { count });
      assert.equal(countIn(database), count);
    }
  });

  it('makes no descriptors pile up, and leaves none behind', async (t) => {
    const { options, database } = await connected(t);
    const openFiles = () =>
      fs.readdirSync('/proc/self/fd').filter((file) => {
        const link = `/proc/self/fd/${file}`;
        return (
          fs.lstatSync(link, { throwIfNoEntry: false }) &&
          fs.readlinkSync(link).startsWith(options.journal)
        );
      }).length;
    await stored.resume(options);
    const afterOne = openFiles();
    for (let runs = 0; runs < 5; runs++) await stored.resume(options);
    assert.equal(openFiles(), afterOne);
    database.close();
    await stored.resume(options);
    assert.equal(openFiles(), 0);
    assert.deepEqual(fs.readdirSync(path.dirname(options.journal)), ['journal.db']);
  });
});

describe('every checkpoint survives a kill, if the process reads during its run', () => {
  const LOCKS = {
    "with this system's locks": () => process.env,
    ...(!onLinux.skip && { 'with POSIX locks only': (t) => preloading(t, 'posix-locks.c') }),
  };
  const READERS = {
    'and closes each time': `const reader = new Database(journal); count(reader); reader.close();`,
    'and closes a read-only connection': `const reader = new Database(journal, { readonly: true });
      count(reader); reader.close();`,
    'on one connection': `count(globalThis.reader ??= new Database(journal));`,
  };
  for (const [locks, environmentOf] of Object.entries(LOCKS))
    for (const [how, read] of Object.entries(READERS))
      it(`${how}, ${locks}`, async (t) => {
        const options = withJournal(t);
        const { status, stdout, output } = await runApart(options, {
          count: 501,
          before: `const count = (reader) => require('node:fs').writeSync(1,
            reader.prepare('SELECT count(*) FROM keys').pluck().get() + ' ')`,
          step: `({ id }) => { if (id === 500) kill(); if (id % 100 === 10) { ${read} } }`,
          env: environmentOf(t),
        });
        assert.equal(status, 'SIGKILL', output);
        assert.deepEqual(await stored.run(rowsOf(501), options), summary(1, 0, 500));
        assert.equal(stdout, '10 110 210 310 410 ');
      });
});

it(
  'with POSIX locks only, a reader that shortens the index crashes nothing',
  onLinux,
  async (t) => {
    // The index grows at each 4,096th page of the log, which starts again after 8,000.
    const { status, output } = await runApart(withJournal(t), {
      count: 13_000,
      step: `({ id }) => {
      if (id % 1000 > 0) return;
      const reader = new Database(journal, { readonly: true });
      reader.exec('SELECT count(*) FROM keys');
      reader.close();
    }`,
      env: preloading(t, 'posix-locks.c'),
    });
    assert.equal(status, 0, output);
  },
);

it('with POSIX locks only, `results` during a run leaves it its lock', onLinux, async (t) => {
  const options = withJournal(t);
  await stored.run(rowsOf(1), { ...options, keep: 'history' });
  const { stdout, output } = await runApart(options, {
    count: 2,
    keep: 'history',
    step: `async () => {
      const { pipeline } = require('mnemonica/pipeline');
      for await (const row of pipeline('Row').step('Stored', () => {}).results({ journal }));
      const { readFileSync, statSync } = require('node:fs');
      const lock = new RegExp(\`POSIX .* \${process.pid} .*:\${statSync(journal).ino} \`);
      console.log(lock.test(readFileSync('/proc/locks', 'utf8')));
    }`,
    env: preloading(t, 'posix-locks.c'),
  });
  assert.equal(stdout, 'true\n', output);
});

it('the end of a run flushes the whole log, though a reader holds it back', onLinux, async (t) => {
  const options = withJournal(t);
  await stored.run(rowsOf(1), options);
  const wal = `${options.journal}-wal`;
  const { stdout, output } = await runApart(options, {
    count: 100,
    before: `const reader = new Database(journal); reader.exec('BEGIN; SELECT * FROM keys')`,
    after: 'kill(reader)',
    env: preloading(t, 'flushes.c'),
  });
  assert.ok(stdout.includes(`flushed ${wal} ${fs.statSync(wal).size}\n`), output);
});

it("another client's write lock is named, without SQLite's five seconds of waiting", async (t) => {
  const options = withJournal(t);
  await stored.run(rowsOf(1), options);
  // It gives up the lock long before a run that waited would have given up.
  const holder = `const database = new (require('better-sqlite3'))(process.argv[1]);
    database.exec('BEGIN IMMEDIATE'); console.log('locked'); setTimeout(() => database.close(), 4000)`;
  const child = spawn(process.execPath, ['--eval', holder, options.journal], { cwd: __dirname });
  const ended = once(child, 'close');
  t.after(() => child.kill());
  await once(child.stdout, 'data');
  const { code, message } = await rejectionOf(stored.run(rowsOf(2), options));
  assert.equal(code, 'JOURNAL_BUSY');
  assert.match(message, /journal\.db is locked by another SQLite client/);
  child.kill();
  await ended;
  assert.deepEqual(await stored.run(rowsOf(2), options), summary(1, 0, 1));
});

it('a backup beside an old log is refused, stays whole, and works by the advice', async (t) => {
  const options = withJournal(t);
  await stored.run(rowsOf(100), options);
  const backup = fs.readFileSync(options.journal);
  await stored.run(rowsOf(3000), options);
  await killAt(3010, options);
  fs.writeFileSync(options.journal, backup);

  const { code, message } = await rejectionOf(stored.run(rowsOf(101), options));
  assert.equal(code, 'JOURNAL_DAMAGED');
  assert.ok(backup.equals(fs.readFileSync(options.journal)));
  fs.rmSync(/does not match (.*-wal), .* delete that file/.exec(message)[1]);
  assert.deepEqual(await stored.run(rowsOf(101), options), summary(1, 0, 100));
});
