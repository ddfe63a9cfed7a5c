'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const { compile, createConsumer, createFolder, root } = require('./support/consumer.js');
const { blocksIn, checkExample, examplesIn, stripTypes } = require('./support/examples.js');
const { checkTranscript } = require('./support/transcripts.js');

/** These are played from top to bottom, by tutorial.test.js and integration/pipeline/recipes.js. */
const PLAYED_ELSEWHERE = ['docs/tutorial.md', 'docs/recipes.md'];

const pages = ['.', 'docs']
  .flatMap((folder) =>
    fs.readdirSync(path.join(root, folder)).map((file) => path.posix.join(folder, file)),
  )
  .filter((file) => file.endsWith('.md') && !PLAYED_ELSEWHERE.includes(file));

async function check(t, { language, code, transcript }) {
  const isTyped = language === 'ts';
  const folder = createConsumer(t, isTyped ? { 'example.mts': code } : {});
  const options = { noEmit: true, skipLibCheck: true, types: ['node'] };
  if (isTyped) assert.equal(await compile('typescript-7', folder, options), '');
  await checkExample(code, folder, undefined, isTyped ? stripTypes : String);
  if (transcript) await checkTranscript(transcript, folder);
}

describe('the examples in the docs', { concurrency: 2 }, () => {
  for (const page of pages) {
    const markdown = fs.readFileSync(path.join(root, page), 'utf8');
    const examples = examplesIn(markdown);
    for (const example of examples) it(`${page}:${example.line}`, (t) => check(t, example));

    const transcripts = blocksIn(markdown).filter(({ tag }) => tag === 'console');
    if (transcripts.length > 0)
      it(`${page} has an example before each transcript`, () =>
        assert.equal(examples.filter(({ transcript }) => transcript).length, transcripts.length));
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
    assert.rejects(check(t, { language: 'ts', code: 'const n: number = "";' }), /TS2322/));

  it('rejects a wrong claim in TypeScript that compiles', (t) =>
    assert.rejects(
      check(t, { language: 'ts', code: 'console.log(1 as number); // 2' }),
      assert.AssertionError,
    ));

  const withTranscript = (t, shown, code = '') =>
    check(t, {
      language: 'js',
      code: `console.log('a.b', new Date().toISOString(), '\\nc\\nd'); if (process.argv[2]) { ${code} }`,
      transcript: `$ node example.cjs again\n${shown}`,
    });

  it('accepts any time in a transcript, and any text for an ellipsis', (t) =>
    withTranscript(t, 'a.b 2020-01-01T00:00:00.000Z …\nd\n'));

  for (const [fault, shown, code] of [
    ['other text', 'a.c …\n'],
    ['a line too few', 'a.b …\nc\n'],
    ['a command that fails', '…\n', 'process.exitCode = 1'],
  ]) {
    it(`rejects a transcript with ${fault}`, (t) =>
      assert.rejects(withTranscript(t, shown, code), /example\.cjs again printed/));
  }
});
