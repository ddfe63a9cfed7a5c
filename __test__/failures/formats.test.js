'use strict';

const assert = require('node:assert/strict');
const { it } = require('node:test');
const { isDeepStrictEqual } = require('node:util');
const fc = require('fast-check');
const { utils } = require('mnemonica');
const { failures, fileOf, jsonOf, linesOf, piped } = require('../support/failures.js');
const { createTypesThatFail, db, grow, move } = require('../support/families.js');
const { KINDS, codecs } = require('../support/lineage.js');
const addon = require('../../lib/native/load-journal.js')();

const fixture = (format) => require.resolve(`../snapshot/fixtures/format-${format}.json`);
const rowsIn = (format) => jsonOf(failures(fixture(format), '--line', '1', '--json')).rows;
const tableOf = ({ fields, steps }) =>
  Object.fromEntries(
    fields.map(({ name, changes }) => [
      name,
      changes.map(({ step, text }) => `${steps[step]} ${text}`),
    ]),
  );

it('format 1 has no failure, and its rows can be shown', () => {
  const { status, stderr } = failures(fixture(1));
  assert.equal(status, 2);
  assert.match(stderr, /format-1.json has 1 snapshot but no failure/);
  const [safe, note] = rowsIn(1).map(tableOf);
  assert.deepEqual(safe, {
    mail: ['Form "Ada@Example.com"', 'Safe "ada@example.com"'],
    password: ['Form "tulip"', 'Safe undefined'],
    tags: ['Form ["new"]'],
    token: ['Safe "t"'],
  });
  assert.deepEqual(note.host, ['Note "example.com"']);
  assert.match(note.values[0], /\[NaN, -0, Infinity, -Infinity, 12n\], "date": Date\("2026-01-01T/);
  assert.match(note.values[0], /Map\(\[\["key", Set\(\[1\]\)\]\]\), "price": \{"\$": 5\}/);
});

it('format 2 has refs, codecs, deleted fields and errors of any class', () => {
  const { total, groups } = jsonOf(failures(fixture(2), '--json'));
  assert.deepEqual([total, groups[0].name], [1, 'StoreError']);
  assert.deepEqual(groups[0].common[0], {
    field: 'price',
    text: 'Money(250n)',
    count: 1,
    setBy: ['Safe'],
  });
  const [row] = rowsIn(2);
  assert.deepEqual([row.steps, tableOf(row).password], [['job', 'Safe'], ['Safe null']]);
  assert.deepEqual(row.error.details.at(-1), { name: 'attempt', text: '3' });
});

it('format 3 has gaps, which are shown and never compared, and escaped text', () => {
  const { groups } = jsonOf(failures(fixture(3), '--json'));
  assert.deepEqual(
    groups.map(({ message, common }) => [message, common.map(({ field }) => field)]),
    [
      ['[omitted] is too short', ['note', 'key\0', 'user.name']],
      ['no session', []],
    ],
  );
  const { user, body } = tableOf(rowsIn(3)[0]);
  assert.deepEqual(user, ['Form {"name": "Ada", "pin": [omitted]}']);
  assert.deepEqual(body, ['Safe [not saved: it is an instance of Readable]']);
});

it('one file may mix the formats', () => {
  const { stdout } = piped(linesOf([1, 2, 3].map((format) => require(fixture(format)))));
  assert.match(stdout, /^3 rows failed, 3 saved without a failure\n/);
});

for (const [kind, config] of Object.entries(KINDS)) {
  it(`any family of ${kind} instances and failures reads as the library tells it`, (t) => {
    const families = fc
      .sample(fc.array(move, { maxLength: 12 }), { seed: 2026, numRuns: 120 })
      .map((moves) => grow(createTypesThatFail(config), moves).reverse());
    const saved = families.map((all) => utils.snapshot(all, { args: true, codecs, refs: { db } }));
    assert.equal(new Set(saved.map(({ format }) => format)).size, 3);
    const file = fileOf(t, linesOf(saved));

    const { total, groups } = jsonOf(failures(file, '--json'));
    assert.equal(total, families.flat().filter(utils.isFailure).length);
    assert.deepEqual(
      groups.map(({ step, name, message, count }) => [step, name, message, count]),
      [['Doomed', 'RangeError', 'doomed', total]],
    );

    let compared = 0;
    families.forEach((family, index) => {
      // A process for each line would take too long.
      const { rows } = JSON.parse(addon.findRows(file, index + 1, () => {}));
      assert.equal(rows.length, family.length);
      rows.forEach((row, nth) => {
        const history = utils.lineage(family[nth]);
        const steps = [...row.steps, ...(row.error ? [row.error.step] : [])];
        assert.deepEqual(
          steps,
          history.map(({ type }) => type.split('.').at(-1)),
        );
        history.slice(0, row.steps.length).forEach(({ fields, removed = [] }, step) => {
          const textOf = (name) =>
            row.fields
              .find((field) => field.name === name.replace('\ud800', '\\ud800'))
              .changes.find((change) => change.step === step).text;
          for (const name of removed) assert.equal(textOf(name), null);
          for (const [name, value] of Object.entries(fields)) {
            assert.equal(typeof textOf(name), 'string');
            if (!isPlainJson(value)) continue;
            assert.deepEqual(JSON.parse(textOf(name)), value);
            compared++;
          }
        });
      });
    });
    assert.ok(compared > 100, `${compared} values`);
  });
}

function isPlainJson(value) {
  try {
    const text = JSON.stringify(value);
    return isDeepStrictEqual(JSON.parse(text), value) && !text.includes('\\ud800');
  } catch {
    return false;
  }
}
