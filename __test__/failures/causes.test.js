'use strict';

// The rules by which failures are one cause or two. Real packages and data are in integration/report.

const assert = require('node:assert/strict');
const { it } = require('node:test');
const fc = require('fast-check');
const { utils } = require('mnemonica');
const { final } = require('mnemonica/pipeline');
const { failed, fileOf, jsonOf, linesOf, piped, times, wordOf } = require('../support/failures.js');
const { rejectionOf, rowsOf, withJournal } = require('../support/pipeline.js');
const support = require('../support/report.js');

const { causesIn, journalAfter, pipeline, reportAfter, reportOn } = support;

const reportOf = (t, snapshots) => reportOn(fileOf(t, linesOf(snapshots)));
const errorOf = (message, more) => Object.assign(new Error(message), more);
const raise = (error) => {
  throw error;
};
const reportOnErrors = (t, errors) =>
  reportAfter(t, ({ id }) => raise(errors[id]), rowsOf(errors.length));
const noRate = (currency, more) => failed(`no rate for ${currency}`, { currency, ...more });

it('a status tells causes apart, in a property or in the usual words', async (t) => {
  const ways = [
    (status) => errorOf('a', { status }),
    (statusCode) => errorOf('b', { statusCode }),
    (status) => errorOf('c', { response: { status } }),
    (status) => errorOf('d', { cause: { status } }),
    (status) => errorOf('e', { cause: errorOf('inner', { status }) }),
    (status) => errorOf(`HTTP error! status: ${status}`),
    (status) => errorOf(`got HTTP/1.1 ${status}.`),
    (status) => errorOf(`the server responded with ${status}, twice`),
  ];
  const { groups } = await reportOnErrors(
    t,
    ways.flatMap((way) => [404, 503].map(way)),
  );
  assert.deepEqual(
    groups.map(({ status }) => status),
    ways.flatMap(() => [404, 503]),
  );
  const others = [404, 503].flatMap((n) => [errorOf(`order ${n}`), errorOf(`product code ${n}`)]);
  assert.deepEqual(causesIn(await reportOnErrors(t, others)), [
    '2 order <n>',
    '2 product code <n>',
  ]);
});

it('so do a code and the innermost cause, and not the words around that', async (t) => {
  const wrapped = (words, inner) =>
    errorOf(`Failed: ${words}`, { cause: errorOf('between', { cause: inner }) });
  const circle = errorOf('circle');
  circle.cause = circle;
  const report = await reportOnErrors(t, [
    ...['this', 'that', 'these'].map((words, n) => wrapped(words, new RangeError(`${n} is low`))),
    wrapped('this', 'a text'),
    errorOf('no', { code: 'EPIPE' }),
    errorOf('no', { code: 11000 }),
    circle,
  ]);
  assert.deepEqual(
    report.groups.map(({ count, message, code, cause }) => [count, message, code, cause]),
    [
      [3, 'Failed: th…', null, { name: 'RangeError', message: '<n> is low' }],
      [1, 'Failed: this', null, { name: 'Thrown', message: 'a text' }],
      [1, 'no', 'EPIPE', null],
      [1, 'no', '11000', null],
      [1, 'circle', null, null],
    ],
  );
  const { causes, details } = report.groups[0].samples[0].error;
  assert.deepEqual([causes.map(({ message }) => message), details], [['between', '0 is low'], []]);
});

it("a value of the row reads as its field's name, however it is written", (t) => {
  const titles = [
    'Up',
    'no',
    'director',
    'W.',
    '',
    '?',
    'π',
    '七人の侍',
    1776,
    null,
    'Apollo 13',
    'x '.repeat(1500),
  ];
  const odd = times(3, (n) => `a "b" & ${wordOf(n)}`);
  const report = reportOf(t, [
    ...titles.map((title) => failed(`"${title}" has no director`, { title })),
    ...times(5, (n) => failed(`sku_${wordOf(n)} is gone`, { lines: [{}, { sku: wordOf(n) }] })),
    ...times(4, (n) => failed(`用户${'甲乙丙丁'[n]}不存在`, { user: { name: '甲乙丙丁'[n] } })),
    ...odd.map((query) => failed(`bad ${JSON.stringify(query)}`, { query })),
    ...odd.map((query) => failed(`GET /?q=${encodeURIComponent(query)} failed`, { query })),
    ...times(2, (n) => failed(`199${n}-01-02 is past`, { day: `199${n}-01-02` })),
  ]);
  assert.deepEqual(causesIn(report), [
    '12 "<title>" has no director',
    '5 sku_<lines[].sku> is gone',
    '4 用户<user.name>不存在',
    '3 bad "<query>"',
    '3 GET /?q=<query> failed',
    '2 <day> is past',
  ]);
});

it('a word that a row has by chance parts no cause', (t) => {
  const flags = ['no', 'yes', 'for', 'rate'];
  const report = reportOf(t, [
    ...times(40, (n) => noRate('CHF', { flag: flags[n % 4] })),
    ...times(20, (n) => noRate('JPY', { flag: flags[n % 4] })),
    failed('no rate for JPY', {}),
    ...times(9, (n) =>
      failed(`${wordOf(n)} has no age`, { name: wordOf(n), flag: n ? 'yes' : 'no' }),
    ),
  ]);
  assert.deepEqual(causesIn(report), [
    '40 no rate for CHF',
    '21 no rate for JPY',
    '9 <name> has no age',
  ]);
  assert.deepEqual(
    report.groups[1].common.map(({ field, count }) => [field, count]),
    [['currency', 20]],
  );
});

it('of many fields that have the quoted value, the one that always has it is named', (t) => {
  const blanks = Object.fromEntries(times(30, (n) => [wordOf(n), null]));
  const ratings = [...times(8, () => null), 1.5, 2.5, 2.7];
  const report = reportOf(
    t,
    ratings.map((rating) => failed(`${rating} is low`, { ...blanks, rating })),
  );
  const [{ field, count }] = report.groups[0].quoted;
  assert.deepEqual([causesIn(report), field, count], [['11 <rating> is low'], 'rating', 11]);
});

it('a few large wordings stay apart, and many or small ones are listed', (t) => {
  const reportFor = (...counts) =>
    reportOf(
      t,
      counts.flatMap((count, n) => times(count, () => noRate(wordOf(n).toUpperCase()))),
    );
  assert.deepEqual(causesIn(reportFor(60, 35, 2, 2, 1)), [
    '60 no rate for K',
    '35 no rate for L',
    '5 no rate for <currency>',
  ]);
  assert.deepEqual(causesIn(reportFor(1, 1)), ['2 no rate for <currency>']);
  assert.deepEqual(causesIn(reportFor(50, ...times(10, () => 1))), ['60 no rate for <currency>']);
  const [many] = reportFor(4, 5, 6, 7, 8, 9).groups;
  assert.deepEqual(
    many.quoted.map(({ field, count, values }) => [
      field,
      count,
      values.map((one) => one.text + one.count),
    ]),
    [['currency', 39, ['"P"9', '"O"8', '"N"7', '"M"6', '"L"5']]],
  );
});

it('a large wording that comes late is apart in a file, and still counted in a pipe', (t) => {
  const late = [
    ...times(20, (n) => noRate(wordOf(n))),
    ...times(300, () => noRate('CHF', { a: 1 })),
  ];
  const { groups } = reportOf(t, late);
  assert.deepEqual(causesIn({ groups }), ['300 no rate for CHF', '20 no rate for <currency>']);
  assert.deepEqual(
    groups[0].common.map(({ field, count, missed }) => [field, count, missed]),
    [
      ['currency', 300, 0],
      ['a', 300, 0],
    ],
  );
  assert.deepEqual(causesIn(jsonOf(piped(linesOf(late), '--json'))), [
    '320 no rate for <currency>',
  ]);
});

it('whatever the rows, each count is that of the keys in its group', (t) => {
  const word = fc.oneof(fc.constantFrom('no', 'CHF', 'JPY', 'is'), fc.nat(400).map(wordOf));
  const row = fc.record({ a: word, b: word, c: fc.nat(2), form: fc.nat(2) });
  const check = (rows) => {
    const say = ({ a, b, c, form }) => [`no rate for ${a}`, `${a} is no ${b}`, `${c} is low`][form];
    const report = reportOf(
      t,
      rows.map((one, key) => failed(say(one), one, { key })),
    );
    const keys = report.groups.flatMap((group) => group.keys);
    assert.deepEqual(
      keys.sort((x, y) => x - y),
      Object.keys(rows),
    );
    for (const { keys: own, count, common, quoted, first } of report.groups) {
      assert.deepEqual([count, first.key], [own.length, `${Math.min(...own)}`]);
      for (const { field, text, count: counted, missed } of common) {
        const sharing = own.filter((key) => JSON.stringify(rows[key][field]) === text);
        assert.deepEqual([counted, missed], [sharing.length, 0]);
      }
      assert.ok(quoted.every(({ values }) => values.every(({ missed }) => missed === 0)));
    }
  };
  const rows = fc.array(row, { minLength: 1, maxLength: 400, size: 'max' });
  fc.assert(fc.property(rows, check), { seed: 2026, numRuns: 40 });
});

it('repeated keys are one cause', async (t) => {
  const rows = ['Red', 'Blue'].flatMap((id) => times(5, () => ({ id })));
  assert.deepEqual(causesIn(await reportAfter(t, () => {}, rows)), [
    '8 an earlier row has the same key, <id>',
  ]);
});

it('samples are spread over a group, and the index has all its keys', (t) => {
  const snapshots = times(2000, (key) => failed(key % 2 ? 'odd' : 'even', {}, { key: `"${key}` }));
  const { groups, hasIndex } = reportOf(t, snapshots);
  assert.ok(hasIndex);
  groups.forEach(({ samples, keys }, first) => {
    assert.deepEqual(
      keys,
      times(1000, (n) => `"${2 * n + first}`),
    );
    const lines = samples.map(({ line }) => line);
    const gaps = [...lines.slice(1), 2000].map((line, n) => line - lines[n]);
    assert.deepEqual([lines.length, lines[0]], [20, first + 1]);
    assert.ok(
      gaps.every((gap) => gap >= 0 && gap < 300),
      `${lines}`,
    );
  });
});

it('the index is given up past its size, and the counts are not', (t) => {
  const report = reportOf(
    t,
    times(17, (n) => failed('no', {}, { key: `${n}`.padEnd(1e6, 'k') })),
  );
  const [{ count, keys }] = report.groups;
  assert.deepEqual([report.hasIndex, report.indexBytes, count, keys], [false, 16e6, 17, []]);
});

it('suspects are held against the passed rows as they were before that step', async (t) => {
  const steps = pipeline('Row')
    .filter('Kept', ({ id }) => id < 100)
    .step('Normal', ({ id }) => ({ cost: id + 100, shop: id >= 90 || id < 9 ? 'new' : 'old' }))
    .step('Checked', ({ cost }) =>
      cost >= 190 ? raise(errorOf(`cost ${cost} is over 189`)) : { cost: 0 },
    )
    .step('Later', () => ({ shop: 'new', damage: 'Some' }));
  const rows = rowsOf(110, { damage: 'None' });
  const [group] = reportOn(await journalAfter(t, steps, rows, { keep: 'history' })).groups;
  assert.equal(group.compared, 90);
  assert.deepEqual(
    group.common.map(({ field, count, passed, setBy }) => [field, count, passed, setBy]),
    [['shop', 10, 9, ['Normal']]],
  );
  const { field, range, passedRange } = group.quoted[0];
  assert.deepEqual(
    [field, range, passedRange],
    ['cost', { min: 190, max: 199 }, { min: 100, max: 189 }],
  );

  const [uncompared] = reportOn(await journalAfter(t, steps, rows)).groups;
  assert.deepEqual(
    [uncompared.compared, ...uncompared.common.map((one) => [one.field, one.passed])],
    [null, ['damage', null], ['shop', null]],
  );
});

it('final failures are apart, and filtered rows are counted at each step', async (t) => {
  const steps = pipeline('Row')
    .filter('First', ({ id }) => id > 0)
    .filter('Second', ({ id }) => id > 2)
    .step('Paid', ({ id }) => raise(id < 5 ? final(errorOf('declined')) : errorOf('declined')), {
      version: 2,
    });
  const report = reportOn(await journalAfter(t, steps, rowsOf(8)));
  assert.deepEqual(
    report.groups.map(({ count, isFinal, samples }) => [count, isFinal, samples[0].error.isFinal]),
    [
      [3, false, false],
      [2, true, true],
    ],
  );
  assert.deepEqual([report.total, report.final, report.journal.outline[2].version], [5, 2, 2]);
  assert.deepEqual(report.journal.filteredAt, [
    { step: 'Second', count: 2 },
    { step: 'First', count: 1 },
  ]);
});

it('the runs are listed, and only a run that read its whole source makes a journal complete', async (t) => {
  const options = withJournal(t);
  let during;
  const steps = pipeline('Row').step('Seen', () => void (during = reportOn(options.journal)));
  const state = ({ complete, journal } = reportOn(options.journal)) => [
    complete,
    ...journal.runs.map(({ kind, ending }) => `${kind} ${ending}`),
  ];
  function* cutShort() {
    yield { id: 0 };
    throw new Error('the source broke');
  }
  await rejectionOf(steps.run(cutShort(), options));
  await steps.resume({ journal: options.journal });
  assert.deepEqual(state(), [false, 'run error', 'resume complete']);
  await steps.run(rowsOf(2), options);
  assert.deepEqual(state(during), [false, 'run error', 'resume complete', 'run running']);
  assert.deepEqual(state(), [true, 'run error', 'resume complete', 'run complete']);
});

const words = pipeline('Word').step('Spelled', ({ word }) => {
  if (word === 'bad') throw new RangeError('is misspelled');
});
const chunks = pipeline('Chunk')
  .step('Cleaned', ({ text }) => ({ text: text.trim(), isLong: text.length > 20 }))
  .step('Embedded', ({ isLong }) => void (isLong && raise(errorOf('is too long', { status: 413 }))))
  .each('Words', ({ text }) => text.split(' ').map((word) => ({ word })), words, { into: 'words' });
const documents = pipeline('Document').each(
  'Chunks',
  ({ texts }) => texts.map((text) => ({ text })),
  chunks,
  { into: 'chunks', key: (_, index) => `p/${index}%` },
);
const long = 'x'.repeat(30);

it("a child's failure is under its own step and cause", async (t) => {
  const rows = [['fine', long, long], ['a bad bad bad', long], ['fine', 'fine too'], undefined];
  const inputs = rows.map((texts, id) => ({ id, texts }));
  const report = reportOn(await journalAfter(t, documents, inputs, { keep: 'history' }));
  assert.deepEqual(
    report.groups.map(({ path, count, eachStep, compared, keys }) => [
      path,
      count,
      eachStep,
      compared,
      `${keys}`,
    ]),
    [
      ['Document.Chunks.Cleaned.Embedded', 3, 'Chunks', 2, '0,0/p/1%,0/p/2%,1/p/1%'],
      [
        'Document.Chunks.Cleaned.Embedded.Words.Spelled',
        3,
        'Chunks',
        3,
        '1,1/p/0%,1/p/0%/1,1/p/0%/2,1/p/0%/3',
      ],
      ['Document.Chunks', 1, null, 1, '3'],
    ],
  );
  const { total, failedParents, failedChildren, unlisted, steps } = report;
  assert.deepEqual([total, failedParents, failedChildren, unlisted], [3, 2, 6, 0]);
  assert.deepEqual(steps, [{ path: 'Document.Chunks', count: 3, missed: 0 }]);
  const { setBy, passed } = report.groups[0].common.find(({ field }) => field === 'isLong');
  assert.deepEqual([setBy, passed], [['Cleaned'], 0]);
});

it("in a snapshot, which has no children, a parent is under its child's cause", async (t) => {
  const texts = [[long], ['fine', long, long], ['bad']];
  const failures = await Promise.all(
    texts.map((own) => rejectionOf(documents.one({ texts: own }))),
  );
  const report = reportOf(
    t,
    failures.map((failure) => utils.snapshot(failure)),
  );
  assert.deepEqual(causesIn(report), ['2 ← is too long', '1 ← is misspelled']);
});
