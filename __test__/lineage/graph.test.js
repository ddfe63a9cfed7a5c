'use strict';

// What the real parsers make of the text is in integration/lineage/drawings.js.

const assert = require('node:assert/strict');
const { it } = require('node:test');
const { createTypesCollection, utils } = require('mnemonica');
const { assertRefuses, createTypes } = require('../support/lineage.js');

const { graph } = utils;
const flowchart = (...lines) => `${['flowchart LR', ...lines].join('\n  ')}\n`;

it('draws shared ancestors once, with field names and no values', () => {
  const form = new (createTypes().Form)({ mail: 'secret' });
  const safe = form.Safe({ hash: 'secret' });
  const instances = [safe.Stored({ id: 1 }), form.Safe(), safe, safe];
  assert.equal(
    graph(instances),
    flowchart(
      'n0("<b>Form</b><br>mail")',
      'n1("<b>Form.Safe</b><br>hash")',
      'n2("<b>Form.Safe.Stored</b><br>id")',
      'n3("<b>Form.Safe</b>")',
      'n0 --> n1',
      'n1 --> n2',
      'n0 --> n3',
    ),
  );
  const dot = graph(instances, { format: 'dot' });
  assert.deepEqual(dot.match(/n\d -> n\d/g), ['n0 -> n1', 'n1 -> n2', 'n0 -> n3']);
  assert.doesNotMatch(dot, /secret/);
});

it('reads no field', () => {
  const form = new (createTypes().Form)({
    get total() {
      return assert.fail('read');
    },
  });
  assert.equal(graph(form), flowchart('n0("<b>Form</b><br>total")'));
});

it("draws a collection's types", () => {
  assert.equal(
    graph(createTypes().types),
    flowchart(
      'n0("<b>Form</b>")',
      'n1("<b>Note</b>")',
      'n2("<b>Form.Safe</b>")',
      'n3("<b>Form.Safe.Stored</b>")',
      'n0 --> n2',
      'n2 --> n3',
    ),
  );
});

it('draws nothing for nothing', () => {
  assert.equal(graph([]), flowchart());
  assert.equal(graph(createTypesCollection()), flowchart());
});

it('takes an instance that is an array for an instance', () => {
  const Queue = createTypesCollection().define(class Queue extends Array {});
  assert.equal(graph(new Queue()), flowchart('n0("<b>Queue</b>")'));
});

it('refuses wrong options', () => {
  assertRefuses(() => graph([], { format: 'svg' }), "'mermaid' or 'dot', not 'svg'");
  assertRefuses(() => graph([], { format: 1 }), "not '1'");
  assertRefuses(() => graph([], 'dot'), "options should be an object, not 'dot'");
  assertRefuses(() => graph([], { type: 'dot' }), "there is no option 'type', only format");
});
