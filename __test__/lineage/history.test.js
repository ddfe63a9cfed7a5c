'use strict';

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { errors, getProps, utils } = require('mnemonica');
const { root, runNode } = require('../support/consumer.js');
const { createTypes } = require('../support/lineage.js');

const { explain, lineage } = utils;
const outline = (instance) => lineage(instance).map(({ type, fields }) => [type, fields]);

describe('lineage', () => {
  it('gives each step with its own fields, root first', () => {
    const { Form } = createTypes();
    const form = new Form({ mail: 'A@x', pin: 1 });
    const safe = new form.Safe({ pin: undefined }, 'extra');
    assert.deepEqual(lineage(safe), [
      {
        type: 'Form',
        fields: { mail: 'A@x', pin: 1 },
        args: [{ mail: 'A@x', pin: 1 }],
        timestamp: getProps(form).__timestamp__,
      },
      {
        type: 'Form.Safe',
        fields: { pin: undefined },
        args: [{ pin: undefined }, 'extra'],
        timestamp: getProps(safe).__timestamp__,
      },
    ]);
  });

  it('gives copies, so that changing them changes no instance', () => {
    const form = new (createTypes().Form)({ id: 1 });
    const [step] = lineage(form);
    step.fields.id = 2;
    step.args.length = 0;
    assert.equal(form.id, 1);
    assert.equal(form.clone.id, 1);
  });

  it('follows a merge, across collections too', () => {
    const note = new (createTypes().Note)({ text: 't' });
    const safe = new new (createTypes().Form)({ id: 1 }).Safe();
    assert.deepEqual(outline(utils.merge(note, safe)), [
      ['Form', { id: 1 }],
      ['Form.Safe', {}],
      ['Note', { text: 't' }],
    ]);
  });

  it('starts at the first type when the root is an existing object', () => {
    assert.deepEqual(outline(createTypes().Form.call(process, { id: 1 })), [['Form', { id: 1 }]]);
  });

  it('tells how far a failed construction got', () => {
    const { Form } = createTypes();
    Form.define('Broken', function () {
      throw new RangeError('no');
    });
    assert.throws(
      () => new new Form({ id: 1 }).Broken(),
      (errored) => {
        assert.deepEqual(outline(errored), [
          ['Form', { id: 1 }],
          ['Form.Broken', {}],
        ]);
        assert.deepEqual(explain(errored), { id: [{ type: 'Form', value: 1 }] });
        return true;
      },
    );
  });

  it('counts the fields of a wrapper with those of its instance', () => {
    const wrapper = Object.assign(Object.create(new (createTypes().Form)({ a: 1, b: 1 })), {
      b: 2,
    });
    assert.deepEqual(outline(new wrapper.Safe())[0], ['Form', { a: 1, b: 2 }]);
  });
});

describe('explain', () => {
  it('lists every step that set a field, the winner first', () => {
    const form = new (createTypes().Form)({ mail: 'A@x', pin: 1 });
    const stored = form.Safe({ mail: 'a@x', pin: undefined }).Stored({ id: 7 });
    assert.deepEqual(explain(stored), {
      id: [{ type: 'Form.Safe.Stored', value: 7 }],
      mail: [
        { type: 'Form.Safe', value: 'a@x' },
        { type: 'Form', value: 'A@x' },
      ],
      pin: [
        { type: 'Form.Safe', value: undefined },
        { type: 'Form', value: 1 },
      ],
    });
  });

  it("names a type's member as the winner where it hides a field", () => {
    const { Form } = createTypes();
    Form.define(
      class Masked {
        get pin() {
          return '****';
        }
        describe() {}
      },
    );
    assert.deepEqual(explain(new Form({ pin: 1234 }).Masked()), {
      pin: [
        { type: 'Form.Masked', value: '****' },
        { type: 'Form', value: 1234 },
      ],
    });
  });
});

it('keeps any field name as data', () => {
  const fields = JSON.parse('{"__proto__":1,"toString":2,"\\ud800":3,"\\udc00":4,"a\\u0000":5}');
  const form = new (createTypes().Form)(fields);
  assert.deepEqual(lineage(form)[0].fields, fields);
  const winners = Object.entries(explain(form)).map(([name, [{ value }]]) => [name, value]);
  assert.deepEqual(winners, Object.entries(fields));
});

it('refuses what is not an instance', () => {
  for (const utility of [lineage, explain, utils.graph, utils.snapshot]) {
    for (const value of [undefined, null, 'Form', {}, [{}], createTypes().Form]) {
      assert.throws(() => utility(value), errors.WRONG_INSTANCE_INVOCATION);
    }
  }
});

it('is loaded only on first use', async () => {
  const program = `
    const { define, utils } = require('mnemonica');
    const isLoaded = () => Object.keys(require.cache).some((file) => /lib.lineage/.test(file));
    const form = new (define('Form'))();
    const before = isLoaded();
    utils.lineage(form);
    console.log(JSON.stringify([before, isLoaded()]));`;
  assert.equal((await runNode(root, ['-e', program])).output, '[false,true]\n');
});
