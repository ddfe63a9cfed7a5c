'use strict';

// One cause, with its suspects and a choice of rows.

const { counted, visible } = require('../text.js');
const { barOf, element, foldOf, openable, phrase, prose, span } = require('./dom.js');
const { shortLabels } = require('./keys.js');
const { errorOf, sampleOf, unsampledOf } = require('./row.js');

/** @import { Context } from './row.js' */
/** @import { Hit } from './search.js' */
/** @import { ViewGroup } from './view.js' */

let radioGroups = 0;

/**
 * @param {Hit} hit
 * @param {Omit<Context, 'group'> & { isOpen: boolean }} options
 */
function cardOf(hit, { query, command, isOpen }) {
  const { group } = hit;
  const suspects = group.suspects.map(({ claim, evidence, isEverywhere }) =>
    element(
      'li',
      { className: isEverywhere ? 'everywhere' : '' },
      element('code', {}, openable(claim, query, phrase)),
      ' ',
      span('quiet', phrase(evidence)),
    ),
  );
  return element(
    'article',
    {},
    element(
      'div',
      { className: 'size' },
      span('count', group.countText),
      span(
        'quiet',
        group.childrenOf ? (group.count === 1 ? 'child' : 'children') : group.shareText,
      ),
      barOf(group.share),
    ),
    element(
      'div',
      { className: 'cause' },
      element('h2', {}, placeOf(group, query), ' ', span('message', prose(group.message, query))),
      group.cause && element('p', {}, span('quiet', 'caused by '), errorOf(group.cause, query)),
      suspects.length > 0 && element('ul', {}, ...suspects),
      hit.offers.length > 0
        ? rowsOf(hit, { group, query, command }, isOpen)
        : span('quiet', 'No sample rows.'),
    ),
  );
}

/**
 * @param {ViewGroup} group
 * @param {Context['query']} query
 */
function placeOf({ step, childrenOf, name, tags = [], isFinal }, query) {
  return span(
    'where',
    'at ',
    element('b', {}, prose(step, query)),
    childrenOf && span('', ' in ', prose(childrenOf, query)),
    ' · ',
    prose(name, query),
    ...tags.flatMap((tag) => [' ', span('tag', phrase(tag, query))]),
    isFinal && ' ',
    isFinal && span('tag', 'final'),
  );
}

/**
 * A fold, which draws nothing until it is opened.
 * @param {Hit} hit
 * @param {Context} context
 * @param {boolean} isOpen
 */
function rowsOf(hit, context, isOpen) {
  const fold = foldOf(titleOf(hit));
  function draw() {
    if (fold.open && fold.children.length === 1) fold.append(...choiceOf(hit, context));
  }
  fold.addEventListener('toggle', draw);
  fold.open = isOpen;
  draw();
  return fold;
}

/** @param {Hit} hit */
function titleOf({ group, offers, moreKeys }) {
  if (offers === group.rows) return `${counted(offers.length, 'sample row')} of ${group.countText}`;
  const all = counted(offers.length + moreKeys, 'row matches', 'rows match');
  return moreKeys > 0 ? `${all}; here are ${offers.length}` : all;
}

/**
 * @param {Hit} hit
 * @param {Context} context
 */
function choiceOf({ offers }, context) {
  const shown = element('div', { className: 'chosen' });
  /** @param {Hit['offers'][number]} offer */
  const choose = (offer) =>
    shown.replaceChildren(
      typeof offer === 'string' ? unsampledOf(offer, context) : sampleOf(offer, context),
    );
  choose(offers[0]);
  if (offers.length === 1) return [shown];

  const name = `rows-${radioGroups++}`;
  const keys = offers.map((it) => (typeof it === 'string' ? visible(it) : it.key || it.label));
  const choices = shortLabels(keys).map((label, nth) => {
    const input = document.createElement('input');
    Object.assign(input, { type: 'radio', name, checked: nth === 0, ariaLabel: keys[nth] });
    input.addEventListener('change', () => choose(offers[nth]));
    return element('label', { title: keys[nth] }, input, prose(label));
  });
  const list = element('div', { className: 'choices', role: 'radiogroup', ariaLabel: 'Rows' });
  list.append(...choices);
  return [list, shown];
}

module.exports = { cardOf };
