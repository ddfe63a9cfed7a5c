'use strict';

/** @import { BullmqJob } from '../../../entries/pipeline.js' */

/** BullMQ's default for a worker's `lockDuration`. */
const DEFAULT_DURATION_MS = 30_000;

/** A lock that was confirmed this recently is assumed to be still ours. */
const TRUSTED_MS = 100;

/**
 * A worker's lock on a job. If the worker stalls, BullMQ gives the job to another, and tells nobody.
 * `updateData` checks no lock, so the first worker would overwrite what the second has saved.
 */
class JobLock {
  #confirmedAt = performance.now();
  /** @type {Error | undefined} */
  #loss;
  #job;
  #token;
  #duration;

  /**
   * @param {BullmqJob & { extendLock(token: string, duration: number): Promise<unknown> }} job
   * @param {string} token
   */
  constructor(job, token) {
    this.#job = job;
    this.#token = token;
    this.#duration = /** @type {any} */ (job).queue?.opts?.lockDuration ?? DEFAULT_DURATION_MS;
  }

  /**
   * A job in a sandboxed processor has no way to ask for its lock.
   * @param {any} job
   * @param {string | undefined} token
   */
  static of(job, token) {
    return token && typeof job.extendLock === 'function' ? new JobLock(job, token) : undefined;
  }

  get isLost() {
    return this.#loss !== undefined;
  }

  /** Resolves while the lock has at least half of its time left, and rejects if it is lost. */
  async confirm() {
    for (;;) {
      if (this.#loss) throw this.#loss;
      const askedAt = performance.now();
      if (!(await this.#job.extendLock(this.#token, this.#duration)))
        this.#loss = new Error(`the worker has lost its lock on the job ${this.#job.id}`);
      this.#confirmedAt = askedAt;
      // The thread may have been blocked while the answer was on its way.
      if (!this.#loss && performance.now() - askedAt < this.#duration / 2) return;
    }
  }

  /** Like `confirm`, but skipped if the lock was just confirmed, so that quick steps stay quick. */
  confirmLately() {
    const age = performance.now() - this.#confirmedAt;
    return this.#loss || age > Math.min(TRUSTED_MS, this.#duration / 4)
      ? this.confirm()
      : undefined;
  }
}

module.exports = { JobLock };
