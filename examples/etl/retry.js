'use strict';

// Usage: node retry.js FOLDER
// Finishes the failed rows on a job that has the missing rate. The steps that passed do not run again.

const { getProps, utils } = require('../..'); // 'mnemonica' in your project
const { JsonLines, Ledger, readFailures } = require('./files.js');
const { Job, loadFailure, saveFailure } = require('./pipeline.js');
const { RATES } = require('./rules.js');

/**
 * Runs the step that failed, and then those after it.
 * @param {object} error
 */
async function finish(error) {
  let step = await utils.retry(error);
  for (;;) {
    const [Next] = getProps(step)?.__subtypes__.values() ?? [];
    if (Next === undefined) return;
    step = await Next.call(step);
  }
}

/** @param {string} folder */
async function main(folder) {
  const ledger = new Ledger(folder);
  const rejected = new JsonLines(folder, 'rejected.jsonl');
  const job = new Job({ ...RATES, CHF: '1.05' }, ledger);
  for await (const saved of readFailures(folder)) {
    const failure = loadFailure(saved, job);
    try {
      await finish(failure);
    } catch (error) {
      await rejected.append(saveFailure(error, job));
    }
  }
  await Promise.all([ledger.close(), rejected.close()]);
  console.log(
    `\nRetried with a rate for CHF: ${ledger.count} stored, ${rejected.count} still fail`,
  );
}

main(process.argv[2]);
