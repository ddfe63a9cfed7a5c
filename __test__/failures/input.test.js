'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { it } = require('node:test');
const { gzipSync } = require('node:zlib');
const { failed, failures, fileOf, jsonOf, linesOf, piped } = require('../support/failures.js');

const snapshots = ['é😀', 'é😀', 'other'].map((message) => failed(message, { city: 'Zürich' }));
const sample = linesOf(snapshots);
const utf16 = (text) => Buffer.from(text, 'utf16le');

const FORMS = {
  'a BOM': `\ufeff${sample}`,
  'a BOM on each line': sample.replace(/^\{/gm, '\ufeff{'),
  CRLF: sample.replaceAll('\n', '\r\n'),
  CR: sample.replaceAll('\n', '\r'),
  'empty lines': `\n${sample.replaceAll('\n', '\n \t\n\n')}`,
  'no last line end': sample.trim(),
  'UTF-16': utf16(`\ufeff${sample.replaceAll('\n', '\r\n')}`),
  'big-endian UTF-16': utf16(`\ufeff${sample}`).swap16(),
  'UTF-16 without a BOM': utf16(sample),
  'an array': JSON.stringify(snapshots),
  'an indented array': JSON.stringify(snapshots, null, '\t'),
  'indented snapshots': snapshots.map((one) => JSON.stringify(one, null, 2)).join('\r\n'),
};

const expected = jsonOf(piped(sample, '--json'));
for (const [form, content] of Object.entries(FORMS)) {
  it(`reads a file with ${form}`, (t) => {
    assert.deepEqual(jsonOf(failures(fileOf(t, content), '--json')), expected);
    assert.deepEqual([expected.total, expected.groups[0].message], [3, 'é😀']);
  });
}

it('names each line that cannot be read, and reports the rest', () => {
  const good = JSON.stringify(snapshots[0]);
  const changed = (from, to) => good.replace(from, to);
  const bad = [
    [good.slice(0, 40), 'is cut short'],
    ['{', 'is cut short'],
    ['oops', 'is not JSON (at byte 1)'],
    [good + good, `is not JSON (at byte ${Buffer.byteLength(good) + 1})`],
    [Buffer.from('{"a":"ü"}', 'latin1'), 'is not UTF-8 (at byte 7); save the file as UTF-8'],
    ['{"level":30}', 'is JSON, but no snapshot; write JSON.stringify(utils.snapshot(error))'],
    [
      changed('"format":2', '"format":4'),
      'has format 4, and this release reads up to 3; update mnemonica',
    ],
    [changed('"instances":1', '"instances":2'), 'is a damaged snapshot: `instances` names no step'],
    [changed('"parent":0', '"parent":7'), 'is a damaged snapshot: a parent is no step'],
    [
      changed('"parent":null', '"parent":1'),
      'has a chain that is a circle, or longer than the limit of 10000 steps',
    ],
    ['['.repeat(1e6), 'is nested deeper than the limit of 127 levels'],
    [`"${'x'.repeat(2 ** 25)}"`, 'is longer than the limit of 32 MiB'],
  ];
  const input = Buffer.concat(
    bad.flatMap(([line]) => [line, `\r\n${good}\n`].map((part) => Buffer.from(part))),
  );
  const { status, stdout, stderr } = piped(input, '--json');
  assert.deepEqual(
    stderr.trim().split('\n'),
    bad.map(([, reason], n) => `mnemonica: standard input: line ${2 * n + 1} ${reason}`),
  );
  const { total, unreadable } = JSON.parse(stdout);
  assert.deepEqual([status, total, unreadable], [1, bad.length, bad.length]);
});

it('names a hundred such lines, and counts the others', () => {
  const lines = piped('oops\n'.repeat(150) + sample)
    .stderr.trim()
    .split('\n');
  assert.equal(lines.length, 101);
  assert.equal(lines[100], 'mnemonica: standard input: 50 more lines cannot be read');
});

it('a value that holds itself, or would grow without end, is cut', () => {
  const pointer = { $: 'shared', value: 0 };
  const snapshot = { ...failed('no', { loop: pointer }), shared: [{ a: pointer, b: pointer }] };
  assert.deepEqual(jsonOf(piped(linesOf([snapshot]), '--json')).groups[0].common, []);
  assert.match(piped(linesOf([snapshot]), '--line', '1').stdout, /loop {2}Row {2}\{"a": \{.*…\n/);
});

it('a file with nothing to report gets one message, which names the cause', (t) => {
  const folder = path.dirname(fileOf(t, ''));
  const cases = [
    [fileOf(t, ''), /is empty/],
    [fileOf(t, '\ufeff\r\n\r\n'), /is empty/],
    [fileOf(t, 'id,amount\n1,2\n3,4\n'), /line 1 is not JSON, and looks like CSV/],
    [fileOf(t, '"id";"amount"\n1;2\n'), /looks like CSV/],
    [fileOf(t, gzipSync(sample)), /is compressed/],
    [fileOf(t, linesOf([{ ...snapshots[0], instances: 0 }])), /has 1 snapshot but no failure/],
    [path.join(folder, 'absent.db'), /does not exist/],
    [folder, /is a folder/],
  ];
  for (const [file, cause] of cases) {
    const { status, stdout, stderr } = failures(file);
    assert.deepEqual([status, stdout, stderr.split('\n').length], [2, '', 2]);
    assert.ok(stderr.startsWith(`mnemonica: ${file} `), stderr);
    assert.match(stderr, cause);
  }
});
