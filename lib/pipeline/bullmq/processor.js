'use strict';

// Runs a pipeline as a BullMQ processor. Each job is one row. Nothing here loads the package bullmq.

const { Cancellation } = require('../cancellation.js');
const { values } = require('../core.js');
const { Engine } = require('../engine.js');
const { separateGaps } = require('../gaps.js');
const { failureToChooseBy } = require('../instances.js');
const { checkKey, checkOptions } = require('../options.js');
const { applyPatch, failureAfter } = require('../patch.js');
const { Pipeline } = require('../pipeline.js');
const { Row } = require('../row.js');
const { failOutsideSteps, inputOf, startRow } = require('../start.js');
const { JobLock } = require('../stores/job-lock.js');
const { JobStore, partsOf } = require('../stores/job.js');
const { sharedStateFor } = require('../stores/log-store.js');
const { decide, follow, indexOfStep, inputTextOf, load } = require('../take-up.js');
const { errorForBullmq, isForBullmq, withoutSecrets } = require('./errors.js');

/** @import { BullmqJob } from '../../../entries/pipeline.js' */
/** @import { Entry } from '../log.js' */
/** @import { Plan } from '../plan.js' */

/** The jobs that one processor holds. They share an engine, and so its batches. */
class Processor {
  #held = 0;
  /** Whether the worker has room for another job. */
  #isOpen = false;
  #plan;
  #options;
  #from;
  #engine;
  #shared;

  /**
   * @param {Plan} plan
   * @param {{ env?: unknown, key?: Function, patch?: Function, from?: string, rerun?: string }} options
   */
  constructor(plan, options) {
    this.#plan = plan;
    this.#options = options;
    this.#from = indexOfStep(plan, options.from);
    // The engine starts with no slots. Each job brings its own, so only the worker's `concurrency`
    // limits the work.
    this.#engine = new Engine(plan, 0);
    this.#shared = sharedStateFor(plan);
  }

  /**
   * @param {BullmqJob} job
   * @param {string | undefined} token
   * @param {AbortSignal | undefined} signal
   */
  async process(job, token, signal) {
    const cancellation = new Cancellation(signal);
    const engine = this.#engine;
    try {
      const starting = this.#start(job, JobLock.of(job, token), cancellation);
      const finishing = engine.expect(starting, ({ row }) => engine.finish(row));
      this.#hold(job, 1);
      await finishing;
      const { row, store } = await starting;
      return await conclude(row, store);
    } finally {
      this.#hold(job, -1);
      cancellation.close();
    }
  }

  /**
   * Counts the jobs in progress. A full worker can bring no more rows, so its batches need not
   * wait.
   * @param {any} job whose `queue` is its worker
   * @param {number} change
   */
  #hold(job, change) {
    this.#held += change;
    const isOpen = this.#held < (job.queue?.concurrency ?? Infinity);
    if (isOpen !== this.#isOpen) this.#engine.traffic?.countSource(isOpen ? 1 : -1);
    this.#isOpen = isOpen;
  }

  /**
   * Makes the job's row. If that cannot begin or continue, this throws and saves nothing, because
   * saving the failure would hide how far the job had got.
   * @param {BullmqJob} job
   * @param {JobLock | undefined} lock
   * @param {Cancellation} cancellation
   */
  async #start(job, lock, cancellation) {
    const plan = this.#plan;
    const { env, key: keyOf, rerun } = this.#options;
    const parts = partsOf(job);
    const key = checkKey(keyOf ? keyOf(parts.input) : job.id);
    const store = new JobStore(
      job,
      { ...parts, plan, key, from: this.#options.from, lock },
      this.#shared,
    );
    const scope = { env, store, cancellation, stopsOnAbort: true, isForCaller: isForBullmq };
    const row = new Row(plan, { ...scope, rerun: Boolean(rerun) }, key);
    // A copy, because a step may change a nested value, and the input is written back.
    const source = parts.input && JSON.parse(JSON.stringify(parts.input));
    const input = inputOf(row, source);
    const stored = input && store.load();
    if (stored) load(row, stored);
    else if (input) startRow(row, input, source);
    const failure = input && stored ? await this.#takeUp(row, job, { input, source }) : row.failure;
    if (failure) throw errorForBullmq(row, failure);
    if (row.halt) throw withoutSecrets(row, row.halt.cause);
    return { row, store };
  }

  /**
   * @param {Row} row
   * @param {BullmqJob} job
   * @param {import('../take-up.js').Fresh} fresh
   * @returns {Promise<Entry | undefined>} the failure, if it cannot go on
   */
  async #takeUp(row, job, fresh) {
    const { patch } = this.#options;
    const { rerun } = row.scope;
    const failed = failureAfter(row, row.log.length);
    // BullMQ does not retry a job that has failed for good, so its user must have sent it again.
    row.scope.final = failed.details?.isFinal;
    const text = values().canonicalText(fresh.input.fields, row.plan.saving);
    const isInputChanged = text !== inputTextOf(row);
    const from = /** @type {JobStore} */ (row.scope.store).isBackAlready ? undefined : this.#from;
    const decision = decide(row, undefined, {
      call: 'job',
      isInputChanged,
      rerun,
      from,
      final: true,
    });
    if (decision.action === 'hold') return failOutsideSteps(row, new Error(decision.reason));
    if (decision.action !== 'skip') follow(row, decision, { ...fresh, isRetake: rerun }, from);
    if (!patch || decision.action === 'restart') return row.failure;
    return applyPatch(
      row,
      (copy, entry) => patch(copy, failureToChooseBy(row, entry), job),
      failed,
    );
  }
}

/**
 * Gives the job's result, or saves its failure and throws that.
 * @param {Row} row
 * @param {JobStore} store
 */
async function conclude(row, store) {
  if (row.hasEnded && !row.halt) return row.isFiltered ? undefined : resultOf(row);
  store.save(row);
  const { failure, halt } = row;
  const error = failure && !halt ? errorForBullmq(row, failure) : withoutSecrets(row, halt?.cause);
  if (failure && !halt) store.noteReason(/** @type {Error} */ (error).message);
  // If the lock is lost, nothing can be saved. BullMQ must still get the job's own error.
  await Promise.resolve(store.commit()).catch((unsaved) => {
    if (!store.hasLostLock) throw unsaved;
  });
  throw error;
}

/**
 * The row's fields as JSON data, without the omitted ones. A bigint becomes a string, or BullMQ
 * would fail the job.
 * @param {Row} row
 */
function resultOf({ fields, hasGaps, plan }) {
  const { packRecords, unpackRecords, withoutTraps } = values();
  /** @param {object} record */
  const present = (record) => withoutTraps(separateGaps(record).present);
  const data = JSON.parse(
    JSON.stringify(hasGaps ? present(fields) : fields, (_, value) =>
      typeof value === 'bigint' ? `${value}` : value,
    ),
  );
  if (!plan.saving.omit?.length) return data;
  return present(unpackRecords(packRecords([data], plan.saving), plan.saving).records[0]);
}

/**
 * @param {unknown} pipeline
 * @param {unknown} [options]
 */
function bullmqProcessor(pipeline, options) {
  const { plan } = Pipeline.definitionOf(pipeline);
  const processor = new Processor(plan, checkOptions('bullmqProcessor', options));
  /**
   * BullMQ passes a signal only to a function that declares three parameters.
   * @type {(job: BullmqJob, token?: string, signal?: AbortSignal) => Promise<unknown>}
   */
  return (job, token, signal) => processor.process(job, token, signal);
}

module.exports = { bullmqProcessor };
