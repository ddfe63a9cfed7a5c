'use strict';

const assert = require('node:assert/strict');
const { it } = require('node:test');
const { runNode } = require('../../support/consumer.js');
const { exampleFolder } = require('./support/programs.js');

it('the example syncs, explains a value, and writes only what its diff foretold', async () => {
  const { status, output } = await runNode(exampleFolder('sync'), ['main.js', '1000']);
  assert.equal(status, 0, output);
  assert.match(output, /^1000 new, 0 changed, 0 deleted[^]*^10 new, 20 changed, 10 deleted/m);
  assert.match(output, /price +Product +"1,299.00"[^]*dollars +Parsed +1\n.*euros +Priced +0\.92/);
  assert.match(
    output,
    /14 of 1,000 rows would change[^]*first at Parsed[^]*^0 new, 14 changed, 0 deleted/m,
  );
  assert.match(output, /the same as a fresh load, in all 1000 rows/);
});
