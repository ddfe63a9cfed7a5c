'use strict';

// One journal and its destination through a series of nights, in one process and in fake time.

const fs = require('node:fs');
const { sleep } = require('../support/clock.js');
const { copyJournal } = require('../support/kills.js');
const { build } = require('./build.js');
const { freshCallsOf } = require('./nights.js');
const { digest, textOf } = require('./plain.js');
const { stepsIn } = require('./programs.js');

const rootOf = (key) => key.split('/')[0];

class Sync {
  /** What `Stored` has written, by key. */
  destination = {};
  /** The rows of each call of a checkpoint, as `{ step, key }`. */
  calls = [];
  /** Those among them for which an earlier result still held. */
  needless = [];
  /** For each checkpoint and key whose last call has passed: what it got, and in which life. */
  #lastPasses = new Map();
  #given;

  constructor(journal, given) {
    this.journal = journal;
    this.#given = given;
    for (const suffix of ['', '-wal', '-shm']) fs.rmSync(journal + suffix, { force: true });
  }

  /** Runs a night, and resumes it if it says so. Gives the summaries, or nothing after a kill. */
  async play(night) {
    const controller = new AbortController();
    const life = { night, controller, events: 0 };
    const { signal } = controller;
    const { keepsHistory, concurrency } = this.#given;
    const { journal } = this;
    const steps = build(night.program);
    const env = this.#envFor(life);
    const onMissing = (key) => this.#act(life, true, () => delete this.destination[key]);
    const options = { journal, concurrency, signal, env, onMissing, rerun: 'changed' };
    const ofRun = {
      key: (row) => row.id,
      keep: keepsHistory ? 'history' : undefined,
      maxMissing: Infinity,
    };
    this.#forgetOutdated(night);
    try {
      const summaries = [await steps.run(structuredClone(night.source), { ...options, ...ofRun })];
      if (night.isResumed) summaries.push(await steps.resume({ ...options, final: true }));
      if (!signal.aborted) return summaries;
    } catch (error) {
      if (error !== signal.reason) throw error;
    }
    copyJournal(`${journal}.killed`, journal);
    this.#forgetUncertain(life);
    return undefined;
  }

  diff(night) {
    const env = this.#envFor({ night, controller: new AbortController() });
    return build(night.program).diff({ journal: this.journal, env, progress: false });
  }

  /**
   * Does `work`, unless the process is dead. A kill comes straight after an effect: the journal is
   * copied as it is then, and nothing that the run does later counts.
   */
  #act(life, isWrite, work) {
    const { controller, night } = life;
    controller.signal.throwIfAborted();
    try {
      return work();
    } finally {
      const { kill } = night;
      if (kill && (isWrite || kill.of === 'any') && ++life.events === kill.after) {
        copyJournal(this.journal, `${this.journal}.killed`);
        controller.abort();
      }
    }
  }

  #envFor(life) {
    const { level, salt } = life.night;
    const call = (step, { keys, texts }, work) => {
      const finish = () =>
        this.#act(life, step.name === 'Stored', () => {
          if (step.checkpoint)
            keys.forEach((key, index) => this.#noteCall(step, key, texts[index]));
          return work();
        });
      if (step.pace === 'sync') return finish();
      // Long enough for the journal to commit a batch now and then.
      return (step.pace === 'timer' ? sleep(digest(keys) % 40) : Promise.resolve()).then(finish);
    };
    const onPass = (step, key, text) => {
      if (step.name === 'Stored') this.destination[key] = text;
      if (step.checkpoint)
        this.#lastPasses.set(`${step.name} ${key}`, { key, text, version: step.version, life });
    };
    return { level, salt, call, onPass };
  }

  #noteCall(step, key, text) {
    const id = `${step.name} ${key}`;
    if (this.#holds(step, key, text)) this.needless.push(id);
    this.#lastPasses.delete(id);
    this.calls.push({ step, key });
  }

  /** A kill may lose the result of a call, or fall just before one that is marked as begun. */
  #forgetUncertain(life) {
    const { program, source } = life.night;
    for (const { step, key, text } of source.flatMap((input) => freshCallsOf(program, input))) {
      const id = `${step.name} ${key}`;
      if (!this.#holds(step, key, text) || this.#lastPasses.get(id).life === life)
        this.#lastPasses.delete(id);
    }
  }

  /** Whether the checkpoint's last call for this key has passed, and was the same as this one. */
  #holds(step, key, text) {
    const last = this.#lastPasses.get(`${step.name} ${key}`);
    return last?.text === text && last.version === step.version;
  }

  /**
   * Kept history has a result for as long as the row gets to that step. Without it, any change to
   * the row's input or to the steps ends them all.
   */
  #forgetOutdated({ program, source }) {
    const calls = source.flatMap((input) => freshCallsOf(program, input));
    const reached = new Set(calls.map(({ step, key }) => `${step.name} ${key}`));
    const stampOf = (night, key) =>
      textOf([
        night.source.find(({ id }) => `${id}` === rootOf(key)),
        stepsIn(night.program).map(({ name, version }) => [name, version]),
      ]);
    for (const [id, { key, life }] of this.#lastPasses) {
      const isSame = stampOf(life.night, key) === stampOf({ program, source }, key);
      if (!reached.has(id) || !(this.#given.keepsHistory || isSame)) this.#lastPasses.delete(id);
    }
  }
}

module.exports = { Sync, rootOf };
