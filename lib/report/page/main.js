'use strict';

// Runs in the page: draws it, and draws the causes again whenever the search or the step changes.

const { counted } = require('../text.js');
const { flagFor } = require('../wording.js');
const { cardOf } = require('./card.js');
const { commandOf, element, foldOf, phrase } = require('./dom.js');
const { unpackKeys } = require('./keys.js');
const { Query } = require('./query.js');
const { search } = require('./search.js');
const { diagramOf } = require('./steps.js');

/** @import { Child } from './dom.js' */
/** @import { Hit } from './search.js' */
/** @import { View } from './view.js' */

/** More than this would slow down typing, so the others wait for a button. */
const FIRST_CARDS = 50;

const byId = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
const input = /** @type {HTMLInputElement} */ (byId('search'));

/** @type {View} */
const view = JSON.parse(byId('view').textContent ?? '');

/** @type {number | undefined} */
let chosenStep;
/** @type {string[][] | undefined} */
let keysOfGroups;

/** @type {(id: string, ...children: Child[]) => void} */
const fill = (id, ...children) => byId(id).replaceChildren(...children.flatMap((it) => it || []));

/** @type {(text: string, onClick: () => void) => HTMLElement} */
const link = (text, onclick) => element('button', { className: 'link', onclick }, text);

/** @param {number | undefined} id */
function chooseStep(id) {
  chosenStep = id;
  for (const button of byId('steps').querySelectorAll('button'))
    button.ariaPressed = String(button.value === `${id}`);
  drawCauses();
}

function drawCauses() {
  const query = new Query(input.value);
  const all = search(view.groups, keysOfGroups ?? [], query);
  const hits = all.filter(
    ({ group }) => chosenStep === undefined || group.stepIds.includes(chosenStep),
  );
  // At first the causes are to be seen at a glance. Whoever narrows them down wants a row.
  const isNarrow = !query.isEmpty || chosenStep !== undefined || hits.length === 1;
  /** @type {(hit: Hit, index: number) => Child[]} */
  const draw = (hit, index) => [
    query.isEmpty &&
      hit.group.isFinal &&
      !hits[index - 1]?.group.isFinal &&
      element('p', { className: 'divider' }, 'Failed for good, so resume skips them'),
    cardOf(hit, { query, command: view.command, isOpen: isNarrow && index === 0 }),
  ];
  const more = link(`Show ${counted(hits.length - FIRST_CARDS, 'more cause')}`, () => {
    fill('groups', ...hits.flatMap(draw));
    byId('groups').querySelectorAll('article')[FIRST_CARDS].querySelector('summary')?.focus();
  });
  fill('groups', ...hits.slice(0, FIRST_CARDS).flatMap(draw), hits.length > FIRST_CARDS && more);
  const causes = counted(view.groups.length, 'cause');
  fill('status', hits.length === view.groups.length ? causes : `${hits.length} of ${causes}`);
  fill('hints', ...(query.isEmpty ? [] : hintsFor(query, hits, all)));
}

/**
 * What a search did not find, or found at a step that is not shown.
 * @param {Query} query
 * @param {Hit[]} shown
 * @param {Hit[]} all
 * @returns {Child[]}
 */
function hintsFor(query, shown, all) {
  const elsewhere = all.length - shown.length;
  const isKey = all[0]?.closeness > 0;
  const showAll = link('Show all steps', () => {
    chooseStep(undefined);
    input.focus();
  });
  const matches = counted(elsewhere, 'match at another step', 'matches at other steps');
  const keyToo = isKey && !shown.includes(all[0]) ? ', with that key' : '';
  return [
    elsewhere > 0 && element('p', {}, `${matches}${keyToo}. `, showAll),
    !isKey && element('p', {}, all.length === 0 && 'Nothing found. ', ...whyNoKey(query, all)),
  ];
}

/**
 * @param {Query} query
 * @param {Hit[]} all
 * @returns {Child[]}
 */
function whyNoKey({ typed }, all) {
  // Someone who finds a word has what they wanted. A number may be a key that is only part of others.
  if (all.length > 0 && view.hasAllKeys && !/\d/.test(typed)) return [];
  if (!keysOfGroups) return ['The keys are still being read.'];
  const scope = 'Values are searched only in the sample rows.';
  if (view.hasAllKeys) return [`No failed row has exactly that key. ${scope}`];
  const command = `${view.command} ${flagFor({ key: typed.trim(), line: null })}`;
  return [
    `${scope} This page does not have every failed key. If that is one, try: `,
    commandOf(command),
  ];
}

function drawHeader() {
  const { runs, runCount, warning } = view;
  fill(
    'headline',
    phrase(view.headline),
    warning && element('span', { id: 'warning' }, `; ${warning}`),
  );
  fill('facts', phrase([...view.facts, `written ${view.written}`].join(' · ')));
  const items = runs.map(({ id, text }) => element('li', { value: id }, text));
  const title = `${counted(runCount, 'run')} so far${runCount > runs.length ? `, the latest ${runs.length}` : ''}`;
  fill('runs', runs.length > 0 && foldOf(title, element('ol', {}, ...items)));
}

function drawFooter() {
  const advice = view.advice.map(({ when, code, note }) =>
    element(
      'li',
      {},
      element('p', {}, phrase(`${when}:`)),
      commandOf(code),
      note && element('p', { className: 'quiet' }, phrase(note)),
    ),
  );
  const { total, hasAllKeys, isShortened, samplesPerGroup } = view;
  const about = [
    total > 0 && `The counts are of all rows. A cause has up to ${samplesPerGroup} samples.`,
    total > 0 &&
      !hasAllKeys &&
      'There are too many keys or causes for this page to have every key.',
    isShortened && 'Some details were left out to keep this page small.',
    'Made by mnemonica failures.',
  ];
  fill(
    'notes',
    ...view.notes.map((note) => element('p', {}, phrase(note))),
    advice.length > 0 && element('h3', {}, 'To finish the job'),
    advice.length > 0 && element('ul', { id: 'advice' }, ...advice),
    element('p', { className: 'quiet' }, about.filter(Boolean).join(' ')),
  );
}

async function readKeys() {
  // A browser that cannot inflate them still has the samples.
  keysOfGroups = await Promise.all(
    view.groups.map(({ packedKeys }) => unpackKeys(packedKeys)),
  ).catch(() => {
    view.hasAllKeys = false;
    return [];
  });
  if (input.value) drawCauses();
  byId('tools').ariaBusy = 'false';
}

drawHeader();
fill('steps', ...diagramOf(view));
drawCauses();
drawFooter();
byId('tools').hidden = view.groups.length === 0;
/** @type {HTMLElement} */ (document.querySelector('main')).hidden = false;

input.addEventListener('input', drawCauses);
for (const button of byId('steps').querySelectorAll('button'))
  button.addEventListener('click', () =>
    chooseStep(chosenStep === Number(button.value) ? undefined : Number(button.value)),
  );
document.addEventListener('keydown', (event) => {
  if (event.key !== '/' || event.target === input) return;
  event.preventDefault();
  input.select();
  input.focus();
});
void readKeys();
