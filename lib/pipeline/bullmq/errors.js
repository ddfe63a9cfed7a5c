'use strict';

// The errors by which a processor tells BullMQ what to do with a job.

const { defineHidden, isObject } = require('../../support/values.js');
const { values } = require('../core.js');
const { failureAt } = require('../instances.js');
const { pathTo } = require('../log.js');
const { Row } = require('../row.js');
const { pieceOf, readPieces } = require('../stores/pieces.js');

/** @import { Entry } from '../log.js' */

const UNRECOVERABLE = 'UnrecoverableError';
const RATE_LIMITED = 'RateLimitError';
const NAMES = [UNRECOVERABLE, RATE_LIMITED, 'DelayedError', 'WaitingError', 'WaitingChildrenError'];

/** BullMQ knows this error by its message. */
const RATE_LIMIT_MESSAGE = 'bullmq:rateLimitExceeded';

/**
 * The name of the BullMQ error class that `error` is an instance of, if there is one.
 * @param {any} error
 */
function bullmqNameOf(error) {
  if (!isObject(error)) return undefined;
  const { name, message } = /** @type {any} */ (error);
  if (message === RATE_LIMIT_MESSAGE) return RATE_LIMITED;
  const names = [name];
  for (let holder = Object.getPrototypeOf(error); holder; holder = Object.getPrototypeOf(holder))
    names.push(Object.hasOwn(holder, 'constructor') && holder.constructor?.name);
  // Other packages have a RateLimitError too, which means nothing to BullMQ.
  return NAMES.find((it) => it !== RATE_LIMITED && names.includes(it));
}

/** @param {unknown} error */
function isForBullmq(error) {
  return bullmqNameOf(error) !== undefined;
}

/**
 * What the processor throws for a failed entry. BullMQ stores its message and its stack.
 * @param {Row} row
 * @param {Entry} failed
 */
function errorForBullmq(row, failed) {
  const live = failureAt(row, failed);
  const { message } = /** @type {import('../stores/log-store.js').LogStore} */ (
    row.scope.store
  ).describe(failed);
  const stack = String(live.stack);
  const isSafe =
    !row.plan.saving.omit?.length &&
    message === live.message &&
    values().blankCredentials(stack) === stack;
  const failure = isSafe ? live : savedCopyOf(row, failed);
  // BullMQ goes by the class or the name. The saved copy has lost its class, so set the name.
  const name = failed.details?.isFinal
    ? UNRECOVERABLE
    : !isSafe && bullmqNameOf(live.originalError);
  if (name) defineHidden(failure, 'name', name);
  return failure;
}

/**
 * An error that is not the row's failure, such as a hook's, may quote the row too.
 * @param {Row} row
 * @param {any} error
 */
function withoutSecrets(row, error) {
  const entry = row.draft('failed', undefined, { thrown: error });
  row.scope.store.packFailure(row, entry);
  const saved = /** @type {any} */ (
    values().unpackError(entry.details?.packedError, row.plan.saving)
  );
  return saved?.message === error?.message && saved?.stack === error?.stack ? error : saved;
}

/**
 * The failure as it would be loaded, and so without any secret.
 * @param {Row} row
 * @param {Entry} failed
 */
function savedCopyOf({ plan, scope, key }, failed) {
  const [original, copy] = [new Row(plan, scope, key), new Row(plan, scope, key)];
  original.log = pathTo(failed);
  readPieces(copy, [pieceOf(original).piece]);
  return failureAt(copy, copy.log[copy.log.length - 1]);
}

module.exports = { errorForBullmq, isForBullmq, withoutSecrets };
