'use strict';

// The phrases that the terminal and the page share.

/** @import { Common, Group, Place, Report } from '../native/journal.js' */

/** Control characters, characters that reorder text, and invisible ones. */
const INVISIBLE = /[\p{Cc}\p{Bidi_Control}\u2028\u2029\u200b\ufeff]/gu;

/** @param {string} character */
const escapeOf = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/**
 * Escapes a user's text, so that it is one line and every character in it can be seen.
 * @param {string} text
 */
const visible = (text) => text.replace(INVISIBLE, (it) => (it === '\n' ? '\\n' : escapeOf(it)));

/** @param {number} number */
const figure = (number) => number.toLocaleString('en-US');

/** @param {number} count */
const counted = (count, noun = 'row') => `${figure(count)} ${noun}${count === 1 ? '' : 's'}`;

/** @param {{ count: number, missed: number }} counts */
const atLeast = ({ missed }) => (missed > 0 ? 'at least ' : '');

/** @param {Report} report */
const unlistedRows = ({ unlisted }) => unlisted;

/**
 * Gives a function that names a step by the last part of its path, or by all of it where two
 * steps that failed would be confused.
 * @param {Report} report
 */
function stepNamer({ groups }) {
  const lastPart = (/** @type {string} */ path) => path.slice(path.lastIndexOf('.') + 1);
  const names = [...new Set(groups.map(({ path }) => path))].map(lastPart);
  const repeated = new Set(names.filter((name, index) => names.indexOf(name) < index));
  return (/** @type {string} */ path) => (repeated.has(lastPart(path)) ? path : lastPart(path));
}

/** @param {Report} report */
function headline({ total, journal }) {
  const failed = total === 0 ? 'no row failed' : `${counted(total)} failed`;
  return journal ? `${journal.pipeline}: ${failed}` : failed.replace(/^n/, 'N');
}

/**
 * What else the file holds.
 * @param {Report} report
 */
function otherCounts({ journal, notFailed, unreadable }) {
  /** @type {[number | undefined, string][]} */
  const counts = [
    [journal?.passed, 'passed'],
    [journal?.filtered, 'filtered'],
    [journal?.unfinished, 'unfinished'],
    [notFailed, 'saved without a failure'],
    [unreadable, 'could not be read'],
  ];
  return counts.flatMap(([count, words]) => (count ? [`${figure(count)} ${words}`] : []));
}

const ENDED_BY = {
  aborted: 'its signal',
  maxFailures: 'maxFailures',
  error: 'an error',
  kill: 'the end of its process',
};

/**
 * Says so if the counts may lack rows of the source.
 * @param {Report} report
 */
const cutShort = ({ journal }) =>
  journal?.cutShortBy ? `the last run was cut short by ${ENDED_BY[journal.cutShortBy]}` : undefined;

/**
 * @param {Common} common
 * @param {Group} group
 */
function shareOf(common, group) {
  return `in ${atLeast(common)}${figure(common.count)} of ${atLeast(group)}${figure(group.count)}`;
}

/** @param {Common} common */
const originOf = ({ setBy, isEverywhere }) =>
  `set by ${setBy.join(' or ')}${isEverywhere ? ', as in every group' : ''}`;

/**
 * @param {Place} place
 * @param {boolean} isJournal
 */
function labelOf({ key, line }, isJournal) {
  if (line === null) return `key ${key}`;
  return `${isJournal ? 'refused row' : 'line'} ${line}${key === null ? '' : `, key ${key}`}`;
}

/**
 * What the counts leave out.
 * @param {Report} report
 */
function caveats(report) {
  const { groups, journal, largestUnlisted } = report;
  const rest = unlistedRows(report);
  const isBound = (/** @type {{ count: number, missed: number }} */ { missed }) => missed > 0;
  const notes = [];
  if (journal?.cutShortBy)
    notes.push(
      'Call run again for the rest of the source: resume takes only the rows that are here.',
    );
  if (rest > 0)
    notes.push(
      `There are too many causes to list. Those left out have ${counted(rest)}, and at most ${figure(largestUnlisted)} each.`,
    );
  if ([...report.steps, ...groups, ...groups.flatMap(({ common }) => common)].some(isBound))
    notes.push('"At least" marks a lower bound. For exact counts, read a file and not a pipe.');
  if (journal?.held)
    notes.push(
      `The last resume or run held back ${counted(journal.held)}. To see why: ${flagFor({ key: journal.heldKey, line: null })}`,
    );
  if (journal?.refused)
    notes.push(
      `The run refused ${counted(journal.refused)}, which resume does not take. Mend the source, and run again.`,
    );
  return notes;
}

/**
 * The call that would resume the failed rows, if there are any.
 * @param {Report} report
 * @param {string} file
 */
function retryCall({ journal, total }, file) {
  if (!journal) return total > 0 ? 'utils.retry(utils.restore(snapshot, types))' : undefined;
  // The advice is then to run again, which takes the unfinished rows too.
  const unfinished = journal.cutShortBy ? 0 : journal.unfinished;
  if (total + unfinished <= journal.refused) return undefined;
  return `await pipeline.resume({ env, journal: ${JSON.stringify(file)} })`;
}

/**
 * The option that shows a row, safe to paste into a POSIX shell.
 * @param {Place} place
 */
function flagFor({ key, line }) {
  if (line !== null || key === null) return `--line ${line}`;
  return `--key${key.startsWith('-') ? '=' : ' '}${quoteForShell(key)}`;
}

/** @param {string} word */
function quoteForShell(word) {
  if (/^[\w@%+:,./-]+$/.test(word)) return word;
  if (visible(word) === word) return `'${word.replaceAll("'", "'\\''")}'`;
  return `$'${visible(word.replace(/['\\]/g, '\\$&'))}'`;
}

module.exports = {
  atLeast,
  caveats,
  counted,
  cutShort,
  figure,
  flagFor,
  headline,
  labelOf,
  originOf,
  otherCounts,
  quoteForShell,
  retryCall,
  shareOf,
  stepNamer,
  unlistedRows,
  visible,
};
