'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { it } = require('node:test');
const support = require('../support/failures.js');

const { failed, failures, fileOf, jsonOf, linesOf, mnemonica, piped, times, wordOf } = support;

const unique = (n) => failed(`no ${wordOf(n)}`, { [wordOf(n)]: n, id: n });

it('a cause that begins after thousands of others is exact in a file, and bounded in a pipe', (t) => {
  const late = () => failed('late', { currency: 'CHF' });
  const input = linesOf([late(), ...times(5000, unique), ...times(300, late)]);

  const exact = jsonOf(failures(fileOf(t, input), '--json'));
  assert.deepEqual([exact.groups[0].count, exact.groups[0].common[0].count], [301, 301]);
  assert.ok(!JSON.stringify(exact).includes('atMost'));

  const bounded = jsonOf(piped(input, '--json'));
  for (const { count, atMost } of [bounded.groups[0], bounded.groups[0].common[0]])
    assert.ok(count === 300 && atMost >= 301 && atMost < 320, `${count} to ${atMost}`);
  const { stdout } = piped(input);
  assert.match(stdout, /^at least 300 at Priced .*\n.* in at least 300 of at least 300,/m);
  assert.match(stdout, /too many causes to list[^]*For exact counts, read a file/);

  for (const { total, groups, unlisted } of [exact, bounded]) {
    assert.equal(total, 5301);
    assert.equal(
      groups.reduce((sum, { count }) => sum + count, unlisted),
      total,
    );
  }
});

it('so is a value that begins after many others', (t) => {
  const input = linesOf(times(1000, (n) => failed('no', { shop: n > 0 && n < 400 ? n : 'a' })));
  const [exact] = jsonOf(failures(fileOf(t, input), '--json')).groups[0].common;
  assert.deepEqual(exact, { field: 'shop', value: 'a', text: '"a"', count: 601, setBy: ['Row'] });
  const [{ count, atMost }] = jsonOf(piped(input, '--json')).groups[0].common;
  assert.ok(count === 600 && atMost >= 601, `${count} to ${atMost}`);
});

it('ten times the rows take no more memory, though all their messages and values differ', (t) => {
  const node = ['--require', require.resolve('../../bench/failures/peak-memory.js')];
  const [few, many] = [20_000, 200_000].map((rows) => {
    const make = (n) => (n % 2 ? unique(n) : failed('no', { [wordOf(n)]: n, id: n }));
    const file = fileOf(t, linesOf(times(rows, make)));
    const { stderr } = mnemonica(['failures', file], { node });
    return Number(stderr.trim().split('\n').at(-1));
  });
  assert.ok(many < few * 1.2, `${few} and ${many} bytes`);
});

it('the page stays under 5 MB with the most groups, made of what takes the most room', (t) => {
  const bulk = '<\x01'.repeat(150);
  const fields = Object.fromEntries(times(12, (n) => [bulk.slice(200) + n, '<'.repeat(190)]));
  const make = (n) => {
    const snapshot = failed(wordOf(n % 1000) + bulk + bulk, fields, { step: bulk + (n % 200) });
    snapshot.steps[1].error.value.name = bulk;
    return snapshot;
  };
  const file = fileOf(t, linesOf(times(3000, make)));
  assert.equal(failures(file, '--html', `${file}.html`).status, 0);
  const html = fs.readFileSync(`${file}.html`, 'utf8');
  assert.ok(Buffer.byteLength(html) < 5_000_000, `${Buffer.byteLength(html)} bytes`);
  const view = JSON.parse(/id="view">(.*?)<\/script>/s.exec(html)[1]);
  assert.deepEqual(
    view.groups.map(({ count }) => count),
    times(1000, () => 3),
  );
  assert.ok(view.isShortened);
});
