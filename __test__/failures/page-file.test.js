'use strict';

// Which files `--html` replaces.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { it } = require('node:test');
const { createFolder } = require('../support/consumer.js');
const { failed, failures, fileOf, linesOf } = require('../support/failures.js');

const HEAD_OF_1_5 = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'sha256-G6UOveAnqoziauVd7m4HXhzMNajeUpzNk68zWoBa0OM='; style-src`;

it('leaves any other file as it was', (t) => {
  const input = fileOf(t, linesOf([failed('no')]));
  const others = {
    'in.csv': 'id,amount\n1,2\n',
    'other.db': fs.readFileSync(require.resolve('../pipeline/fixtures/format-1.db')),
    'index.html': '<!doctype html>\n<title>Made by mnemonica failures.</title>',
  };
  const folder = createFolder(t, others);
  for (const [name, content] of Object.entries(others)) {
    const { status, stdout, stderr } = failures(input, '--html', path.join(folder, name));
    assert.deepEqual([status, stdout], [2, '']);
    assert.match(stderr, /exists, and is no page of mnemonica's/);
    assert.deepEqual(fs.readFileSync(path.join(folder, name)), Buffer.from(content));
  }
  assert.match(failures(input, '--html', folder).stderr, /because it is a folder/);
});

it('replaces an empty file, and a page of this release or the last', (t) => {
  const input = fileOf(t, linesOf([failed('no')]));
  const folder = createFolder(t, { empty: '', 'old.html': HEAD_OF_1_5 });
  for (const name of ['empty', 'old.html', 'old.html']) {
    assert.equal(failures(input, '--html', path.join(folder, name)).status, 0);
    assert.match(fs.readFileSync(path.join(folder, name), 'utf8'), /<title>1 row failed/);
  }
});
