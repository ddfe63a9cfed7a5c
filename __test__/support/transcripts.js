'use strict';

// Plays the `console` blocks of the docs: runs each `$ command`, and compares what it prints.

const assert = require('node:assert/strict');
const path = require('node:path');
const { root, runProgram } = require('./consumer.js');

const BIN = path.join(root, require('../../package.json').bin.mnemonica);
const TIME = /\d{4}-\d\d-\d\dT[\d:.]{12}Z/g;

/** What Node is given in place of a command. A TypeScript file has been compiled already. */
function argumentsFor(command) {
  const [, program, rest] = /^(node|npx tsx|npx mnemonica) (.+)$/.exec(command);
  if (program === 'npx tsx') return [rest.replace(/\.ts$/, '.js')];
  return program === 'node' ? rest.split(' ') : [BIN, ...rest.split(' ')];
}

/** A time stands for any time, and an ellipsis for any text. */
function patternOf(shown) {
  const literal = shown.replace(TIME, '<time>').replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return new RegExp(`^${literal.replace(/ *…\n?/g, '[^]*')}$`);
}

/** Throws unless each command succeeds in `folder`, and prints the lines that follow it. */
async function checkTranscript(transcript, folder, env) {
  assert.match(transcript, /^\$ /);
  for (const [, command, shown] of transcript.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
    const options = { cwd: folder, env: { ...process.env, ...env } };
    const { status, output } = await runProgram(process.execPath, argumentsFor(command), options);
    const printed = `${command} printed\n${output}`;
    assert.match(output.replace(TIME, '<time>'), patternOf(shown), printed);
    assert.equal(status, 0, printed);
  }
}

module.exports = { checkTranscript };
