'use strict';

// The bundlers' run tries the real dev servers. These are the signs that they leave.

const assert = require('node:assert/strict');
const { it } = require('node:test');
const vm = require('node:vm');
const { createTypesCollection, errors } = require('mnemonica');
const { root, runNode } = require('../support/consumer.js');
const { assertRefused } = require('../support/core.js');

/** Runs `program` as under webpack's dev server, and gives what it returns. */
async function withHotModules(program) {
  const script = `require('node:module').prototype.hot = {};
    (${program})(require('mnemonica')).then((result) => console.log(JSON.stringify(result)));`;
  const { status, output } = await runNode(root, ['--eval', script]);
  assert.equal(status, 0, output);
  return JSON.parse(output);
}

it('a module that Vite loads from an edited address replaces its types, and no other does', () => {
  const types = createTypesCollection();
  const load = (filename, edition) =>
    vm.compileFunction(`types.define(class Note { edition = ${edition} })`, ['types'], {
      filename,
    })(types);
  load('http://localhost/notes.js', 1);
  load('http://localhost/notes.js?t=17', 2);
  assertRefused(() => load('http://localhost/other.js?t=18', 3), errors.ALREADY_DECLARED);
  assert.equal(new types.Note().edition, 2);
});

it('a module that webpack runs again replaces its types, but not twice in one run', async () => {
  const outcomes = await withHotModules(async ({ define }) => {
    const attempt = () => {
      try {
        return define('Note', function () {}).TypeName;
      } catch (error) {
        return error.message.split(' : ')[0];
      }
    };
    const __webpack_require__ = () => [attempt(), attempt()];
    const first = __webpack_require__();
    await undefined;
    return [first, attempt(), __webpack_require__()];
  });
  const REFUSED = 'this type has already been declared';
  assert.deepEqual(outcomes, [['Note', REFUSED], REFUSED, ['Note', REFUSED]]);
});

it('only under hot reloading does a type’s prototype tell React Refresh that it is no component', async () => {
  // React Refresh passes over a function whose prototype has more than `constructor`.
  const countKeys = async ({ createTypesCollection: create }) =>
    Object.getOwnPropertyNames(create().define('Note').prototype).length;
  assert.deepEqual(
    [await countKeys({ createTypesCollection }), await withHotModules(countKeys)],
    [1, 2],
  );
});
