'use strict';

// Runs a pipeline as a BullMQ processor. Each job is one row and serves as its journal: the job's
// data is the input, plus one key for the row as last saved. Nothing here loads the package bullmq.

const { Cancellation } = require('./cancellation.js');
const { checkKey, checkOptions, refusal } = require('./options.js');
const { Pipeline } = require('./pipeline.js');
const { RowTypes } = require('./row-types.js');
const { SavedRow, asFailed, isOfFailure } = require('./saved-row.js');
const { Task } = require('./task.js');

/** @import { BullmqJob, BullmqQueue } from '../../entries/pipeline.js' */
/** @import { Snapshot } from '../../index.js' */
/** @import { Definition } from './definition.js' */

/** The key in a job's data. docs/formats.md describes its value. */
const SAVED = '$mnemonica';
const FORMAT = 1;
const JOBS_PER_PAGE = 500;

/**
 * `omit` works only on instances, so a result is wrapped in a type of this hook-free collection.
 * @type {RowTypes | undefined}
 */
let resultTypes;

/**
 * @param {unknown} pipeline
 * @param {unknown} [options]
 */
function bullmqProcessor(pipeline, options) {
  const definition = Pipeline.definitionOf(pipeline);
  const { env, key: keyOf, patch } = checkOptions('bullmqProcessor', options);

  /**
   * @param {BullmqJob} job
   * @param {Cancellation} cancellation
   */
  async function take(job, cancellation) {
    const { input, saved } = partsOf(job);
    const key = checkKey(keyOf ? keyOf(input) : job.id);
    const setting = { env, cancellation, stopsOnAbort: true, onCheckpoint: save };
    // A copy, because a step may change a nested value, and the input is written back.
    const root = definition.types.rootOf(input && JSON.parse(JSON.stringify(input)));
    let task = new Task(definition, key, root);
    if (saved && !task.failure) {
      const last = new SavedRow(definition, key, JSON.stringify(saved.steps), saved.snapshot);
      // If no step has passed, start from the input: it still has the omitted fields.
      if (last.hasPassedCheckpoint || (last.hasPassedAny && !last.hasOtherInputThan(task.row))) {
        task = last.toTask();
        if (patch && !task.failure)
          await task.patch((row) => patch(row, last.failure, job), setting);
      }
    }
    // Saving this failure would overwrite the history that the job has.
    if (task.failure) throw task.failure;

    await task.finish(setting);
    if (!task.failure) return resultOf(definition, task.row);
    await save();
    throw withoutOmitted(definition, task.failure);

    function save() {
      const steps = JSON.parse(definition.outline);
      const snapshot = definition.snapshotOf(task.failure ?? task.row);
      return job.updateData({ ...input, [SAVED]: { format: FORMAT, key, steps, snapshot } });
    }
  }

  /**
   * BullMQ passes a signal only to a function that declares three parameters.
   * @type {(job: BullmqJob, token?: string, signal?: AbortSignal) => Promise<unknown>}
   */
  return (job, _token, signal) => {
    const cancellation = new Cancellation(signal);
    return take(job, cancellation).finally(() => cancellation.close());
  };
}

/**
 * The input of a job, and the row that an earlier attempt saved in it.
 * @param {Pick<BullmqJob, 'id' | 'data'>} job
 */
function partsOf({ id, data }) {
  if (typeof data !== 'object' || data === null || Array.isArray(data)) return { input: data };
  const { [SAVED]: saved, ...input } = data;
  if (saved && saved.format !== FORMAT)
    throw refusal(`the job ${id} has format ${saved.format}, and this release reads ${FORMAT}`);
  return { input, saved };
}

/**
 * BullMQ stores a job's result, and the text of its error.
 * @param {Definition} definition
 * @param {object} row or a failure
 */
function withoutOmitted(definition, row, types = definition.types) {
  if (!definition.options.omit?.length) return row;
  return definition.restore(definition.snapshotOf(row), types);
}

/**
 * The row's fields as JSON data. BullMQ would fail the finished job over a bigint.
 * @param {Definition} definition
 * @param {object} row
 */
function resultOf(definition, row) {
  const text = JSON.stringify(row, (_, value) => (typeof value === 'bigint' ? `${value}` : value));
  resultTypes ??= new RowTypes('Result', []);
  return { ...withoutOmitted(definition, resultTypes.rootOf(JSON.parse(text)), resultTypes) };
}

/** @param {BullmqQueue} queue */
async function bullmqFailures(queue) {
  /** @type {Map<unknown, Snapshot>} */
  const snapshots = new Map();
  for (let start = 0; ; start += JOBS_PER_PAGE) {
    const jobs = await queue.getJobs(['failed'], start, start + JOBS_PER_PAGE - 1, true);
    if (jobs.length === 0) return [...snapshots.values()];
    // A job that was removed meanwhile comes as `undefined`.
    for (const job of jobs) if (job) snapshots.set(job.id, failureOf(job, queue.name));
  }
}

/**
 * A job can also fail outside its steps, for example by stalling. Then BullMQ has the reason.
 * @param {BullmqJob} job
 * @param {string} queueName
 * @returns {Snapshot}
 */
function failureOf(job, queueName) {
  const { saved } = partsOf(job);
  const root = { type: queueName, parent: null, timestamp: job.timestamp, fields: {} };
  /** @type {Snapshot} */
  const last = saved?.snapshot ?? { format: 2, instances: 0, steps: [root] };
  const snapshot = isOfFailure(last) ? last : asFailed(last, job.failedReason ?? 'the job failed');
  const failed = snapshot.steps[Number(snapshot.instances)];
  failed.props = { ...failed.props, key: saved?.key ?? job.id };
  return snapshot;
}

module.exports = { bullmqFailures, bullmqProcessor };
