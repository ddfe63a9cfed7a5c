'use strict';

// The phrases that the terminal and the page share. This module also runs in the page.

const { quoteForShell } = require('./shell.js');
const { counted, figure, percent } = require('./text.js');

/** @import { ChainedCause, Group, Place, Quoted, Report } from '../native/journal.js' */
/** @typedef {{ count: number, missed: number }} Counted */

/**
 * A field that may explain a group's failures.
 * @typedef {object} Suspect
 * @property {string} field
 * @property {string} claim the field, and its value or values
 * @property {string} evidence how many rows have that, and which step set it
 * @property {string[]} setBy
 * @property {boolean} isEverywhere
 */

/** @param {Counted} counts */
const atLeast = ({ missed }) => (missed > 0 ? 'at least ' : '');

/** @param {Counted} counts */
const countOf = (counts) => atLeast(counts) + figure(counts.count);

/** @param {string} path */
const lastPart = (path) => path.slice(path.lastIndexOf('.') + 1);

/**
 * Gives a function that names a step by the last part of its path, or by all of it where two
 * steps that failed would be confused.
 * @param {Report} report
 */
function stepNamer({ groups }) {
  const names = [...new Set(groups.map(({ path }) => path))].map(lastPart);
  const repeated = new Set(names.filter((name, index) => names.indexOf(name) < index));
  return (/** @type {string} */ path) => (repeated.has(lastPart(path)) ? path : lastPart(path));
}

/** @param {Report} report */
function headline({ total, final, journal }) {
  const ofThem = final === total ? ' for good' : ` (${figure(final)} for good)`;
  const failed = total === 0 ? 'no row failed' : `${counted(total)} failed${final ? ofThem : ''}`;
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

/** @type {Record<string, string>} */
const ENDED_BY = {
  aborted: 'its signal',
  maxFailures: 'maxFailures',
  error: 'an error',
  kill: 'the end of its process',
};

/** @param {string} ending */
const cutShortBy = (ending) => `cut short by ${ENDED_BY[ending] ?? ending}`;

/**
 * Says so if the counts are not those of a finished job.
 * @param {Report} report
 */
function whyIncomplete({ journal }) {
  if (journal?.cutShortBy) return `the last run was ${cutShortBy(journal.cutShortBy)}`;
  return journal?.isRunning ? `a ${journal.runs.at(-1)?.kind ?? 'run'} is under way` : undefined;
}

/** @param {{ name: string, message: string }} error */
const errorLine = ({ name, message }) => [name, message].filter(Boolean).join(': ');

/** @param {{ name: string, message: string, tags: string[] }} error */
const taggedLine = (error) =>
  errorLine(error) + (error.tags.length > 0 ? ` (${error.tags.join(', ')})` : '');

/**
 * An error's status and code, unless its text has them already.
 * @param {{ status: number | null, code: string | null }} error
 * @param {string} text
 */
function tagsOf({ status, code }, text) {
  const words = text.split(/\W+/);
  const isNew = (/** @type {unknown} */ it) => it !== null && !words.includes(`${it}`);
  return [...(isNew(status) ? [`HTTP ${status}`] : []), ...(isNew(code) ? [`code ${code}`] : [])];
}

/**
 * An error and its causes, each with its tags. An error also reports the status and code of its
 * causes, so a tag goes only to the innermost that has it.
 * @param {ChainedCause & { causes: ChainedCause[] }} error
 */
function linksOf(error) {
  const chain = [error, ...error.causes];
  return chain.map((link, depth) => {
    const inner = chain.slice(depth + 1).flatMap((cause) => tagsOf(cause, ''));
    return { ...link, tags: tagsOf(link, link.message).filter((tag) => !inner.includes(tag)) };
  });
}

/** @param {Group} group */
const tagsOfGroup = (group) => tagsOf(group, `${group.message} ${group.cause?.message ?? ''}`);

/**
 * The likeliest first.
 * @param {Group} group
 * @returns {Suspect[]}
 */
function suspectsOf(group) {
  const { compared } = group;
  /** @type {(it: Counted & { setBy: string[] }, comparison: string) => string} */
  const evidenceOf = (it, comparison) =>
    `in ${countOf(it)} of ${countOf(group)}${comparison}, set by ${it.setBy.join(' or ')}`;
  const quoted = group.quoted.map((it) => {
    const comparison = it.passedRange ? `, and ${rangeOf(it.passedRange)} in passed rows` : '';
    const { field, setBy } = it;
    const evidence = `quoted ${evidenceOf(it, comparison)}`;
    return { field, claim: claimOf(it), evidence, setBy, isEverywhere: false };
  });
  const common = group.common.map((it) => {
    const { field, text, passed, setBy } = it;
    const isCompared = passed !== null && !!compared;
    const comparison = isCompared
      ? ` (${percent(it.count, group.count)}) and in ${figure(passed)} of ${figure(compared)} that passed (${percent(passed, compared)})`
      : '';
    // That other groups have it too says little, once the passed rows are known to lack it.
    const isEverywhere = it.isEverywhere && !isCompared;
    const evidence = evidenceOf(it, comparison) + (isEverywhere ? ', as in every group' : '');
    return { field, claim: `${field} = ${text}`, evidence, setBy, isEverywhere };
  });
  return [...quoted, ...common];
}

/** @param {{ min: number, max: number }} range */
const rangeOf = ({ min, max }) => (min === max ? `${min}` : `${min} to ${max}`);

/** @param {Quoted} quoted */
function claimOf({ field, count, range, values }) {
  if (range) return `${field} = ${rangeOf(range)}`;
  if (values.length === 0) return field;
  const hasMore = values.reduce((left, it) => left - it.count, count) > 0;
  const listed = values.map((it) => `${it.text} (${countOf(it)})`);
  return `${field} = ${[...listed, ...(hasMore ? ['…'] : [])].join(', ')}`;
}

/**
 * @param {Place} place
 * @param {boolean} isJournal
 */
function labelOf({ key, line }, isJournal) {
  if (line === null) return `Key ${key}`;
  return `${isJournal ? 'Refused row' : 'Line'} ${line}${key === null ? '' : `, key ${key}`}`;
}

/** @param {{ state: string, at: string | null }} row `at` is the step that ended it */
function fateOf({ state, at }) {
  const words = state === 'filtered' ? 'was filtered out' : state;
  return state === 'unfinished' ? 'is unfinished' : `${words}${at === null ? '' : ` at ${at}`}`;
}

/**
 * What the counts and the suspects leave out.
 * @param {Report} report
 */
function caveats(report) {
  const { groups, journal, unlisted, largestUnlisted, failedChildren, failedParents } = report;
  const counts = [...report.steps, ...groups, ...groups.flatMap(({ common }) => common)];
  const notes = [
    failedParents > 0 &&
      `${counted(failedParents)} failed because of ${counted(failedChildren, 'child', 'children')}. A child's cause counts children, and not rows.`,
    unlisted > 0 &&
      `There are too many causes to list. Those left out have ${counted(unlisted)}, and at most ${figure(largestUnlisted)} each.`,
    counts.some(({ missed }) => missed > 0) &&
      '"At least" marks a lower bound. For exact counts, read a file and not a pipe.',
    missingComparison(report),
    journal?.held &&
      `The last resume or run held back ${counted(journal.held)}. To see why: ${flagFor({ key: journal.heldKey, line: null })}`,
    journal?.refused &&
      `The run refused ${counted(journal.refused)}, which resume does not take. Mend the source, and run again.`,
  ];
  return notes.flatMap((note) => note || []);
}

/** @param {Report} report */
function missingComparison({ groups, journal }) {
  const listing = groups.filter(({ common }) => common.length > 0);
  const uncompared = listing.filter(({ compared }) => !compared);
  if (uncompared.length === 0) return undefined;
  const which = uncompared.length < listing.length ? 'Values with one share' : 'These values';
  const start = `${which} were not compared with passed rows`;
  if (!journal) return `${start}: the file has none.`;
  if (journal.passed === 0) return `${start}: no row has passed.`;
  if (journal.keepsHistory) return `${start}: none has a history at that step.`;
  return `${start}, which may have them too. For that, run with keep: 'history'.`;
}

/**
 * The option that shows a row, safe to paste into a shell.
 * @param {Place} place
 */
function flagFor({ key, line }) {
  if (line !== null || key === null) return `--line ${line}`;
  return `--key${key.startsWith('-') ? '=' : ' '}${quoteForShell(key)}`;
}

/**
 * @param {'failures' | 'explain'} command
 * @param {string} file
 */
const commandFor = (command, file) =>
  `mnemonica ${command} ${quoteForShell(/^-./s.test(file) ? `./${file}` : file)}`;

module.exports = {
  caveats,
  commandFor,
  countOf,
  cutShortBy,
  errorLine,
  fateOf,
  flagFor,
  headline,
  labelOf,
  lastPart,
  linksOf,
  otherCounts,
  stepNamer,
  suspectsOf,
  taggedLine,
  tagsOfGroup,
  whyIncomplete,
};
