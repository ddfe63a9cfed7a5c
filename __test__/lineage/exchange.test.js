'use strict';

// utils.lineage of an array.

const assert = require('node:assert/strict');
const { it } = require('node:test');
const { setProps, utils } = require('mnemonica');
const { KINDS, assertRefuses, createTypes } = require('../support/lineage.js');

const { lineage } = utils;
const { Form, Note } = createTypes();
const idOf = (instance) => lineage([instance]).heads[0];
const mark = (kind) => ({ $mnemonica: 'unsupported', kind });

function exported(value) {
  const { heads, nodes } = lineage([new Form({ value })]);
  return nodes[heads[0]].own.value;
}

for (const [kind, config] of Object.entries(KINDS)) {
  it(`gives each ${kind} instance once, depth first`, () => {
    const desk = createTypes({ ...config, name: 'desk' });
    const form = new desk.Form({ mail: 'A@x' });
    const note = new desk.Note();
    const safe = form.Safe({ mail: 'a@x', notes: [note] });
    const other = form.Safe();
    note.about = safe;
    const graph = lineage([safe, other, safe]);
    const node = (path, own, parent) => ({ type: { collection: 'desk', path }, own, parent });
    assert.deepEqual(graph, {
      version: '1',
      heads: [safe, other].map(idOf),
      nodes: {
        [idOf(safe)]: node('Form.Safe', { mail: 'a@x', notes: [{ $ref: idOf(note) }] }, idOf(form)),
        [idOf(note)]: node('Note', { about: { $ref: idOf(safe) } }, null),
        [idOf(form)]: node('Form', { mail: 'A@x' }, null),
        [idOf(other)]: node('Form.Safe', {}, idOf(form)),
      },
    });
    assert.deepEqual(Object.keys(graph.nodes), [safe, note, form, other].map(idOf));
  });
}

it('adds arguments and props only if asked', () => {
  const note = new Note();
  const form = new Form(undefined, note);
  setProps(form, { __timestamp__: 5, trace: 'abc', secret: 1 });
  const options = { args: true, props: ['__timestamp__', 'trace', 'absent', 'toString'] };
  const { nodes } = lineage([form], options);
  assert.deepEqual(nodes[idOf(form)].args, [null, { $ref: idOf(note) }]);
  assert.deepEqual(nodes[idOf(form)].props, { __timestamp__: 5, trace: 'abc' });
  assert.deepEqual(nodes[idOf(note)].args, []);
  assertRefuses(() => lineage([form], { props: 'trace' }), 'props should be an array');
  assertRefuses(() => lineage([form], { arg: true }), "there is no option 'arg'");
  assert.deepEqual(lineage([]), { version: '1', heads: [], nodes: {} });
});

it('marks what JSON lacks, and never throws', () => {
  const kinds = ['nan', '+inf', '-inf', 'func'];
  assert.deepEqual(exported([NaN, Infinity, -Infinity, () => {}]), kinds.map(mark));
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  const impostors = [{ $ref: 'x' }, mark('nan')];
  for (const value of [1n, Symbol(), new Map(), proxy, { toJSON: assert.fail }, ...impostors])
    assert.deepEqual(exported(value), mark('invalid'));
  const deep = Array.from({ length: 100_000 }).reduce((inner) => [inner], []);
  assert.match(JSON.stringify(exported(deep)), /^\[{256}\{.*"invalid"/);
});

it('writes other values as JSON does', () => {
  const twice = { a: undefined };
  const data = JSON.parse('{"__proto__":1,"constructor":2}');
  const point = new (class Point {
    x = -0;
  })();
  assert.deepEqual(exported([twice, twice, new Date(0), point, new RangeError('far'), data]), [
    { a: null },
    { a: null },
    '1970-01-01T00:00:00.000Z',
    { x: 0 },
    { name: 'RangeError', message: 'far' },
    data,
  ]);
});

it('marks a cycle, and writes a web of them once', () => {
  const ring = { id: 1 };
  ring.self = ring;
  assert.deepEqual(exported(ring), { id: 1, self: mark('cycle') });
  const web = Array.from({ length: 40 }, () => ({}));
  for (const knot of web) knot.others = [...web];
  assert.equal(JSON.stringify(exported(web[0])).match(/others/g).length, 40);
});

it('follows a long run of instances that hold one another', () => {
  const last = Array.from({ length: 20_000 }).reduce((next) => new Note({ next }), null);
  assert.equal(Object.keys(lineage([last]).nodes).length, 20_000);
});
