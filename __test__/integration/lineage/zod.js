'use strict';

const assert = require('node:assert/strict');
const { it } = require('node:test');
const { utils } = require('mnemonica');
const { z } = require('zod');
const { carry, createTypes } = require('../../support/lineage.js');

it("zod's errors travel with their issues, or as themselves with a codec", () => {
  const { error } = z.object({ id: z.number() }).safeParse({});
  const { types, Form } = createTypes();
  const arrived = carry(new Form({ error }), types).error;
  for (const key of ['name', 'message', 'stack', 'issues'])
    assert.deepEqual(arrived[key], error[key]);

  const ZodError = {
    is: (value) => value instanceof z.ZodError,
    encode: ({ issues }) => issues,
    decode: (issues) => new z.ZodError(issues),
  };
  const options = { codecs: { ZodError } };
  const exact = utils.restore(utils.snapshot(new Form({ error }), options), types, options).error;
  assert.deepEqual(exact.flatten(), error.flatten());
});
