'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const { compile, createConsumer, createFolder, root } = require('./support/consumer.js');
const { checkExample, examplesIn, stripTypes } = require('./support/examples.js');

const pages = ['.', 'docs']
  .flatMap((folder) =>
    fs.readdirSync(path.join(root, folder)).map((file) => path.posix.join(folder, file)),
  )
  // The tutorial's blocks build on one another, so tutorial.test.js plays them in order.
  .filter((file) => file.endsWith('.md') && file !== 'docs/tutorial.md');

const CHECKS = {
  js: (t, code) => checkExample(code, createConsumer(t)),
  async ts(t, code) {
    const folder = createConsumer(t, { 'example.mts': code });
    const options = { noEmit: true, skipLibCheck: true, types: ['node'] };
    assert.equal(await compile('typescript-7', folder, options), '');
    await checkExample(code, folder, undefined, stripTypes);
  },
};

describe('the examples in the docs', { concurrency: 2 }, () => {
  for (const page of pages) {
    for (const { language, code, line } of examplesIn(
      fs.readFileSync(path.join(root, page), 'utf8'),
    )) {
      it(`${page}:${line}`, (t) => CHECKS[language](t, code));
    }
  }
});

describe('the checker of those examples', () => {
  it('finds whole examples only', () => {
    const page = '```sh\nls\n```\n\n```js fragment\na;\n```\n\n- Item\n\n  ```ts\n  b;\n  ```\n';
    assert.deepEqual(examplesIn(page), [{ language: 'ts', code: '  b;\n', line: 11 }]);
  });

  it('accepts a true claim, in either module format', async (t) => {
    await checkExample("console.log('a', { b: 1 }); // a { b: 1 }", createFolder(t));
    await checkExample("import 'node:os';\nconsole.log(await 1); // 1", createFolder(t));
  });

  const faults = {
    'a wrong claim': 'console.log(1); // 2',
    'a claim that is never reached': 'if (false) console.log(1); // 1',
    'an example that throws': "throw new Error('no');",
  };
  for (const [fault, code] of Object.entries(faults)) {
    it(`rejects ${fault}`, (t) =>
      assert.rejects(checkExample(code, createFolder(t)), assert.AssertionError));
  }

  it('rejects a type error', (t) =>
    assert.rejects(CHECKS.ts(t, 'const n: number = "";'), /TS2322/));

  it('rejects a wrong claim in TypeScript that compiles', (t) =>
    assert.rejects(CHECKS.ts(t, 'console.log(1 as number); // 2'), assert.AssertionError));
});
