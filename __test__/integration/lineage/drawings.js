'use strict';

// Has Graphviz and Mermaid draw what `graph` writes, and reads the pictures.

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { createRequire } = require('node:module');
const path = require('node:path');
const { describe, it } = require('node:test');
const { pathToFileURL } = require('node:url');
const fc = require('fast-check');
const { createTypesCollection, utils } = require('mnemonica');
const { createTypes, takeFields } = require('../../support/lineage.js');

const requireTool = createRequire(path.join(__dirname, 'packages', 'package.json'));
const { JSDOM } = requireTool('jsdom');

const { window } = new JSDOM();
// jsdom lays nothing out, and where the boxes end up does not matter here.
window.SVGElement.prototype.getBBox = () => ({ x: 0, y: 0, width: 50, height: 20 });
Object.assign(globalThis, {
  window,
  document: window.document,
  CSSStyleSheet: window.CSSStyleSheet,
});

const all = (element, selector) => [...element.querySelectorAll(selector)];

/** Each gives the lines of text in every box, and the arrows as `from>to`. */
const ENGINES = {
  async dot(text) {
    const { stdout, stderr, status } = spawnSync('dot', ['-Tsvg'], {
      input: text,
      encoding: 'utf8',
    });
    assert.deepEqual([status, stderr], [0, '']);
    const { document: svg } = new JSDOM(stdout, { contentType: 'image/svg+xml' }).window;
    const byId = all(svg, '.node').map((node) => [
      node.querySelector('title').textContent.slice(1),
      // It keeps a run of spaces by making some of them non-breaking.
      all(node, 'text').map((line) => line.textContent.replaceAll('\u00a0', ' ')),
    ]);
    return {
      boxes: Object.values(Object.fromEntries(byId)),
      arrows: all(svg, '.edge title').map((title) => title.textContent.replace(/[n-]/g, '')),
    };
  },
  async mermaid(text) {
    const entry = requireTool.resolve('mermaid/dist/mermaid.core.mjs');
    const { default: mermaid } = await import(pathToFileURL(entry));
    const svg = JSDOM.fragment((await mermaid.render('picture', text)).svg);
    const boxes = all(svg, '.node .nodeLabel').map((label) => {
      const markup = all(label, '*').filter(
        (element) => !element.matches('p, br, wbr, b:first-child, br + s:last-child'),
      );
      assert.deepEqual(
        markup.map((element) => element.outerHTML),
        [],
      );
      for (const lineBreak of all(label, 'br')) lineBreak.replaceWith('\n');
      return label.textContent.split('\n');
    });
    const ends = (edge) => edge.id.match(/(?<=_n)\d+/g).join('>');
    return { boxes, arrows: all(svg, '.flowchart-link').map(ends) };
  },
};

const AWKWARD = [
  ['"', '")', '"]; n9 -> n0', 'a --> b', '\\', '\\N', '\\n', '{a|b}', '%% c', '// c', 'end'],
  ['<b>x</b>', '<br>', '</td>', '<script>alert(1)</script>', '<img src=x>', ']]>', '<!--'],
  ['&amp;', '&#65;', '#65;', '#quot;', 'ﬂ°amp¶ß', '$$x^2$$', 'fa:fa-car', 'style a:#f;'],
  ['`a`', '**a**', '_a_', '__a__', 'a_b_c', '~~a~~', '# a', '- a', '1. a', '[a](b)', '---'],
  ['www.example.com', 'https://example.com', 'a@example.com', 'direction TB', 'a  b'],
  ['%%{init: {}}%%', "it's", 'Тип', '漢字', '😀', 'é\u0301'],
].flat();
const UNSHOWABLE = {
  'a\nb': 'a\\u000ab',
  'a\0': 'a\\u0000',
  '\ud800': '\\ud800',
  '\uffff': '\\uffff',
  '\u202ea': '\\u202ea',
  '': "''",
};

for (const [format, draw] of Object.entries(ENGINES)) {
  const drawn = (target) => draw(utils.graph(target, { format }));

  describe(format, () => {
    it('shows instances with their shared ancestors', async () => {
      const form = new (createTypes().Form)({ mail: 1, pin: 2 });
      assert.deepEqual(await drawn([form.Safe({ hash: 3 }), form.Safe().Stored()]), {
        boxes: [
          ['Form', 'mail', 'pin'],
          ['Form.Safe', 'hash'],
          ['Form.Safe'],
          ['Form.Safe.Stored'],
        ],
        arrows: ['0>1', '0>2', '2>3'],
      });
    });

    it('shows what a flat step removed', async () => {
      const safe = new (createTypes({ flat: true }).Form)({ '<b>': 1 }).Safe({
        '<b>': undefined,
        id: 2,
      });
      assert.deepEqual((await drawn(safe)).boxes[1], ['Form.Safe', 'id', '<b>']);
    });

    it('shows an empty graph', async () => {
      assert.deepEqual(await drawn([]), { boxes: [], arrows: [] });
    });

    it('shows any field name as text', async () => {
      const names = [
        ...AWKWARD,
        'long'.repeat(1000) + 'ы'.repeat(7000),
        ...Object.keys(UNSHOWABLE),
      ];
      const { Form } = createTypes();
      const { boxes, arrows } = await drawn(names.map((name) => new Form({ [name]: 1 })));
      assert.deepEqual(
        boxes,
        names.map((name) => ['Form', UNSHOWABLE[name] ?? name]),
      );
      assert.deepEqual(arrows, []);
    });

    it('shows any mixture of such names as text', async () => {
      const unit = fc.constantFrom(...AWKWARD, ...AWKWARD.join('').replaceAll(' ', ''));
      const mixture = fc.string({ unit, minLength: 2, maxLength: 5 }).map((name) => `${name}x`);
      const names = [...new Set(fc.sample(mixture, { seed: 2026, numRuns: 500 }))];
      const form = new (createTypes().Form)(Object.fromEntries(names.map((name) => [name, 1])));
      assert.deepEqual((await drawn(form)).boxes, [['Form', ...names]]);
    });

    it('shows any type name as text', async () => {
      const names = AWKWARD.filter((name) => !/[./:]/.test(name)).map((name) => `T${name}`);
      const types = createTypesCollection();
      for (const name of names) types.define(name, takeFields());
      assert.deepEqual((await drawn(types)).boxes.flat(), names);
    });

    it('refuses broken text, so these tests can fail', () =>
      assert.rejects(draw(`${utils.graph([], { format })} n0["`)));
  });
}
