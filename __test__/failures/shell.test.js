'use strict';

// The commands in the hints can be pasted into the reader's shell.

const assert = require('node:assert/strict');
const { execSync, spawnSync } = require('node:child_process');
const { it } = require('node:test');
const { quoteForPosix, quoteForShell, quoteForWindows } = require('../../lib/report/shell.js');
const { flagFor } = require('../../lib/report/wording.js');

const isWindows = process.platform === 'win32';
const printedBy = (shell, words) =>
  spawnSync(shell, ['-c', `printf '%s|' ${words}`], { encoding: 'utf8' }).stdout;

it("this system's own shell gives a word back as it was", () => {
  const words = ['C:\\a b\\c.db', "it's", 'a"&echo no&"', '(x) | y > z', 'é', ''];
  if (!isWindows) words.push('$(echo no) `x` $HOME');
  const command = [process.execPath, '-p', 'JSON.stringify(process.argv.slice(1))', ...words];
  const printed = execSync(command.map(quoteForShell).join(' '), { encoding: 'utf8' });
  assert.deepEqual(JSON.parse(printed), words);
});

const shell = isWindows
  ? undefined
  : ['sh', 'bash'].find((name) => printedBy(name, "$'a'") === 'a|');
const skip = !shell && "no shell here knows $'...'";
it('a POSIX shell is given invisible characters as escapes', { skip }, () => {
  const word = "a\n1'\\\x1b\u202eé";
  assert.doesNotMatch(quoteForPosix(word), /[\p{Cc}\u202e]/u);
  assert.equal(printedBy(shell, quoteForPosix(word)), `${word}|`);
});

it('on Windows a path stays bare, and what PowerShell would expand is escaped', () => {
  const words = ['C:\\jobs\\a.db', 'a,b', '$(calc)', '`”', 'a\n\u202e'];
  const quoted = ['C:\\jobs\\a.db', '"a,b"', '"`$(calc)"', '"```”"', '"a`u{a}`u{202e}"'];
  assert.deepEqual(words.map(quoteForWindows), quoted);
});

it('a key that looks like an option is joined to its flag', () => {
  assert.equal(flagFor({ key: '-5', line: null }), '--key=-5');
});
