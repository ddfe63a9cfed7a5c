'use strict';

// Holds the failures against the list of those that are meant.

/**
 * @typedef {object} Outcome what became of one file
 * @property {string} file its path below `__test__`
 * @property {number} passed
 * @property {{ name: string, detail: string }[]} failures named by the test, or by the line of code
 * @property {string} [note]
 */

/**
 * @typedef {object} Exception an entry of `__test__/released/exceptions.js`
 * @property {string} [step] words that `docs/upgrading.md` must have
 * @property {Record<string, string[]>} fails the names of failures, by file
 */

/** @param {string} text */
const inOneLine = (text) => text.replace(/\s+/g, ' ');

/**
 * @param {Outcome[]} outcomes
 * @param {Exception[]} exceptions
 * @returns {string[]} a report for each failure that is not listed
 */
function unlistedFailures(outcomes, exceptions) {
  return outcomes.flatMap(({ file, failures, note }) =>
    failures
      .filter(({ name }) => !exceptions.some(({ fails }) => fails[file]?.includes(name)))
      // Two compilers make one complaint twice.
      .filter(({ name }, index, all) => all.findIndex((other) => other.name === name) === index)
      .map(({ name, detail }) => {
        const heading = `BROKEN ${file}${note ? ` (${note})` : ''}: ${JSON.stringify(name)}`;
        return `${heading}\n${detail.trimEnd().replace(/^/gm, '    ')}`;
      }),
  );
}

/**
 * @param {Outcome[]} outcomes
 * @param {Exception[]} exceptions
 * @param {(file: string) => boolean} isWanted false for a file that this run left out
 * @returns {string[]} a report for each listed failure that did not happen
 */
function staleEntries(outcomes, exceptions, isWanted) {
  const listed = exceptions.flatMap(({ fails }) => Object.entries(fails));
  return listed
    .filter(([file]) => isWanted(file))
    .flatMap(([file, names]) => {
      const failures = outcomes.find((outcome) => outcome.file === file)?.failures ?? [];
      return names
        .filter((name) => !failures.some((failure) => failure.name === name))
        .map((name) => `STALE ${file}: ${JSON.stringify(name)} is listed, and does not fail`);
    });
}

/**
 * @param {Exception[]} corrections
 * @param {string} upgrading the text of `docs/upgrading.md`
 * @returns {string[]} a report for each correction that users are not told of
 */
function missingSteps(corrections, upgrading) {
  return corrections
    .filter(({ step }) => !step?.trim() || !inOneLine(upgrading).includes(inOneLine(step)))
    .map(({ step }) => `NO STEP docs/upgrading.md does not say ${JSON.stringify(step)}`);
}

module.exports = { missingSteps, staleEntries, unlistedFailures };
