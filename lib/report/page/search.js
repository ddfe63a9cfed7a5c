'use strict';

// Which causes, sample rows and keys a query finds, and in what order.

const { visible } = require('../text.js');
const { errorLine, linksOf } = require('../wording.js');
const { fold } = require('./query.js');

/** @import { Query } from './query.js' */
/** @import { ViewGroup, ViewRow } from './view.js' */

/** Of the keys that are no samples. */
const MAX_OFFERED_KEYS = 20;

/**
 * @typedef {object} Hit
 * @property {ViewGroup} group
 * @property {(ViewRow | string)[]} offers sample rows, and keys of other rows; the best first
 * @property {number} moreKeys
 * @property {number} closeness of the best offer's key
 */

const CLOSENESS = { none: 0, butForCase: 1, exact: 2 };

/**
 * @param {ViewGroup[]} groups
 * @param {string[][]} keysOfGroups
 * @param {Query} query
 * @returns {Hit[]}
 */
function search(groups, keysOfGroups, query) {
  const hits = groups.flatMap(
    (group, index) => hitIn(group, keysOfGroups[index] ?? [], query) ?? [],
  );
  return hits.sort((a, b) => b.closeness - a.closeness || +a.group.isFinal - +b.group.isFinal);
}

/**
 * @param {ViewGroup} group
 * @param {string[]} keys
 * @param {Query} query
 * @returns {Hit | undefined}
 */
function hitIn(group, keys, query) {
  if (query.isEmpty) return { group, offers: group.rows, moreKeys: 0, closeness: 0 };
  const isInCause = textsOfCause(group).some((text) => query.isIn(text));
  const rows = group.rows.filter((row) => textsOfRow(row).some((text) => query.isIn(text)));
  const sampled = new Set(group.rows.map(({ key }) => key));
  const others = keys.filter((key) => query.isIn(visible(key)) && !sampled.has(visible(key)));
  const exact = others.filter((key) => closenessOf(key, query) > CLOSENESS.none);
  const offered = [...new Set([...exact, ...others.slice(0, MAX_OFFERED_KEYS)])];
  const found = [...rows, ...offered].sort((a, b) => closenessOf(b, query) - closenessOf(a, query));
  if (found.length === 0 && !isInCause) return undefined;
  return {
    group,
    offers: found.length > 0 ? found : group.rows,
    moreKeys: others.length - offered.length,
    closeness: found.length > 0 ? closenessOf(found[0], query) : CLOSENESS.none,
  };
}

/**
 * @param {ViewRow | string} offer
 * @param {Query} query
 */
function closenessOf(offer, { typed, folded }) {
  const key = typeof offer === 'string' ? visible(offer) : offer.key;
  if (key === typed || key === typed.trim()) return CLOSENESS.exact;
  return key !== null && fold(key).trim() === folded ? CLOSENESS.butForCase : CLOSENESS.none;
}

/** @param {ViewGroup} group */
function textsOfCause(group) {
  const { step, childrenOf, cause, tags = [], suspects } = group;
  const errors = [errorLine(group), cause && errorLine(cause)];
  return [step, childrenOf, ...errors, ...tags, ...suspects.map((it) => it.claim)];
}

/**
 * All that the page can show of a row.
 * @param {ViewRow} row
 */
function textsOfRow({ key, label, error, attempts, held, fields, children }) {
  return [
    key ?? label,
    held,
    ...(error?.stack ?? []),
    ...(error ? linksOf(error) : []).flatMap((it) => [
      errorLine(it),
      ...it.tags,
      ...it.details.map(({ name, text }) => `${name}: ${text}`),
    ]),
    ...attempts.map(errorLine),
    ...children.map((child) => child.key),
    ...fields.flatMap(({ name, changes }) => [
      name,
      ...changes.flatMap(({ text, differences }) => [
        text,
        ...differences.flatMap(({ path, before, after }) => [path, before, after]),
      ]),
    ]),
  ];
}

module.exports = { search };
