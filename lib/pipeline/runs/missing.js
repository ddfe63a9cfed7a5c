'use strict';

// The option `onMissing`, which runs once the whole source has been read. In `resume` no key is
// missing, but a row that passed before may be filtered now.

const { formatCount } = require('../messages.js');

/** @import { Journal } from '../../native/journal.js' */
/** @import { JournalStore } from '../stores/journal.js' */
/** @import { Run } from './run.js' */

/** @param {Run} run */
async function removeMissing({ plan, options, pool, journal }) {
  const { file } = /** @type {JournalStore} */ (journal);
  const { count, known } = file.countMissing();
  const { onMissing, maxMissing = Math.floor(known / 2) } = options;
  if (count > maxMissing) {
    const message = `the source of ${plan.name} lacks ${formatCount(count)} of the journal's ${formatCount(known)} keys, which is more than maxMissing, ${formatCount(maxMissing)}. It may be cut short, so onMissing was not called; if those rows are really gone, raise maxMissing`;
    throw Object.assign(new Error(message), { code: 'MNEMONICA_MAX_MISSING' });
  }
  await pool.drain(missingKeysIn(file), async (key) => {
    await onMissing?.(key);
    file.settleMissing(key);
  });
}

/** @param {Journal} file */
function* missingKeysIn(file) {
  for (
    let keys = file.takeMissing('');
    keys.length > 0;
    keys = file.takeMissing(keys[keys.length - 1])
  ) {
    file.commit();
    yield* keys;
  }
}

module.exports = { removeMissing };
