'use strict';

// The diagram of the steps.

const { barOf, element, prose, span } = require('./dom.js');

/** @import { View, ViewStep } from './view.js' */

/**
 * A step at which rows failed is a button, whose `value` is its id.
 * @param {View} view
 */
function diagramOf({ steps: roots, total }) {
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
      ...steps.map((step) => element('li', {}, step.children ? familyOf(step) : boxOf(step))),
      next.length > 0 &&
        element('li', {}, element('div', { className: 'fork' }, ...next.map(laneOf))),
    );
  }

  /** @param {ViewStep} step */
  function familyOf(step) {
    const children = step.children?.map((child) => boxOf(child, true)) ?? [];
    const label = { role: 'group', ariaLabel: `${step.name} and its children` };
    return element('div', { className: 'family', ...label }, boxOf(step), ...children);
  }

  /** @param {ViewStep} step */
  function boxOf({ id, name, count, countText, filtered }, isOfChildren = false) {
    const title = span('name', prose(name));
    if (count === 0)
      return span('step', title, span(filtered ? 'quiet' : 'quiet idle', filtered ?? countText));
    return element(
      'button',
      {
        className: isOfChildren ? 'step failed child' : 'step failed',
        value: `${id}`,
        ariaPressed: 'false',
        title: 'Show only the causes at this step',
      },
      title,
      span('count', countText),
      filtered && span('quiet', filtered),
      !isOfChildren && barOf(count / total),
    );
  }

  return roots.map(laneOf);
}

module.exports = { diagramOf };
