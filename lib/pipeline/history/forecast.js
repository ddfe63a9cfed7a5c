'use strict';

const { defineHidden } = require('../../support/values.js');
const { formatCount } = require('../messages.js');

/** @import { Plan } from '../plan.js' */
/** @import { Change } from './changed-fields.js' */

/** @typedef {'same' | 'changed' | 'nowFail' | 'nowPass' | 'unknown'} Verdict */
/** @typedef {{ field: string, step: string, count: number, examples: object[] }} FieldCount */

const EXAMPLES = 5;
const PRINTED_FIELDS = 5;
/** Bounds the memory when every row has different field names. */
const MOST_FIELDS = 1000;

/** What `diff` has found so far. */
class Forecast {
  #counts = { total: 0, same: 0, changed: 0, nowFail: 0, nowPass: 0, unknown: 0 };
  /** @type {Map<string, FieldCount>} */
  #fields = new Map();

  /**
   * @param {string} key
   * @param {Verdict} verdict
   * @param {Change[]} changes
   */
  add(key, verdict, changes) {
    this.#counts.total++;
    this.#counts[verdict]++;
    for (const { field, step, before, after } of changes) {
      // No step has a slash in its name.
      const id = `${step}/${field}`;
      if (!this.#fields.has(id) && this.#fields.size < MOST_FIELDS)
        this.#fields.set(id, { field, step, count: 0, examples: [] });
      const found = this.#fields.get(id);
      if (found && found.count++ < EXAMPLES) found.examples.push({ key, before, after });
    }
  }

  /**
   * @param {Plan} plan
   * @param {Map<string, number>} called
   */
  toResult({ allSteps }, called) {
    const checkpoints = allSteps.filter(({ checkpoint }) => checkpoint);
    const calls = Object.fromEntries(checkpoints.map(({ name }) => [name, called.get(name) ?? 0]));
    const fields = [...this.#fields.values()].sort((one, other) => other.count - one.count);
    const result = { ...this.#counts, calls, fields };
    defineHidden(result, 'toString', () => sentencesFor(result).join(' '));
    return result;
  }
}

/** @param {Record<Verdict | 'total', number> & { calls: Record<string, number>, fields: FieldCount[] }} result */
function sentencesFor({ total, changed, nowFail, nowPass, unknown, calls, fields }) {
  /** @type {(count: number, kind?: string) => string} */
  const rows = (count, kind = '') => `${formatCount(count)} ${kind}${count === 1 ? 'row' : 'rows'}`;
  const named = fields
    .slice(0, PRINTED_FIELDS)
    .map(({ field, step }) => `${field}, first at ${step}`);
  if (fields.length > named.length)
    named.push(`and ${formatCount(fields.length - named.length)} more`);
  const called = Object.entries(calls).filter(([, count]) => count > 0);
  return [
    `${formatCount(changed)} of ${rows(total)} would change${named.length > 0 ? `: ${named.join('; ')}` : ''}.`,
    ...called.map(([step, count]) => `${step} would be called for ${formatCount(count)}.`),
    nowFail > 0 && `${rows(nowFail)} that passed would fail.`,
    nowPass > 0 && `${rows(nowPass, 'failed ')} would pass.`,
    unknown > 0 && `${rows(unknown)} read a value that was not saved; supply it with patch.`,
  ].filter(Boolean);
}

module.exports = { Forecast };
