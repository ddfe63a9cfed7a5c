'use strict';

// Runs in the page. Users' text only ever becomes text nodes.

/** @import { Attempt } from '../../native/journal.js' */
/** @import { View, ViewGroup, ViewRow, ViewStep } from './view.js' */
/** @typedef {Node | string | false | null | undefined} Child */

const byId = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
const search = /** @type {HTMLInputElement} */ (byId('search'));

/** @type {View} */
const view = JSON.parse(byId('view').textContent ?? '');

/** @type {number | undefined} */
let chosenStep;

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<Omit<HTMLElementTagNameMap[Tag], 'innerHTML' | 'outerHTML'>>} properties
 * @param {Child[]} children
 */
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter((child) => !!child).map((child) => /** @type {Node} */ (child)));
  return made;
}

/** @type {(className: string, ...children: Child[]) => HTMLElement} */
const span = (className, ...children) => element('span', { className }, ...children);

/** @type {(count: number, noun: string) => string} */
const counted = (count, noun) =>
  `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;

/** @param {number} count */
function barOf(count) {
  const filled = span('filled');
  filled.style.width = `${(100 * count) / view.total}%`;
  return span('bar', filled);
}

// The diagram

/**
 * A step and those that follow it. Where the way forks, each branch has a lane of its own.
 * @param {ViewStep} first
 * @returns {HTMLElement}
 */
function laneOf(first) {
  const steps = [first];
  let { next } = first;
  for (; next.length === 1; next = next[0].next) steps.push(next[0]);
  return element(
    'ol',
    { className: 'lane' },
    ...steps.map((step) => element('li', {}, boxOf(step))),
    next.length > 0 &&
      element('li', {}, element('div', { className: 'fork' }, ...next.map(laneOf))),
  );
}

/** @param {ViewStep} step */
function boxOf({ id, name, count, countText }) {
  if (count === 0) return span('step', span('name', name), span('quiet', countText));
  const button = element(
    'button',
    { className: 'step failed', ariaPressed: 'false', title: 'Show only the causes at this step' },
    span('name', name),
    span('count', countText),
    barOf(count),
  );
  button.addEventListener('click', () => {
    chosenStep = chosenStep === id ? undefined : id;
    for (const other of byId('steps').querySelectorAll('button'))
      other.ariaPressed = String(other === button && chosenStep === id);
    filter();
  });
  return button;
}

// A row

/** @param {ViewRow} row */
function tableOf({ steps, fields, error, label }) {
  const heading = (/** @type {string} */ name, className = '') =>
    element('th', { scope: 'col', className }, name);
  const head = element(
    'tr',
    {},
    heading('Field'),
    ...steps.map((name) => heading(name)),
    error && heading(`${error.step} ✗`, 'failed'),
  );
  const body = fields.map(({ name, changes }) => {
    /** @type {string | null} */
    let current = null;
    const cells = steps.map((_, index) => {
      const change = changes.find(({ step }) => step === index);
      if (!change || change.text === current) return element('td', {}, span('value', current));
      current = change.text;
      if (current === null) return element('td', {}, element('del', {}, 'dropped'));
      const value = span('value', index > 0 ? element('mark', {}, current) : current);
      return element('td', { className: 'set' }, value);
    });
    const last = error && element('td', { className: 'failed' });
    return element('tr', {}, element('th', { scope: 'row' }, span('value', name)), ...cells, last);
  });
  return element(
    'div',
    { className: 'scroller', tabIndex: 0, role: 'group', ariaLabel: `Fields of ${label} by step` },
    element('table', {}, element('thead', {}, head), element('tbody', {}, ...body)),
  );
}

/** @param {Attempt} attempt */
function attemptOf({ step, name, message, time }) {
  const when = new Date(time ?? NaN).toJSON()?.replace('T', ' ').replace(/\..*/, ' UTC');
  return [
    span('error', message ? `${name}: ${message}` : name),
    span('quiet', ` at ${step}`, when && `, ${when}`),
  ];
}

/** @param {ViewRow} row */
function detailsOf(row) {
  const { error, attempts, frames, held, moreFields } = row;
  const properties = error?.details.map(({ name, text }) => `${name}: ${text}`) ?? [];
  const lines = [...properties, ...frames].filter(Boolean);
  return element(
    'div',
    { className: 'row' },
    row.fields.length > 0 && tableOf(row),
    moreFields > 0 &&
      element('p', { className: 'quiet' }, `And ${counted(moreFields, 'more field')}.`),
    error && element('p', {}, span('label', row.label), ' ', ...attemptOf(error)),
    held && element('p', {}, `Held back: ${held}`),
    attempts.length > 0 &&
      foldOf(
        counted(attempts.length, 'earlier attempt'),
        element('ol', {}, ...attempts.map((attempt) => element('li', {}, ...attemptOf(attempt)))),
      ),
    lines.length > 0 && foldOf('Stack and properties', element('pre', {}, lines.join('\n'))),
  );
}

/** @type {(title: Child, ...content: Child[]) => HTMLDetailsElement} */
const foldOf = (title, ...content) =>
  element('details', {}, element('summary', {}, title), ...content);

// A group

/** @type {(parts: (string | null | undefined)[]) => string} */
const searchable = (parts) => parts.join('\n').toLowerCase();

/** @param {ViewRow} row */
function wordsOf({ label, error, fields }) {
  const values = fields.flatMap(({ name, changes }) => [name, ...changes.map(({ text }) => text)]);
  return searchable([label, error?.message, ...values]);
}

/**
 * Gives the group's card, and a function that shows it if a search finds it or one of its rows.
 * @param {ViewGroup} group
 * @param {number} index
 */
function cardOf(group, index) {
  const { step, name, message, count, countText, common, rows } = group;
  const choices = element('div', { className: 'choices', role: 'radiogroup', ariaLabel: 'Rows' });
  const shownRow = element('div', {});
  const title = span('');
  const samples = foldOf(title, choices, shownRow);
  const percent = (100 * count) / view.total;
  const card = element(
    'article',
    {},
    element(
      'div',
      { className: 'size' },
      span('count', countText),
      span('quiet', percent < 1 ? '<1%' : `${Math.round(percent)}%`),
      barOf(count),
    ),
    element(
      'div',
      { className: 'cause' },
      element('h2', {}, span('where', 'at ', element('b', {}, step), ` · ${name}`), ' ', message),
      element(
        'ul',
        {},
        ...common.map(({ field, text, where, isEverywhere }) =>
          element(
            'li',
            { className: isEverywhere ? 'everywhere' : '' },
            element('code', {}, `${field} = ${text}`),
            ' ',
            span('quiet', where),
          ),
        ),
      ),
      rows.length > 0 ? samples : span('quiet', 'No sample rows.'),
    ),
  );

  /** The rows that are on offer, and those that are drawn. A closed card draws none. */
  let offered = rows;
  /** @type {ViewRow[] | undefined} */
  let drawn;
  function draw() {
    if (!samples.open || drawn === offered || offered.length === 0) return;
    drawn = offered;
    const choose = (/** @type {ViewRow} */ row) => shownRow.replaceChildren(detailsOf(row));
    choices.replaceChildren(
      ...offered.map((row, nth) => {
        const input = document.createElement('input');
        Object.assign(input, { type: 'radio', name: `rows-${index}`, checked: nth === 0 });
        input.addEventListener('change', () => choose(row));
        return element('label', {}, input, row.key || row.label);
      }),
    );
    choose(offered[0]);
  }
  samples.addEventListener('toggle', draw);

  const words = searchable([
    step,
    name,
    message,
    ...common.map((it) => `${it.field} = ${it.text}`),
  ]);
  const wordsOfRows = rows.map(wordsOf);
  /** @type {(query: string, mayOpen: boolean) => boolean} */
  function show(query, mayOpen) {
    const isFound = words.includes(query);
    offered = isFound ? rows : rows.filter((_, nth) => wordsOfRows[nth].includes(query));
    const isAtStep = chosenStep === undefined || chosenStep === group.stepId;
    card.hidden = !isAtStep || !(isFound || offered.length > 0);
    const all = `${counted(rows.length, 'sample row')} of ${countText}`;
    title.textContent = isFound ? all : `Found in ${offered.length} of the ${all}`;
    samples.open = mayOpen && !card.hidden;
    draw();
    return !card.hidden;
  }
  return { card, show };
}

// The page

const cards = view.groups.map(cardOf);

function filter() {
  const query = search.value.trim().toLowerCase();
  let shown = 0;
  // At first the causes are to be seen at a glance. Whoever narrows them down wants a row.
  const isNarrow = query !== '' || chosenStep !== undefined || cards.length === 1;
  for (const { show } of cards) if (show(query, isNarrow && shown === 0)) shown++;
  const all = counted(cards.length, 'cause');
  const some = shown > 0 ? `${shown} of ${all}` : 'Nothing found. Only sample rows are searched.';
  byId('status').textContent = shown === cards.length ? all : some;
}

search.addEventListener('input', filter);
document.addEventListener('keydown', (event) => {
  if (event.key !== '/' || event.target === search) return;
  event.preventDefault();
  search.focus();
});

byId('headline').textContent = view.headline;
byId('facts').textContent = view.facts.join(' · ');
byId('steps').append(...view.steps.map(laneOf));
byId('groups').append(...cards.map(({ card }) => card));
byId('notes').append(
  ...view.notes.map((note) => element('p', {}, note)),
  view.retry ? element('p', {}, 'To retry: ', element('code', {}, view.retry)) : '',
  element(
    'p',
    { className: 'quiet' },
    `The counts are of all rows. A cause shows at most its first ${view.samplesPerGroup} as samples. `,
    view.isShortened && 'Some samples or common values were left out to keep this page small. ',
    'Made by mnemonica failures.',
  ),
);
filter();
byId('tools').hidden = cards.length === 0;
/** @type {HTMLElement} */ (document.querySelector('main')).hidden = false;
