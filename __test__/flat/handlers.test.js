'use strict';

const assert = require('node:assert/strict');
const { describe, it, mock } = require('node:test');
const { fn: jestFn } = require('jest-mock');
const { createTypesCollection, getProps, utils } = require('mnemonica');
const { formWith } = require('../support/flat.js');

const FIELDS = { mail: 'ada', pin: 1234 };

describe('a function has its parent’s fields from its first line', () => {
  const BODIES = [
    "this.split = 'eval';",
    '/* eval(new.target) */ // new.target\n',
    'this.text = `new.target ${"eval(a)"}`;',
    'this.pattern = String(/eval(.)|new.target/);',
    'this.other = { eval: (a) => a }.eval(1);',
    'function Inner() { return new.target; }',
    "this.text = '{ [native code] }';",
    "this.sum = eval('1 + 1');",
  ];
  for (const body of BODIES) {
    it(`whatever else it says: ${body.trim()}`, () => {
      const handler = new Function(
        `const seen = { ...this }; delete this.pin; ${body} this.seen = seen;`,
      );
      const row = formWith(handler).make(FIELDS);
      assert.deepEqual([row.seen, row.mail, 'pin' in row], [FIELDS, 'ada', false]);
    });
  }

  const WRAPPERS = {
    'a Proxy': (handler) => new Proxy(handler, {}),
    "Node's mock.fn": (handler) => mock.fn(handler),
    "Jest's fn": (handler) => jestFn(handler),
  };
  for (const [name, wrap] of Object.entries(WRAPPERS)) {
    it(`behind ${name}`, () => {
      const handler = wrap(function () {
        delete this.pin;
        this.seen = Object.keys(this);
      });
      assert.deepEqual({ ...formWith(handler).make(FIELDS) }, { mail: 'ada', seen: ['mail'] });
    });
  }
});

it('a field that a step hides is gone from the next step, and from the history', () => {
  const { Step, make } = formWith(function () {
    return Object.create(this, { pin: { enumerable: false } });
  });
  Step.define('Next');
  const row = make(FIELDS);
  assert.deepEqual(utils.extract(row), { mail: 'ada' });
  assert.deepEqual({ ...row.Next() }, { mail: 'ada' });
  assert.equal(row.Next().pin, undefined);
  assert.deepEqual(
    utils.lineage(row.Next()).map(({ fields, removed }) => [fields, removed]),
    [
      [FIELDS, []],
      [{}, ['pin']],
      [{}, []],
    ],
  );
});

it('an error in front of a row hides none of its fields from the next step', () => {
  const { Form } = formWith(undefined, { blockErrors: false });
  const fields = { message: 'hello', stack: 3 };
  assert.deepEqual({ ...utils.exception(new Form(fields), new Error('late')).Step() }, fields);
});

describe('a member that is defined after the type’s first use reaches new instances', () => {
  const LATE = { get: () => 'late', configurable: true };
  class Base {}
  /** Each gives a handler, and the way to a prototype that its members come from. */
  const WAYS = {
    'through the type': () => [[function () {}][0], (Step) => Step.prototype],
    'of a function': (handler = function Step() {}) => [handler, () => handler.prototype],
    'of a class': (handler = class {}) => [handler, () => handler.prototype],
    'of a base class': () => [class extends Base {}, () => Base.prototype],
  };
  for (const [name, prepare] of Object.entries(WAYS)) {
    it(name, () => {
      const [handler, prototypeOf] = prepare();
      const { Form, Step } = formWith(handler);
      Step.define('Next');
      const form = new Form(FIELDS);
      const run = () => form.Step().Next();
      for (let i = 0; i < 300; i++) run();
      const prototype = prototypeOf(Step);
      for (const key of ['late', Symbol('late')]) {
        assert.equal(run()[key], undefined);
        Object.defineProperty(prototype, key, LATE);
        assert.deepEqual([form.Step()[key], run()[key]], ['late', 'late']);
      }
    });
  }
});

it('only a real call of a compiler’s helper makes a method run on the existing object', () => {
  const root = new (class {
    n = 0;
    bump() {
      this.n++;
      this._privateSettings = '__classPrivateFieldGet(this)';
    }
  })();
  for (const flat of [false, true]) {
    const step = createTypesCollection({ flat }).define('Step').call(root);
    step.bump();
    assert.deepEqual([step.n, { ...root }], [1, { n: 0 }]);
  }
});

describe('a type that has made plain steps', () => {
  function used(config) {
    const made = formWith(function (action) {
      action?.(this);
    }, config);
    for (let i = 0; i < 3; i++) made.make(FIELDS);
    return made;
  }

  it('heeds an option that is set afterwards', () => {
    const { Step, make } = used();
    Step.config.submitStack = true;
    for (let i = 0; i < 2; i++)
      assert.match(getProps(make(FIELDS)).__stack__, /creation of \[ Step/);
    Object.assign(Step.config, { submitStack: false, isolatePrototypes: true });
    assert.notEqual(Object.getPrototypeOf(make(FIELDS)), Object.getPrototypeOf(make(FIELDS)));
  });

  it('tells a hook that its own handler has registered', () => {
    const { Step, make } = used();
    const heard = [];
    const hook = ({ inheritedInstance }) => heard.push(inheritedInstance);
    const rows = [make(FIELDS, () => Step.registerHook('postCreation', hook)), make(FIELDS)];
    assert.deepEqual(heard, rows);
  });

  it('refuses a parent that is an error', () => {
    const { Form } = used();
    const errored = utils.exception(new Form(FIELDS), new Error('late'));
    assert.throws(() => errored.Step(), { message: 'late' });
  });
});
