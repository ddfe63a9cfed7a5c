'use strict';

// Finds the examples in Markdown, and runs them against what their comments say they print.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { root, runProgram } = require('./consumer.js');

const FENCE = /^( *)(`{3,})(.*)\n([^]*?)^\1\2$/gm;
const LANGUAGES = { js: 'js', javascript: 'js', mjs: 'js', cjs: 'js', ts: 'ts', typescript: 'ts' };
const CLAIM = /console\.log\((.*\);?) \/\/ (.*)$/;
const RECORD = '\x1e';
// Only ends an example that hangs; it measures nothing.
const TIMEOUT_MS = 120_000;

/** The fenced blocks of a page. `marks` are the words after the language's tag. */
function blocksIn(markdown) {
  return Array.from(markdown.matchAll(FENCE), ({ 3: info, 4: code, index }) => {
    const [tag, ...marks] = info.trim().split(/\s+/);
    return { tag, marks, code, line: markdown.slice(0, index).split('\n').length };
  });
}

/**
 * The JavaScript and TypeScript blocks of a page, except those marked `fragment`. If the next block
 * is a `console` block, it is the example's `transcript`.
 */
function examplesIn(markdown) {
  return blocksIn(markdown).flatMap(({ tag, marks, code, line }, index, blocks) => {
    if (!LANGUAGES[tag] || marks.includes('fragment')) return [];
    const next = blocks[index + 1];
    const transcript = next?.tag === 'console' && { transcript: next.code };
    return { language: LANGUAGES[tag], code, line, ...transcript };
  });
}

function quickStart() {
  const examples = examplesIn(fs.readFileSync(path.join(root, 'README.md'), 'utf8'));
  const { code } = examples.find(({ language }) => language === 'js');
  assert.match(code, new RegExp(CLAIM, 'm'), 'the Quick Start must say what it prints');
  return code;
}

/** Makes each `console.log(x); // text` report to us, and leaves the line numbers as they are. */
function instrument(code, isModule) {
  const claims = [];
  const lines = code
    .split('\n')
    .map((line) =>
      line.replace(CLAIM, (_, rest, text) => `$report(${claims.push(text) - 1}, ${rest}`),
    );
  lines.push(
    isModule ? "import { format as $format } from 'node:util';" : '',
    'function $report(claim, ...values) {',
    `  const format = ${isModule ? '$format' : "require('node:util').format"};`,
    `  console.log(${JSON.stringify(RECORD)} + JSON.stringify([claim, format(...values)]));`,
    '}',
  );
  return { claims, source: lines.join('\n') };
}

/** A comment is one line, while a wide object is printed on several. */
const oneLine = (text) => text.replace(/\s+/g, ' ').trim();

/** The JavaScript of a TypeScript module. Nothing is checked. */
function stripTypes(code) {
  return require('esbuild').transformSync(code, { loader: 'ts', target: 'es2022' }).code;
}

/**
 * Runs an example in `folder`, and throws unless it succeeds and prints what it claims to.
 * `compile` turns it into JavaScript.
 */
async function checkExample(code, folder, runtime = [process.execPath], compile = String) {
  const [command, ...args] = runtime;
  const isModule = /^\s*(import|export)\s/m.test(code);
  const { claims, source } = instrument(code, isModule);
  const file = isModule ? 'example.mjs' : 'example.cjs';
  fs.writeFileSync(path.join(folder, file), compile(source));

  const options = { cwd: folder, timeout: TIMEOUT_MS };
  const { status, stdout, output } = await runProgram(command, [...args, file], options);
  assert.equal(status, 0, `The example failed:\n${output}`);

  const records = stdout
    .split(RECORD)
    .slice(1)
    .map((rest) => JSON.parse(rest.split('\n')[0]));
  claims.forEach((text, index) => {
    const printed = records
      .filter(([claim]) => claim === index)
      .map((record) => oneLine(record[1]));
    assert.deepEqual([...new Set(printed)], [oneLine(text)]);
  });
}

module.exports = { blocksIn, checkExample, examplesIn, quickStart, stripTypes };
