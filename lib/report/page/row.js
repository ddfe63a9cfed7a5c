'use strict';

// One row: its error, the fields that matter, and the rest in folds.

const { counted, dateOf, visible } = require('../text.js');
const { errorLine, flagFor, linksOf } = require('../wording.js');
const { commandOf, element, foldOf, openable, phrase, prose, span } = require('./dom.js');

/** @import { Query } from './query.js' */
/** @import { ViewError, ViewGroup, ViewRow } from './view.js' */
/** @typedef {ViewRow['fields'][number]} Field */
/** @typedef {{ group: ViewGroup, query: Query, command: string }} Context */

/**
 * @param {ViewRow} row
 * @param {Context} context
 */
function sampleOf(row, context) {
  const { error, attempts, held, children } = row;
  const { query } = context;
  const when = dateOf(error?.time ?? null);
  const made = element(
    'div',
    { className: 'row' },
    element(
      'p',
      {},
      element('b', {}, ...labelOf(row, query)),
      error && span('quiet', phrase(` failed at ${error.step}${when ? `, ${when}` : ''}`)),
    ),
    error && chainOf(error, query),
    held && element('p', {}, 'Held back: ', phrase(held, query)),
    ...fieldsOf(row, context),
    children.length > 0 &&
      listFold(
        counted(children.length + row.moreChildren, 'child', 'children'),
        children.map(({ key, fate }) => [prose(key, query), span('quiet', phrase(` ${fate}`))]),
      ),
    attempts.length > 0 &&
      listFold(
        counted(attempts.length, 'earlier attempt'),
        attempts.map((it) => [
          errorOf(it, query),
          span('quiet', phrase([` at ${it.step}`, dateOf(it.time)].filter(Boolean).join(', '))),
        ]),
      ),
    error && stackOf(error, query),
    foldOf('In a terminal', commandOf(`${context.command} ${row.flag}`)),
  );
  revealMatches(made);
  return made;
}

/**
 * A row that the page knows only by its key.
 * @param {string} key
 * @param {Context} context
 */
function unsampledOf(key, { query, command, group }) {
  const fate = group.childrenOf
    ? 'failed with this cause, or has a child that did'
    : 'failed with this cause';
  return element(
    'div',
    { className: 'row' },
    element('p', {}, element('b', {}, 'Key ', prose(visible(key), query)), ` ${fate}.`),
    element('p', { className: 'quiet' }, 'It is not one of the samples. To see its history:'),
    commandOf(`${command} ${flagFor({ key, line: null })}`),
  );
}

/**
 * A label ends in the key, which has a direction of its own.
 * @param {ViewRow} row
 * @param {Query} query
 */
const labelOf = ({ label, key }, query) =>
  key ? [label.slice(0, -key.length), prose(key, query)] : [phrase(label, query)];

/** @type {(title: string, items: Node[][]) => HTMLElement} */
const listFold = (title, items) =>
  foldOf(title, element('ul', {}, ...items.map((parts) => element('li', {}, ...parts))));

/**
 * Opens the folds that have a match in them.
 * @param {HTMLElement} root
 */
function revealMatches(root) {
  for (const fold of root.querySelectorAll('details'))
    fold.open = fold.querySelector(':scope > :not(summary) mark') !== null;
}

// The error

/**
 * @param {{ name: string, message: string }} error
 * @param {Query} query
 */
function errorOf(error, query) {
  const { name, message } = error;
  // A match that spans the name and the message can only be marked in one text.
  if (query.isIn(errorLine(error)) && !query.isIn(name) && !query.isIn(message))
    return span('error', phrase(errorLine(error), query));
  return span(
    'error',
    prose(name, query),
    name && message && ': ',
    openable(message, query, prose),
  );
}

/**
 * @param {ViewError} error
 * @param {Query} query
 */
function chainOf(error, query) {
  const links = linksOf(error).map((it, depth) =>
    element(
      'li',
      {},
      depth > 0 && span('quiet', 'caused by '),
      errorOf(it, query),
      ...it.tags.flatMap((tag) => [' ', span('tag', phrase(tag, query))]),
    ),
  );
  return element('ol', { className: 'chain' }, ...links);
}

/**
 * @param {ViewError} error
 * @param {Query} query
 */
function stackOf(error, query) {
  /** @param {Pick<ViewError, 'details'>} it */
  const propertiesOf = ({ details }) => details.map(({ name, text }) => `${name}: ${text}`);
  const lines = [
    ...propertiesOf(error),
    ...error.stack.filter(Boolean),
    ...error.causes.flatMap((it) =>
      it.details.length > 0 ? ['', `Of the cause ${it.name}:`, ...propertiesOf(it)] : [],
    ),
  ];
  const shown = lines.flatMap((line) => [phrase(line, query), '\n']);
  return lines.length > 0 && foldOf('Stack and properties', element('pre', {}, ...shown));
}

// The fields

/**
 * The suspects come first, then what the steps changed. What is still as in the input is folded.
 * @param {ViewRow} row
 * @param {Context} context
 */
function fieldsOf(row, { group, query }) {
  const suspects = group.suspects.filter(({ isEverywhere }) => !isEverywhere);
  /** @param {Field} field */
  const isSuspect = ({ name }) =>
    suspects.some(
      ({ field }) => field.startsWith(name) && /^($|[.[])/.test(field.slice(name.length)),
    );
  /** @param {Field} field */
  const isChanged = ({ changes }) => changes.some(({ step }) => step > 0);
  const leading = [
    ...row.fields.filter(isSuspect),
    ...row.fields.filter((field) => isChanged(field) && !isSuspect(field)),
  ];
  const rest = row.fields.filter((field) => !leading.includes(field));
  const title = `${counted(rest.length, leading.length > 0 ? 'more field' : 'field')}, unchanged`;
  return [
    leading.length > 0 && tableOf(leading, row, query),
    rest.length > 0 && foldOf(title, tableOf(rest, row, query)),
    row.moreFields > 0 &&
      span('quiet', `The page leaves out ${counted(row.moreFields, 'more field')}.`),
  ];
}

/**
 * A line for each change. A column for each step would not fit a screen.
 * @param {Field[]} fields
 * @param {ViewRow} row
 * @param {Query} query
 */
function tableOf(fields, { steps }, query) {
  const entries = fields.map(({ name, changes }) =>
    element(
      'div',
      {},
      element('dt', {}, prose(name, query)),
      ...changes.map((change) =>
        element('dd', {}, span('by', prose(steps[change.step])), changeOf(change, query)),
      ),
    ),
  );
  return element('dl', { className: 'fields' }, ...entries);
}

/**
 * @param {Field['changes'][number]} change
 * @param {Query} query
 */
function changeOf({ step, text, differences, moreDifferences }, query) {
  const cell = element('div', { className: 'value' });
  /** @type {(tag: 'ins' | 'del' | 'span', value: string | null) => HTMLElement} */
  const valueOf = (tag, value) =>
    value === null ? element('i', {}, 'absent') : element(tag, {}, openable(value, query, phrase));
  if (text === null) cell.append(element('i', {}, 'dropped'));
  else if (differences.length === 0) cell.append(valueOf(step > 0 ? 'ins' : 'span', text));
  else
    cell.append(
      ...differences.map(({ path, before, after }) =>
        element(
          'div',
          {},
          phrase(path, query),
          ': ',
          valueOf('del', before),
          ' → ',
          valueOf('ins', after),
        ),
      ),
      moreDifferences > 0
        ? span('quiet', `and ${counted(moreDifferences, 'more difference')}`)
        : '',
      foldOf('The whole value', phrase(text, query)),
    );
  return cell;
}

module.exports = { errorOf, sampleOf, unsampledOf };
