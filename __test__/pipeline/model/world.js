'use strict';

// The `env` of a built program, in fake time. It watches every call, and notes each broken promise.

const assert = require('node:assert/strict');
const { AsyncLocalStorage } = require('node:async_hooks');
const { limit } = require('mnemonica/pipeline');
const { sleep } = require('../support/clock.js');
const { build } = require('./build.js');
const { BROKEN, digest, user } = require('./plain.js');
const { stepsIn } = require('./programs.js');

const PER_MS = 20;

const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);

/** The names of the steps that an `around` of their own pipeline, or of an ancestor, wraps. */
function wrappedIn(program) {
  if (program.hasAround) return stepsIn(program).map(({ name }) => name);
  return program.steps.flatMap(({ child }) => (child ? wrappedIn(child) : []));
}

const span = new AsyncLocalStorage();

class World {
  level = BROKEN;
  /** The calls that have passed, as `step key text`. */
  passes = [];
  /** Called at the start of each call. */
  onCall = undefined;
  /** An assertion that fails in a step would pass for that step's failure, so they are kept. */
  #complaints = [];
  #running = 0;
  #limits;
  #wrapped;
  #concurrency;
  #outage;

  /** The service behind the first limit is down from `outage[0]` for `outage[1]` milliseconds. */
  constructor({ program, concurrency, limits, outage }) {
    this.#concurrency = concurrency;
    this.#outage = outage;
    this.#limits = limits.map((given) => ({ ...given, running: 0, starts: [] }));
    this.#wrapped = wrappedIn(program);
    this.pipeline = build(program, {
      around: (about, next) => span.run(about, next),
      limits: limits.map(({ concurrency: most, rate, hasCost }, index) =>
        limit({
          concurrency: most,
          ...(rate && { rate, per: PER_MS, cost: hasCost ? user.cost : undefined }),
          pauseIf: index === 0 ? (error) => error.status === 503 : undefined,
        }),
      ),
    });
  }

  onPass(step, key, text) {
    this.passes.push({ step, text: `${step.name} ${key} ${text}` });
  }

  call(step, call, work) {
    const limits = (step.limits ?? []).map((index) => this.#limits[index]);
    this.#count(limits, 1);
    try {
      this.#check(step, call, limits);
    } catch (complaint) {
      this.#complaints.push(complaint);
    }
    this.onCall?.();
    const [start, length] = this.#outage;
    const isDown = step.limits?.includes(0) && Date.now() >= start && Date.now() < start + length;
    const finish = () => {
      this.#count(limits, -1);
      if (isDown) throw Object.assign(new Error('down'), { status: 503 });
      return work();
    };
    if (step.pace === 'sync') return finish();
    const delay = digest(step.name, call.keys) % 9;
    return (step.pace === 'timer' ? sleep(delay) : Promise.resolve()).then(finish);
  }

  /** Throws the first complaint. */
  verify() {
    if (this.#complaints.length > 0) throw this.#complaints[0];
    assert.equal(this.#running, 0, 'a call is still running');
  }

  #count(limits, change) {
    this.#running += change;
    for (const it of limits) it.running += change;
  }

  #check(step, { keys, rows, attempt }, limits) {
    assert.ok(this.#running <= this.#concurrency, `${this.#running} calls at once`);
    assert.ok(attempt <= (step.attempts ?? 1), `attempt ${attempt} of ${step.name}`);
    assert.ok(rows.length > 0 && rows.length <= (step.size ?? 1), `${rows.length} rows in a call`);
    if (step.hasWeight && rows.length > 1)
      assert.ok(sum(rows.map(user.weight)) <= step.size, 'a batch is too heavy');
    if (this.#wrapped.includes(step.name)) {
      const pipeline = step.name.slice(0, -1);
      assert.deepEqual(span.getStore(), { pipeline, step: step.name, keys, attempt });
    }
    for (const { concurrency = Infinity, rate = Infinity, hasCost, running, starts } of limits) {
      assert.ok(running <= concurrency, `${running} calls in a limit`);
      starts.push({ at: Date.now(), cost: hasCost ? sum(rows.map(user.cost)) : 1 });
      const spent = sum(starts.filter(({ at }) => at > Date.now() - PER_MS).map((it) => it.cost));
      assert.ok(spent <= rate, `a cost of ${spent} at a rate of ${rate}`);
    }
  }
}

module.exports = { World };
