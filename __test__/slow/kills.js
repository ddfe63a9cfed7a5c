'use strict';

// Usage: npm run test:kills
// Kills a pipeline again and again, and checks what the manual promises of a journal. KILLS and
// KILL_SEED ask for more kills, or for others. The seed fixes each run's concurrency and the moment
// of its kill; what the process is doing just then is up to the machine.

const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { createFolder } = require('../support/consumer.js');
const { Lives, randomFrom } = require('./kills/lives.js');

const KILLS = Number(process.env.KILLS ?? 120);
const SEED = Number(process.env.KILL_SEED ?? 2026);
const ROWS = 1500;
const VICTIM = path.join(__dirname, 'kills-victim.js');

/** Resolves to whether the process was killed before it had finished. */
async function runVictim(settings, lifetime) {
  const child = spawn(process.execPath, [VICTIM, JSON.stringify(settings)], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  // It prints just before it opens the journal, so some kills meet the file's creation or recovery.
  child.stdout.once('data', () => setTimeout(() => child.kill('SIGKILL'), lifetime));
  const [status, signal] = await once(child, 'exit');
  assert.ok(status === 0 || signal === 'SIGKILL', `the pipeline ended with ${status}`);
  return status !== 0;
}

/** Takes one journal through `run` and `resume`, and gives how often each was killed. */
async function survive(folder, endsAtCheckpoint, random) {
  const log = path.join(folder, 'effects.log');
  fs.writeFileSync(log, '');
  const linesOf = () => fs.readFileSync(log, 'utf8').split('\n').slice(0, -1);
  const effects = () => linesOf().filter((line) => !line.startsWith('result'));
  const kills = { run: 0, resume: 0 };
  /** For each life that was killed: where the log ended, and how many repeats it may cause. */
  const lives = [];
  for (const call of ['run', 'resume']) {
    for (let patience = 60; ; patience = Math.ceil(patience * 1.06)) {
      const concurrency = [1, 4, 16][random(3)];
      const settings = { folder, call, concurrency, endsAtCheckpoint, rows: ROWS };
      if (!(await runVictim(settings, random(patience)))) break;
      lives.push({ end: effects().length, allowed: concurrency });
      kills[call]++;
    }
  }

  const done = effects();
  const lastSeen = new Map();
  for (const [position, effect] of done.entries()) {
    if (lastSeen.has(effect)) {
      const life = lives.find(({ end }) => lastSeen.get(effect) < end);
      assert.ok(life && life.end <= position, `${effect} ran twice without a kill`);
      assert.ok(--life.allowed >= 0, 'a kill repeated more steps than its concurrency');
    }
    lastSeen.set(effect, position);
  }
  const kinds = ['charged', 'stored', ...(endsAtCheckpoint ? [] : ['result'])];
  const expected = Array.from({ length: ROWS }, (_, id) =>
    kinds.map((kind) => `${kind} ${id} ${id * 100}`),
  );
  assert.deepEqual(new Set(linesOf()), new Set(expected.flat()));
  return { ...kills, repeats: done.length - lastSeen.size };
}

test(`${KILLS} kills lose no row, and each repeats at most \`concurrency\` effects`, async (t) => {
  const random = randomFrom(SEED);
  const total = { run: 0, resume: 0, repeats: 0 };
  for (let round = 0; total.run + total.resume < KILLS; round++) {
    const outcome = await survive(createFolder(t), round % 2 === 0, random);
    for (const figure of Object.keys(total)) total[figure] += outcome[figure];
  }
  t.diagnostic(`kills of run: ${total.run}, of resume: ${total.resume}; repeats: ${total.repeats}`);
  assert.ok(total.resume > 0 && total.repeats > 0, 'the kills missed the steps');
});

const SCENARIOS = {
  payments: 'a patch applies once, while the steps change and values cannot be saved',
  nested: 'random batches, children and filters do what the plain model does',
  syncs: 'a series of syncs leaves the destination as one fresh run would',
};

for (const [scenario, title] of Object.entries(SCENARIOS)) {
  test(title, async (t) => {
    const { play } = require(`./kills/${scenario}.js`);
    const random = randomFrom(SEED);
    const total = { rounds: 0, kills: 0, repeats: 0 };
    // On a slow machine the first kills may all come before a checkpoint, which shows nothing.
    const wanted = () => (total.repeats > 0 ? KILLS / 4 : KILLS * 5);
    for (; total.kills < wanted(); total.rounds++) {
      const lives = new Lives(createFolder(t), random);
      total.repeats += await play(lives, random);
      total.kills += lives.kills;
    }
    t.diagnostic(`journals: ${total.rounds}; kills: ${total.kills}; repeats: ${total.repeats}`);
    assert.ok(total.repeats > 0, 'the kills missed the checkpoints');
  });
}
