'use strict';

// What docs/upgrading.md says of a chained step that deletes its parent's field.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { compile, root } = require('../support/consumer.js');
const { createProject, generate, read } = require('../support/tactica.js');

test("deleting a parent's field is refused, and the manual's remedy compiles", async (t) => {
  const [, remedy] = read(root, 'docs/upgrading.md').match(/`([^`]*password = undefined)`/);
  const folder = createProject(t, {
    'main.ts': `import './.tactica/types';
      import { define } from 'mnemonica';
      const Signup = define('Signup', function (password: string) { this.password = password; });
      Signup.define('Deleted', function () {
        // @ts-expect-error
        delete this.password;
      });
      Signup.define('Hidden', function () { ${remedy}; });
      // @ts-expect-error
      const password: string = new new Signup('secret').Hidden().password;`,
  });
  await generate(folder);
  assert.equal(await compile('typescript-7', folder, { noEmit: true }), '');
});
