'use strict';

// What to do about a report. `__test__/failures/advice.test.js` runs each piece of code as printed.

const { counted } = require('./text.js');
const { lastPart, suspectsOf } = require('./wording.js');

/** @import { Group, JournalOverview, Report, StepOutline } from '../native/journal.js' */

/**
 * @typedef {object} Advice
 * @property {string} when
 * @property {string} code
 * @property {string} [note]
 */

/** How many of a group's suspects may put the blame on a step. */
const LEADING_SUSPECTS = 4;
/** Of the steps that are blamed, and of the fields of each. */
const MAX_NAMED = 3;

/** The statuses and codes of a service that is busy or down. A row's values do not cause those. */
const OUTAGES = new Set([
  429,
  502,
  503,
  504,
  'ECONNREFUSED',
  'ECONNRESET',
  'ETIMEDOUT',
  'UND_ERR_SOCKET',
]);

const RETRY_JOBS = 'await queue.retryJobs()';

/**
 * @param {Report} report
 * @param {string} file
 * @returns {Advice[]}
 */
function adviceFor(report, file) {
  const { journal, total, queues } = report;
  // A second run or resume would be refused, and the counts are still changing.
  if (journal?.isRunning || (!journal && total === 0)) return [];
  if (!journal && queues.length === 0) return [retryOfSnapshots()];
  const backward = goingBack(report, file);
  const when = backward.length > 0 ? 'Otherwise, to retry from the step that failed' : 'To retry';
  if (!journal) {
    const note = 'That takes every failed job of the queue, also those that failed for good.';
    return [...backward, { when, code: RETRY_JOBS, note }];
  }
  // The next `run` takes the unfinished rows too.
  const unfinished = journal.cutShortBy ? 0 : journal.unfinished;
  const advice = [
    journal.cutShortBy && {
      when: 'To read the rest of the source, run again with the same options',
      code: `await pipeline.run(source, { env, key, journal: ${JSON.stringify(file)} })`,
    },
    ...backward,
    total + unfinished > journal.refused + report.final && { when, code: resumeCall(file) },
    report.final > 0 && {
      when: `To retry the ${counted(report.final)} that failed for good too, if that is safe`,
      code: resumeCall(file, 'final: true'),
    },
  ];
  return advice.flatMap((it) => it || []);
}

/** A snapshot does not tell whether its steps are those of a pipeline. */
const retryOfSnapshots = () => ({
  when: 'To retry',
  code: 'utils.retry(utils.restore(snapshot, types))',
  note: "That repeats only the step that failed. Give a pipeline's rows to its run again.",
});

/**
 * A retry starts at the step that failed, so it does not help if an earlier one is at fault.
 * @param {Report} report
 * @param {string} file
 */
function goingBack(report, file) {
  /** @type {(blame: Blame, group: Group) => Advice} */
  const adviceOn = (blame, group) =>
    report.journal ? backInJournal(blame, group, report, file) : backInQueue(blame);
  /** @type {Map<string, { blame: Blame, group: Group }>} */
  const byRemedy = new Map();
  for (const group of report.groups) {
    const blame = blameFor(group, report.journal);
    if (!blame) continue;
    const { code, note } = adviceOn(blame, group);
    const remedy = [blame.step, code, note].join('\n');
    const known = byRemedy.get(remedy)?.blame;
    if (known) known.fields = [...new Set([...known.fields, ...blame.fields])].slice(0, MAX_NAMED);
    else if (byRemedy.size < MAX_NAMED) byRemedy.set(remedy, { blame, group });
  }
  return Array.from(byRemedy.values(), ({ blame, group }) => adviceOn(blame, group));
}

/** @typedef {{ step: string, fields: string[], isOfChild: boolean }} Blame */

/**
 * The first of a group's suspects that a step set, and not the input or a patch.
 * @param {Group} group
 * @param {JournalOverview | null} journal
 * @returns {Blame | undefined}
 */
function blameFor(group, journal) {
  const { path, eachStep, status, code } = group;
  if (OUTAGES.has(status ?? code ?? '')) return undefined;
  const passed = path.split('.').slice(1, -1);
  const candidates = eachStep === null ? passed : passed.slice(passed.indexOf(eachStep) + 1);
  for (const { field, setBy, isEverywhere } of suspectsOf(group).slice(0, LEADING_SUSPECTS)) {
    const step = candidates.find((name) => setBy.includes(name));
    if (isEverywhere || setBy.every((name) => name === '(patch)')) continue;
    // A child's input is what its parent's step gave.
    if (eachStep !== null)
      return { step: step ?? eachStep, fields: [field], isOfChild: step !== undefined };
    if (step && (!journal || journal.steps.includes(step)))
      return { step, fields: [field], isOfChild: false };
  }
  return undefined;
}

/** @param {Blame} blame */
const conditionOf = ({ step, fields }) => `If ${step} set ${fields.join(' or ')} wrongly`;

/**
 * @param {Blame} blame
 * @param {Group} group
 * @param {Report} report
 * @param {string} file
 * @returns {Advice}
 */
function backInJournal(blame, group, report, file) {
  const { steps, outline, unfinished } = /** @type {JournalOverview} */ (report.journal);
  /** @param {string[]} names of steps */
  const checkpointsAmong = (names) =>
    outline.filter(({ name }) => names.includes(name)).flatMap(checkpointsOf);
  const final = group.isFinal && 'final: true';
  const condition = conditionOf(blame) + (final ? ' in rows that failed for good' : '');
  if (blame.isOfChild)
    return {
      when: `${condition}, mend it and raise its version`,
      code: resumeCall(file, 'rerun: "changed"', final),
      note: `Any checkpoint that the children passed from ${blame.step} on is called again.`,
    };

  const failedAt = stepOfRows(group);
  const onward = steps.slice(steps.indexOf(blame.step));
  const passed = onward.slice(0, onward.indexOf(failedAt) + (group.isOfChildren ? 1 : 0));
  const repeated = checkpointsAmong(passed);
  // `from` applies to all rows, and those that got further may have passed more checkpoints.
  const hasOthers =
    unfinished > 0 ||
    report.unlisted > 0 ||
    report.groups.some((it) => stepOfRows(it) !== failedAt);
  const where =
    hasOthers &&
    checkpointsAmong(onward).length > 0 &&
    `where: (_, { step }) => step === ${JSON.stringify(failedAt)}`;
  const noun = repeated.length > 1 ? 'checkpoints' : 'checkpoint';
  const paysForChildren = group.isOfChildren && checkpointsAmong([failedAt]).length > 0;
  const children = paysForChildren ? ', and for its children that passed too' : '';
  const note = `That calls the ${noun} ${repeated.join(', ')} again, for every row that failed at ${failedAt}${children}.`;
  return {
    when: `${condition}, mend it and take the rows back to it`,
    code: resumeCall(file, `from: ${JSON.stringify(blame.step)}`, where, final),
    ...(repeated.length > 0 && { note }),
  };
}

/**
 * The names of the checkpoints that a step is, or that its children take.
 * @type {(step: StepOutline) => string[]}
 */
const checkpointsOf = ({ name, checkpoint, steps }) => [
  ...(checkpoint ? [name] : []),
  ...steps.flatMap(checkpointsOf),
];

/**
 * The step at which the source's rows of a group stand.
 * @param {Group} group
 */
const stepOfRows = ({ eachStep, path }) => eachStep ?? lastPart(path);

/**
 * `from` would work too, but a worker would go on repeating checkpoints until it is taken out.
 * @param {Blame} blame
 * @returns {Advice}
 */
const backInQueue = (blame) => ({
  when: `${conditionOf(blame)}, mend it, raise its version and restart the workers`,
  code: RETRY_JOBS,
  note: `If a checkpoint must run again for that, give bullmqProcessor rerun: 'changed'.`,
});

/**
 * @param {string} file
 * @param {(string | false)[]} options
 */
function resumeCall(file, ...options) {
  const all = ['env', `journal: ${JSON.stringify(file)}`, ...options.filter(Boolean)];
  return `await pipeline.resume({ ${all.join(', ')} })`;
}

module.exports = { adviceFor };
