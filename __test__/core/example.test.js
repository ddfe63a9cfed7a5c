'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { execFileSync } = require('node:child_process');

test('the HTTP example shows each step, and how the bad requests failed', () => {
  const main = require.resolve('../../examples/http-pipeline/main.js');
  const output = execFileSync(process.execPath, ['--no-warnings', main], { encoding: 'utf8' });
  assert.match(
    output,
    /PasswordHidden added \{ password: undefined \}\n {2}Stored +added \{ id: 1 \}/,
  );
  assert.match(output, /^201 \{"id":1,"mail":"ada@example.org"\}$/m);
  assert.match(output, /Validated +threw InvalidSignUp: the password is shorter.*\n400 /);
  assert.match(output, /Request +threw SyntaxError.*\n400 /);
});
