'use strict';

// What a program does to one row, in plain synchronous code that knows nothing of the engine.

/** How far the faults have been mended. Those thrown with `final` are the last to go. */
const BROKEN = 0;
const MENDED = 1;
const FORGIVEN = 2;

const sorted = (_, value) =>
  value && typeof value === 'object' && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;

/** JSON that does not depend on the order of keys. */
const textOf = (value) => JSON.stringify(value, sorted);

function digest(...parts) {
  let hash = 0x811c9dc5;
  const text = textOf(parts);
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash ^ (hash >>> 15)) >>> 0;
}

const inputOf = (id, n = 0, m = 0) => ({ id, n, m, tags: [] });

const READS = ['id', 'n'];
const DROPS = ['m'];

/** Every other raised version changes nothing that the step does. */
const codeOf = ({ name, version }) => `${name} ${version >> 1}`;

/** The user's functions. A result depends on all that its step got, so a mix-up always shows. */
const user = {
  when: (step, { id, n }) => digest('when', step.name, id, n) % 3 > 0,
  keeps: (step, row) => digest(codeOf(step), row) % 4 > 0,
  weight: ({ id }) => digest('weight', id) % 5,
  cost: ({ id }) => digest('cost', id) % 4,
  childKey: ({ name }) => name,

  fieldsFor(step, row) {
    const value = digest(codeOf(step), row);
    return { [step.name.toLowerCase()]: value, ...(step.overwrites && { n: value % 2 }) };
  },

  /** A change inside a value, made before the step may fail. */
  touch(step, row) {
    if (step.pushes && !step.hasReads) row.tags.push(step.name);
  },

  childrenOf(step, row) {
    const choice = digest(codeOf(step), row.id, row.n);
    const names = ['a', 'b/c', 'd'].filter((_, index) => (choice >> (2 * index)) % 4 > 0);
    if (choice % 3 === 0) names.reverse();
    return names.map((name) => ({ ...inputOf(`${row.id} ${name}`, 0, row.m ?? 0), name }));
  },

  /** Gives 'final' or 'error' if this attempt fails. */
  faultOf(step, key, attempt, level, salt = 0) {
    if (!step.hasFaults) return undefined;
    const luck = digest('fault', step.name, key, salt) % 10;
    if (luck === 0) return level < FORGIVEN ? 'final' : undefined;
    const badAttempts = [Infinity, 1, 2][luck - 1] ?? 0;
    return level === BROKEN && attempt <= badAttempts ? 'error' : undefined;
  },
};

/** The row as the step's function gets it. */
function seenBy(step, row) {
  const entries = Object.entries(row).filter(([name]) => !step.hasReads || READS.includes(name));
  return JSON.parse(JSON.stringify(Object.fromEntries(entries)));
}

/**
 * Gives `{ state, history }`, with the `fields` of a row that has passed, or the `step` at which it
 * ended. `onPass(step, key, text)` hears of each call that passes, with the text of what it got.
 */
function evaluate(program, input, key, settings) {
  const { level, salt, onPass } = settings;
  const row = structuredClone(input);
  const history = [program.name];
  for (const step of program.steps) {
    const failed = (isFinal) => ({ state: 'failed', step: step.name, isFinal, history });
    if (step.hasWhen && !user.when(step, row)) {
      history.push(step.name);
      continue;
    }
    const fault = user.faultOf(step, key, step.attempts ?? 1, level, salt);
    if (fault) return failed(fault === 'final');
    const seen = seenBy(step, row);
    onPass?.(step, key, textOf(seen));
    if (step.kind === 'filter') {
      if (!user.keeps(step, seen)) return { state: 'filtered', step: step.name, history };
    } else if (step.kind === 'each') {
      const children = user.childrenOf(step, seen).map((child, index) => {
        const own = step.hasKey ? user.childKey(child) : index;
        return evaluate(step.child, child, `${key}/${own}`, settings);
      });
      const failures = children.filter(({ state }) => state === 'failed');
      if (failures.length > 0) return failed(failures.every(({ isFinal }) => isFinal));
      row[step.name.toLowerCase()] = children.flatMap(({ fields }) => fields ?? []);
    } else {
      user.touch(step, seen);
      Object.assign(row, seen, user.fieldsFor(step, seen));
    }
    if (step.drops) for (const name of DROPS) delete row[name];
    history.push(step.name);
  }
  return { state: 'passed', fields: row, history };
}

module.exports = {
  BROKEN,
  DROPS,
  FORGIVEN,
  MENDED,
  READS,
  digest,
  evaluate,
  inputOf,
  textOf,
  user,
};
