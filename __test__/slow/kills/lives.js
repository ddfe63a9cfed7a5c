'use strict';

// Starts `victim.js` again and again until it survives, and reads what its lives have done.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { runProgram } = require('../../support/consumer.js');

const VICTIM = path.join(__dirname, 'victim.js');

/** Gives a function for whole numbers below its argument. */
function randomFrom(seed) {
  return (bound) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * bound);
  };
}

/** The processes that work on one journal. */
class Lives {
  /** For each life, how many checkpoint calls its end may cause to be repeated. */
  #allowed = [];
  #folder;
  #random;

  constructor(folder, random) {
    this.#folder = folder;
    this.#random = random;
    fs.writeFileSync(this.#log, '');
  }

  get kills() {
    return this.#allowed.filter(Boolean).length;
  }

  /** Each call that had effects, as `{ life, effects }`. */
  get calls() {
    const lines = fs.readFileSync(this.#log, 'utf8').split('\n').slice(0, -1);
    return lines.map((line) => JSON.parse(line));
  }

  /** One life, which is killed within `mostCalls` calls. Gives its summary, if it ends before. */
  async live(settings, mostCalls) {
    const random = this.#random;
    const concurrency = [1, 3, 8][random(3)];
    const kill = mostCalls && { after: 1 + random(mostCalls), delay: random(4) };
    const life = this.#allowed.length;
    const all = { ...settings, folder: this.#folder, life, concurrency, kill };
    const { status, stdout, output } = await runProgram(process.execPath, [
      VICTIM,
      JSON.stringify(all),
    ]);
    const isKilled = stdout.endsWith('killed');
    assert.ok(isKilled || (status === 0 && stdout), `the pipeline ended with ${status}: ${output}`);
    this.#allowed.push(isKilled ? concurrency : 0);
    return isKilled ? undefined : JSON.parse(stdout);
  }

  /** Lives with what `settingsFor()` gives until one survives, and gives its summary. */
  async survive(settingsFor, mostCalls) {
    // Work that is no checkpoint may be lost with each life, so later ones get longer.
    for (let patience = mostCalls; ; patience = Math.ceil(patience * 1.3)) {
      const summary = await this.live(settingsFor(), patience);
      if (summary) return summary;
    }
  }

  /** Checks that each kill repeated at most `concurrency` calls, and gives how many all did. */
  countRepeats() {
    const lastCallOf = new Map();
    const repeated = new Set();
    for (const call of this.calls) {
      for (const effect of call.effects) {
        const earlier = lastCallOf.get(effect);
        assert.notEqual(earlier?.life, call.life, `${effect} ran twice in one life`);
        if (earlier) repeated.add(earlier);
        lastCallOf.set(effect, call);
      }
    }
    for (const [life, allowed] of this.#allowed.entries()) {
      const own = [...repeated].filter((call) => call.life === life);
      assert.ok(own.length <= allowed, `only ${allowed} may run again: ${JSON.stringify(own)}`);
    }
    return repeated.size;
  }

  /** Checks that these effects have happened, and no others. */
  assertEffects(expected) {
    const actual = new Set(this.calls.flatMap(({ effects }) => effects));
    const wanted = new Set(expected);
    const missing = expected.filter((effect) => !actual.has(effect));
    const wrong = [...actual].filter((effect) => !wanted.has(effect));
    assert.deepEqual({ missing, wrong }, { missing: [], wrong: [] });
  }

  get #log() {
    return path.join(this.#folder, 'calls.log');
  }
}

module.exports = { Lives, randomFrom };
