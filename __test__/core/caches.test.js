'use strict';

// Rust's answers are cached. No result may depend on what was asked before.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const fc = require('fast-check');
const { errors, utils } = require('mnemonica');
const { Answers } = require('../../lib/support/answers.js');
const { ListAnswers } = require('../../lib/support/list-answers.js');
const { assertRefused, shop } = require('../support/core.js');

test('each list finds its own answer, and no other', () => {
  const primitive = fc.constantFrom('a', 'b', 'length', 0, 1, NaN, undefined);
  const list = (element) => fc.array(element, { maxLength: 3 });
  const check = (questions) => {
    const [answers, expected] = [new ListAnswers(Infinity), new Map()];
    for (const [index, question] of [...questions, ...questions].entries()) {
      const text = fc.stringify(question);
      assert.equal(answers.get(question), expected.get(text));
      if (!expected.has(text)) expected.set(text, answers.remember(question, index));
    }
  };
  const questions = fc.array(list(fc.oneof(primitive, list(primitive))), { minLength: 40 });
  fc.assert(fc.property(questions, check), { seed: 1, numRuns: 100 });
});

for (const [name, answers, questionOf] of [
  ['texts', new Answers(), String],
  ['lists', new ListAnswers(4096), (number) => [number]],
]) {
  test(`a full cache of ${name} keeps its answers, and later makes room for others`, () => {
    const hitsIn = (first, count) => {
      let hits = 0;
      for (let number = first; number < first + count; number++) {
        if (answers.get(questionOf(number))) hits++;
        else answers.remember(questionOf(number), true);
      }
      return hits;
    };
    assert.deepEqual([hitsIn(0, 5000), hitsIn(0, 5000)], [0, 4096]);
    for (let round = 0; round < 40; round++) hitsIn(5000, 1000);
    assert.equal(hitsIn(5000, 1000), 1000);
  });
}

test('extract and pick are right for many shapes in turn', () => {
  const { Order } = shop();
  const bodies = Array.from({ length: 64 }, (_, bits) =>
    Object.fromEntries([...'abcdef'].filter((__, i) => bits & (1 << i)).map((key) => [key, bits])),
  );
  for (const body of [...bodies, ...bodies]) {
    const paid = new Order(body).Paid({ a: 'paid' });
    assert.deepEqual(utils.extract(paid), { ...body, a: 'paid' });
    assert.deepEqual(utils.pick(paid.parent(), Object.keys(body)), body);
  }
});

test('extract takes of a plain object what it takes of any other', () => {
  const own = {
    ...Object.getOwnPropertyDescriptors(JSON.parse('{"__proto__": 1, "constructor": 2}')),
    total: { get: () => 3, enumerable: true },
    hidden: { value: 4 },
    [Symbol('mark')]: { value: 5, enumerable: true },
  };
  for (const prototype of [Object.prototype, null, class {}.prototype, { total: 0 }]) {
    const fields = utils.extract(Object.create(prototype, own));
    assert.deepEqual(fields, JSON.parse('{"__proto__": 1, "constructor": 2, "total": 3}'));
  }
});

test('parse sees a step that was changed after others of its type were parsed', () => {
  const { Order } = shop({ isolatePrototypes: true });
  const changed = (change) => {
    const paid = new Order().Paid({ sum: 1 });
    assert.deepEqual(utils.parse(paid), utils.parse(paid));
    change(paid, Object.getPrototypeOf(paid));
    return () => utils.parse(paid);
  };
  const renamed = changed((paid) =>
    Object.defineProperty(paid.constructor, 'name', { value: 'B' }),
  );
  assert.equal(renamed().name, 'B');
  for (const change of [
    (paid) => Object.setPrototypeOf(paid, {}),
    (_, layer) => Object.setPrototypeOf(layer, {}),
    (_, layer) => (layer.constructor = Object),
    (_, layer) => (Object.getPrototypeOf(layer).constructor = Object),
  ])
    assertRefused(changed(change), errors.BASE_MNEMONICA_ERROR, /'Paid' vs 'Object'/);
});
