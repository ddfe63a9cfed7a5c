'use strict';

// The failed jobs of a queue as snapshots, for `mnemonica failures` and `utils.restore`.

const { values } = require('../core.js');
const { partsOf } = require('../stores/job.js');
const { Relocation } = require('../stores/relocate.js');
const { PATCH, RUN } = require('../types.js');

/** @import { BullmqJob, BullmqQueue } from '../../../entries/pipeline.js' */
/** @import { Snapshot } from '../../../index.js' */
/** @import { SavedJob } from '../stores/job.js' */
/** @import { PackedEntry, Piece } from '../stores/pieces.js' */

/** @typedef {{ entry: PackedEntry, piece: Piece, at: number, parent: Located | undefined }} Located */

const JOBS_PER_PAGE = 500;
const HAS_HOLES = 'is an array with holes';

/**
 * Reads all failed jobs. A job that is retried meanwhile leaves the list, and the later ones move
 * up, which could make us skip some. So pages overlap: if a page does not start with a job that we
 * have seen, we go back.
 * @param {BullmqQueue} queue
 */
async function bullmqFailures(queue) {
  /** @type {Map<unknown, { finishedOn: unknown, snapshot: Snapshot }>} */
  const seen = new Map();
  /** @param {any} job */
  const isSeen = (job) => seen.has(job.id) && seen.get(job.id)?.finishedOn === job.finishedOn;
  for (let start = 0; ;) {
    const page = await queue.getJobs(['failed'], start, start + JOBS_PER_PAGE - 1, true);
    // A job that was removed meanwhile comes as `undefined`.
    const jobs = page.filter((job) => job !== undefined);
    if (start > 0 && !(jobs.length > 0 && isSeen(jobs[0]))) {
      start = Math.max(0, start - JOBS_PER_PAGE / 2);
      continue;
    }
    const fresh = jobs.filter((job) => !isSeen(job));
    if (fresh.length === 0 && page.length < JOBS_PER_PAGE)
      return Array.from(seen.values(), ({ snapshot }) => snapshot);
    for (const job of fresh) {
      const { finishedOn } = /** @type {any} */ (job);
      seen.set(job.id, { finishedOn, snapshot: snapshotOf(job, queue.name) });
    }
    start += page.length - 1;
  }
}

/**
 * @param {BullmqJob} job
 * @param {string} queueName
 * @returns {Snapshot}
 */
function snapshotOf(job, queueName) {
  const { saved } = partsOf(job);
  const blank = { format: 2, entries: [{ outcome: 'input', at: job.timestamp }] };
  const last = lastEntryIn(
    saved?.log.filter(({ child }) => !child).map(({ piece }) => piece) ?? [blank],
  );
  const failed = isLastError(last, saved, job) ? last : failureOutsideSteps(last, job);
  const snapshot = chainTo(failed, saved?.pipeline ?? queueName);
  const props = { key: saved?.key ?? job.id, queue: queueName };
  snapshot.steps[snapshot.instances].props = failed.entry.final ? { ...props, final: true } : props;
  return snapshot;
}

/** @param {Piece[]} pieces */
function lastEntryIn(pieces) {
  /** @type {Located[]} */
  const log = [];
  for (const piece of pieces) {
    for (const entry of piece.entries) {
      const parent = entry.outcome === 'input' ? undefined : log[entry.parent ?? log.length - 1];
      log.push({ entry, piece, parent, at: entry.at ?? log[log.length - 1].at });
    }
  }
  return log[log.length - 1];
}

/**
 * Whether the log's last entry is the failure that BullMQ has recorded. It is not if a later
 * attempt failed outside the steps, for example by stalling.
 * @param {Located} last
 * @param {SavedJob | undefined} saved
 * @param {BullmqJob} job
 */
function isLastError({ entry }, saved, { failedReason }) {
  if (entry.outcome !== 'failed') return false;
  const reason = saved?.reason ?? values().describeError(entry.error).message;
  return failedReason === undefined || failedReason === reason;
}

/**
 * @param {Located} last
 * @param {BullmqJob} job
 * @returns {Located}
 */
function failureOutsideSteps(last, { failedReason = 'the job failed' }) {
  const error = values().packError(Object.assign(new Error(failedReason), { stack: undefined }));
  const parent = last.entry.outcome === 'failed' ? last.parent : last;
  return { ...last, parent, entry: { outcome: 'failed', error } };
}

/**
 * @param {Located} failed
 * @param {string} root the name of the pipeline
 */
function chainTo(failed, root) {
  const chain = [];
  for (let it = /** @type {Located | undefined} */ (failed); it; it = it.parent)
    if (!['split', 'begun', 'rewound'].includes(it.entry.outcome)) chain.unshift(it);
  /** @type {any} */
  const snapshot = { format: 2, instances: chain.length - 1, steps: [], shared: [] };
  /** @type {Map<object, Relocation>} */
  const relocations = new Map();
  /** @param {{ format: number, shared?: unknown[] }} source */
  const from = (source) => {
    snapshot.format = Math.max(snapshot.format, source.format);
    if (!relocations.has(source)) {
      const replace = 'entries' in source ? holesAsGap : holesAsNote;
      relocations.set(source, new Relocation(source.shared, snapshot.shared, replace));
    }
    return /** @type {Relocation} */ (relocations.get(source));
  };
  // Only a log can hold an array with holes.
  const holesAsNote = (/** @type {any} */ { $: tag }) =>
    tag === 'sparse' ? `[not saved: it ${HAS_HOLES}]` : undefined;
  const holesAsGap = (/** @type {any} */ { $: tag }) => {
    if (tag !== 'sparse') return undefined;
    snapshot.format = 3;
    return { $: 'unsaved', value: HAS_HOLES };
  };
  let path = root;
  for (const [index, { entry, piece, at }] of chain.entries()) {
    if (entry.step) path += `.${entry.step}`;
    const type = entry.step || index === 0 ? path : `${root}.${entry.error ? RUN : PATCH}`;
    snapshot.steps.push({
      type,
      parent: index === 0 ? null : index - 1,
      timestamp: at,
      fields: from(piece).fields(entry.fields ?? {}),
      ...(entry.removed && { removed: entry.removed }),
      ...(entry.error && { args: [], error: from(entry.error).value(entry.error.value) }),
    });
  }
  if (snapshot.shared.length === 0) delete snapshot.shared;
  return snapshot;
}

module.exports = { bullmqFailures };
