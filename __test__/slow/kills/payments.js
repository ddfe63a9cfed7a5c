'use strict';

// A patch, steps that change between lives, an omitted value and one that cannot be saved.

const assert = require('node:assert/strict');
const { setImmediate: turn } = require('node:timers/promises');
const { pipeline } = require('mnemonica/pipeline');

const IDS = Array.from({ length: 150 }, (_, id) => id);

class Interval {
  constructor(days) {
    this.days = days;
  }
}

const failsEarly = (id) => id % 3 === 0;
const failsLate = (id) => id % 5 === 0;
const isInCents = (id) => failsEarly(id) || failsLate(id);
const amountOf = (id) => 10_000 * (id + 1);
const unsavedOf = (id) => ({ card: `card-${id}`, span: id % 4 ? { days: id } : new Interval(id) });

function stepsOf({ call, version }, note) {
  const failsIf = (test) => (row) => {
    if (call === 'run' && test(row.id)) throw new Error('not yet');
  };
  const checked = pipeline('Payment', { omit: ['card'] })
    .step('Parsed', (row) => ({ amount: Number(row.amount) }))
    .step('Checked', failsIf(failsEarly));
  if (version === 'broken')
    return checked.step('Deployed', () => (note([]), Promise.reject(new Error('a bad release'))));

  const charge = (row) => (note([`charged ${row.id} ${row.amount} ${row.card}`]), turn());
  const store = (rows) =>
    note(rows.map((row) => `stored ${row.id} ${row.amount} ${row.span.days}`));
  const priced = checked
    .step('Charged', charge, { checkpoint: true })
    .step('Priced', failsIf(failsLate));
  const ready = version === 'longer' ? priced.step('Audited', () => {}) : priced;
  return ready.batch('Stored', store, { size: 7, checkpoint: true });
}

function live(settings, options, note) {
  const steps = stepsOf(settings, note);
  if (settings.call === 'run')
    return steps.run(
      IDS.map((id) => ({ id, amount: `${amountOf(id)}`, ...unsavedOf(id) })),
      options,
    );
  const patch = ({ id, amount }) => ({
    ...unsavedOf(id),
    ...(isInCents(id) && { amount: amount / 100 }),
  });
  return steps.resume(settings.version === 'broken' ? options : { ...options, patch });
}

async function play(lives, random) {
  const working = (call) => () => ({
    scenario: 'payments',
    call,
    version: ['usual', 'longer'][random(2)],
  });
  await lives.survive(working('run'), 40);
  await lives.survive(() => ({ scenario: 'payments', call: 'resume', version: 'broken' }), 100);
  assert.equal((await lives.survive(working('resume'), 15)).failed, 0);
  lives.assertEffects(
    IDS.flatMap((id) => [
      `charged ${id} ${amountOf(id) / (failsEarly(id) ? 100 : 1)} card-${id}`,
      `stored ${id} ${amountOf(id) / (isInCents(id) ? 100 : 1)} ${id}`,
    ]),
  );
  return lives.countRepeats();
}

module.exports = { live, play };
