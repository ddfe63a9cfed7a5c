'use strict';

// Journals that cannot be used. `../slow/kills.js` kills processes.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const { Worker } = require('node:worker_threads');
const { pipeline } = require('mnemonica/pipeline');
const { root, runNode, runProgram } = require('../support/consumer.js');
const { rejectionOf, rowsOf, summary, withJournal } = require('../support/pipeline.js');

const steps = pipeline('Row').step('Only', () => {});
const isWindows = process.platform === 'win32';

/** Where SQLite's header has these, and the size of its pages. */
const USER_VERSION = 60;
const APPLICATION_ID = 68;
const PAGE = 4096;

/** The options for a journal of 2,000 rows that passed, whose bytes `change` then gets. */
async function changedJournal(t, change) {
  const options = withJournal(t);
  await steps.run(rowsOf(2000), options);
  const bytes = fs.readFileSync(options.journal);
  const changed = change(bytes);
  fs.writeFileSync(options.journal, Buffer.isBuffer(changed) ? changed : bytes);
  return options;
}

/** Both calls reject before any step, name the file, and leave it and its folder as they were. */
async function assertRefused(options, code, message, name = 'Row') {
  const { journal } = options;
  const before = fs.readFileSync(journal);
  const untouched = pipeline(name).step('Only', () => assert.fail());
  for (const call of [
    () => untouched.run(rowsOf(3000), options),
    () => untouched.resume(options),
  ]) {
    const error = await rejectionOf(call());
    assert.ok(error instanceof Error && error.message.includes(journal), error.message);
    assert.match(error.message, message);
    assert.equal(error.code, code);
  }
  assert.ok(before.equals(fs.readFileSync(journal)));
  assert.deepEqual(fs.readdirSync(path.dirname(journal)), ['journal.db']);
}

describe('a file is refused, and stays untouched, if it is', () => {
  it('text', async (t) => {
    const options = await changedJournal(t, () => Buffer.from('id,amount\n1,5\n'));
    await assertRefused(options, 'JOURNAL_REFUSED', /is no journal/);
  });

  it("another program's database", async (t) => {
    const options = await changedJournal(t, (bytes) => bytes.writeUInt32BE(0, APPLICATION_ID));
    await assertRefused(options, 'JOURNAL_REFUSED', /is no journal/);
  });

  it("another pipeline's journal", async (t) => {
    const options = await changedJournal(t, () => {});
    await assertRefused(options, 'JOURNAL_REFUSED', /the pipeline Row, not to Other/, 'Other');
  });

  it('of a newer format', async (t) => {
    const options = await changedJournal(t, (bytes) => bytes.writeUInt32BE(9, USER_VERSION));
    await assertRefused(options, 'JOURNAL_REFUSED', /has format 9, .* update mnemonica/);
  });

  it('cut short', async (t) => {
    const options = await changedJournal(t, (bytes) => bytes.subarray(0, -2 * PAGE));
    await assertRefused(options, 'JOURNAL_DAMAGED', /is damaged/);
  });

  it('damaged in any one page', async (t) => {
    const options = await changedJournal(t, () => {});
    const sound = fs.readFileSync(options.journal);
    for (let start = 0; start < sound.length; start += PAGE) {
      fs.writeFileSync(options.journal, Buffer.from(sound).fill(0, start || 100, start + PAGE));
      await assertRefused(options, 'JOURNAL_DAMAGED', /is damaged/);
    }
  });
});

it('a path that cannot be a journal is named', async (t) => {
  const options = withJournal(t);
  for (const journal of [path.dirname(options.journal), path.join(options.journal, 'below')]) {
    const error = await rejectionOf(steps.run([], { ...options, journal }));
    assert.ok(error.message.includes(journal), error.message);
  }
});

it('a journal in memory is refused with the reason, and no file is made', async (t) => {
  const folder = path.dirname(withJournal(t).journal);
  const script = `for (const journal of [':memory:', 'file::memory:?cache=shared'])
    require(${JSON.stringify(path.join(root, 'entries/pipeline.js'))}).pipeline('Row')
      .run([], { journal, key: () => 1 }).catch(({ code, message }) => console.log(code, message))`;
  const { output } = await runNode(folder, ['--eval', script]);
  assert.match(output, /^(JOURNAL_REFUSED .*:memory:.* would be lost with the process.*\n){2}$/);
  assert.deepEqual(fs.readdirSync(folder), []);
});

it('a row whose text is damaged fails alone', async (t) => {
  const options = withJournal(t);
  const failing = pipeline('Row').step('Only', () => assert.fail());
  await failing.run(rowsOf(2), options);
  const bytes = fs.readFileSync(options.journal);
  bytes.write('?', bytes.indexOf('{"format"'));
  fs.writeFileSync(options.journal, bytes);
  const onFailure = ({ message }) => assert.match(message, /journal\.db cannot be loaded/);
  assert.deepEqual(await steps.resume({ ...options, onFailure }), summary(1, 1));
});

describe('a journal that is in use is refused to', () => {
  const tryToRun = (journal) => `
    require(${JSON.stringify(path.join(root, 'entries/pipeline.js'))}).pipeline('Row')
      .run([], { journal: ${JSON.stringify(journal)}, key: () => 1 })
      .then(() => 'ran', (error) => error.code + ' ' + error.message)`;
  const CONTENDERS = {
    'another process': async (journal) =>
      (await runNode(root, ['--eval', `${tryToRun(journal)}.then(console.log)`])).output,
    'another thread': (journal) => {
      const reply = "(text) => require('node:worker_threads').parentPort.postMessage(text)";
      const worker = new Worker(`${tryToRun(journal)}.then(${reply})`, { eval: true });
      return new Promise((resolve) => worker.once('message', resolve));
    },
    'another run, by another path': async (journal) => {
      // On Windows a link to a file takes a privilege, but a name in capitals is the same file.
      const link = isWindows
        ? journal.toUpperCase().replace('JOURNAL.DB', 'journal.db')
        : `${journal}.link`;
      if (!fs.existsSync(link)) fs.symlinkSync(journal, link);
      return steps.resume({ journal: link }).then(
        () => 'ran',
        (error) => `${error.code} ${error.message}`,
      );
    },
  };
  for (const [contender, contend] of Object.entries(CONTENDERS)) {
    it(contender, async (t) => {
      const options = withJournal(t);
      const onResult = async () =>
        assert.match(await contend(options.journal), /^JOURNAL_BUSY .*journal\.db.* is in use/);
      assert.deepEqual(await steps.run(rowsOf(1), { ...options, onResult }), summary(1));
      assert.match(await contend(options.journal), /^ran/);
    });
  }
});

// A limit on the size of files stands for the disk, which only root could fill.
const LIMITED = { skip: isWindows && 'Windows has no limit on the size of files' };
describe('a full disk rejects the run, and the next one loses nothing', LIMITED, () => {
  const CASES = {
    'with checkpoints': { checkpoint: true },
    'in a batch': { checkpoint: false },
    'while failures wait for their batch': { checkpoint: true, someFail: true },
  };
  for (const [title, { checkpoint, someFail = false }] of Object.entries(CASES)) {
    it(title, async (t) => {
      const { journal } = withJournal(t);
      const script = `
        const stored = [];
        require('mnemonica/pipeline').pipeline('Row')
          .step('Stored', async ({ id }) => void stored.push(id), { checkpoint: ${checkpoint} })
          .step('After', ({ id }) => { if (${someFail} && id % 3 === 0) throw new Error('no'); })
          .run(Array.from({ length: 3000 }, (_, id) => ({ id })), {
            journal: ${JSON.stringify(journal)}, key: ({ id }) => String(id).padEnd(200), concurrency: 4,
          })
          .catch(({ code, message }) => ({ code, message }))
          .then((outcome) => console.log(JSON.stringify({ ...outcome, stored })));`;
      const runWithin = async (blocks) => {
        const command = `ulimit -f ${blocks} && exec "$0" --eval "$1"`;
        const args = ['-c', command, process.execPath, script];
        const { stdout, output } = await runProgram('sh', args, { cwd: root });
        assert.equal(output, stdout);
        return JSON.parse(stdout);
      };
      const first = await runWithin(800);
      assert.equal(first.code, 'JOURNAL_IO');
      assert.match(first.message, /journal\.db cannot be .* full/);
      const second = await runWithin('unlimited');
      assert.equal(second.passed + second.skipped + (someFail ? second.failed : 0), 3000);
      const stored = [...first.stored, ...second.stored];
      assert.equal(new Set(stored).size, 3000);
      if (checkpoint) assert.ok(first.stored.length > 4 && stored.length <= 3004, stored.length);
    });
  }
});
