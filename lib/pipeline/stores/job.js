'use strict';

// A BullMQ job as the store of its row. The job's data is the input, plus one key for the log.

const { wrongArgument } = require('../messages.js');
const { nextTurn } = require('../turns.js');
const { LogStore } = require('./log-store.js');
const { StoredLog } = require('./stored-log.js');

/** @import { BullmqJob } from '../../../entries/pipeline.js' */
/** @import { StepOutline, Plan } from '../plan.js' */
/** @import { JobLock } from './job-lock.js' */
/** @import { SharedState } from './log-store.js' */
/** @import { Piece } from './pieces.js' */
/** @import { Store } from './store.js' */

/** The key in a job's data. docs/formats.md describes its value. */
const SAVED = '$mnemonica';
const FORMAT = 2;

/**
 * @typedef {object} SavedJob
 * @property {number} format
 * @property {string} pipeline
 * @property {string} key
 * @property {number} run the last attempt that saved
 * @property {{ since: number, steps: StepOutline[] }[]} versions the steps that those attempts had
 * @property {{ child?: string, piece: Piece }[]} log
 * @property {string} [from] that option of the processor that saved it
 * @property {string} [reason] the message that BullMQ got, if the last attempt failed in a step
 */

/**
 * The input of a job, and what an earlier attempt saved in it, as format 2 has it.
 * @param {Pick<BullmqJob, 'id' | 'data'>} job
 * @returns {{ input: any, saved?: SavedJob }}
 */
function partsOf({ id, data }) {
  if (typeof data !== 'object' || data === null || Array.isArray(data)) return { input: data };
  const { [SAVED]: saved, ...input } = data;
  if (!saved || saved.format === FORMAT) return { input, saved };
  if (saved.format !== 1)
    throw wrongArgument(
      `the job ${id} has format ${saved.format}, and this release reads up to ${FORMAT}`,
    );
  const { key, steps, snapshot } = saved;
  const { pieces } = StoredLog.of([{ child: '', run: 1, piece: snapshot }], () => steps);
  const pipeline = snapshot.steps[Number(snapshot.instances)].type.split('.')[0];
  const log = pieces.map((piece) => ({ piece }));
  return {
    input,
    saved: { format: FORMAT, pipeline, key, run: 1, versions: [{ since: 1, steps }], log },
  };
}

class JobStore extends LogStore {
  /** @type {Promise<unknown> | undefined} */
  #nextCommit;
  /** @type {Promise<unknown>} */
  #lastCommit = Promise.resolve();
  #job;
  #input;
  #lock;
  /** @type {SavedJob} */
  #saved;

  /**
   * @param {BullmqJob} job
   * @param {{ plan: Plan, key: string, from?: string, lock: JobLock | undefined } & ReturnType<typeof partsOf>} parts
   * @param {SharedState} shared
   */
  constructor(job, { plan, key, from, lock, input, saved }, shared) {
    super(shared);
    this.#job = job;
    this.#input = input;
    this.#lock = lock;
    this.mayLoseRow = lock !== undefined;
    // Data that was copied from another job has that job's log, which says nothing of this row.
    const own = saved?.key === key && saved.pipeline === plan.name ? saved : undefined;
    this.run = (own?.run ?? 0) + 1;
    const versions = [...(own?.versions ?? [])];
    if (JSON.stringify(versions.at(-1)?.steps) !== JSON.stringify(plan.outline))
      versions.push({ since: this.run, steps: plan.outline });
    const log = [...(own?.log ?? [])];
    this.#saved = { format: FORMAT, pipeline: plan.name, key, run: this.run, versions, log, from };
    /** `from` is set for every attempt of every job, but must take each job back only once. */
    this.isBackAlready = own?.from === from;
  }

  /** What earlier attempts have saved, if anything. */
  load() {
    const { log } = this.#saved;
    const stored = log.map(({ child = '', piece }) => ({ child, run: 0, piece }));
    return log.length > 0 ? StoredLog.of(stored, () => []) : undefined;
  }

  /**
   * For `patch`, each earlier attempt of a job counts as a `resume` that ran to its end.
   * @type {Store['runOf']}
   */
  runOf(id) {
    const steps = this.#saved.versions.findLast(({ since }) => since <= id)?.steps ?? [];
    return { steps, isFinishedResume: id < this.run };
  }

  /** @type {LogStore['recordsBeside']} */
  recordsBeside() {
    return typeof this.#input === 'object' && this.#input !== null ? [this.#input] : [];
  }

  /** @type {LogStore['appendPiece']} */
  appendPiece({ id }, text, replaces) {
    const saved = this.#saved;
    if (replaces) saved.log = saved.log.filter(({ child = '' }) => child !== id);
    saved.log.push({ ...(id && { child: id }), piece: JSON.parse(text) });
  }

  /** @type {LogStore['forgetChildren']} */
  forgetChildren(_root, prefix) {
    this.#saved.log = this.#saved.log.filter(({ child = '' }) => !child.startsWith(prefix));
  }

  /** @param {string} reason */
  noteReason(reason) {
    this.#saved.reason = reason;
  }

  get hasLostLock() {
    return Boolean(this.#lock?.isLost);
  }

  confirm() {
    return this.#lock?.confirmLately();
  }

  /**
   * Each commit writes all of the job's data. So commits in one turn share a write, and writes
   * never overlap.
   */
  commit() {
    return (this.#lastCommit = this.#nextCommit ??=
      this.#lastCommit.then(nextTurn).then(() => this.#update()));
  }

  async #update() {
    await this.#lock?.confirm();
    this.#nextCommit = undefined;
    const saved = { ...this.#saved, log: [...this.#saved.log] };
    await this.#job.updateData({ ...this.#input, [SAVED]: saved });
  }
}

module.exports = { JobStore, partsOf };
