'use strict';

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { setImmediate: turn } = require('node:timers/promises');
const { z } = require('zod');
const { FlatStep, createTypesCollection, errors, utils } = require('mnemonica');
const { assertRefused } = require('../support/core.js');
const { formWith } = require('../support/flat.js');

const FIELDS = { mail: 'ada', pin: 1234 };

describe('a class that extends FlatStep', () => {
  it('gets prototypes of its own from the time that it freezes them', () => {
    const { make } = formWith(
      class extends FlatStep {
        constructor() {
          super();
          Object.freeze(Object.getPrototypeOf(this));
        }
      },
    );
    const rows = [1, 2, 3].map(() => make(FIELDS));
    assert.equal(new Set(rows.map(Object.getPrototypeOf)).size, 3);
    assert.deepEqual({ ...rows[2] }, FIELDS);
  });

  it('can delete, list, validate and freeze its parent’s fields at once', () => {
    const schema = z.object({ mail: z.string().default('nobody') });
    const { make } = formWith(
      class extends FlatStep {
        keys = Object.keys(this);
        constructor() {
          super();
          delete this.pin;
          Object.freeze(Object.assign(this, schema.parse({ ...this })));
        }
      },
    );
    assert.deepEqual({ ...make(FIELDS) }, { mail: 'ada', keys: ['mail', 'pin'] });
    assert.deepStrictEqual(make(FIELDS), make(FIELDS));
    assert.deepEqual(utils.lineage(make(FIELDS))[1].removed, ['pin']);
  });

  it('has its methods, its private members and those of a class in between', () => {
    class Audited extends FlatStep {
      #by = this.mail;
      get by() {
        return this.#by;
      }
    }
    class Step extends Audited {
      greet() {
        return `hello ${this.by}`;
      }
    }
    const row = formWith(Step).make(FIELDS);
    assert.equal(row.greet(), 'hello ada');
    assert.ok([Step, Audited, FlatStep].every((Class) => row instanceof Class));
  });

  it('gets its own instance, whatever is made before `super()`', () => {
    class Helper extends FlatStep {}
    const { make } = formWith(
      class extends FlatStep {
        constructor(isOuter) {
          const others = [new Helper(), isOuter && make({ id: 'inner' })];
          super();
          this.ids = [this.id, ...others.map((other) => other?.id)];
        }
      },
    );
    assert.deepEqual(make({ id: 'outer' }, true).ids, ['outer', undefined, 'inner']);
  });

  it('is refused if it awaits before `super()`, and takes no other row’s instance', async () => {
    const { make } = formWith(
      class extends FlatStep {
        constructor(isLate) {
          if (isLate) return turn().then(() => super());
          super();
        }
      },
    );
    assertRefused(
      () => make({ id: 1 }, true),
      errors.WRONG_MODIFICATION_PATTERN,
      /before any await/,
    );
    await turn();
    assert.deepEqual({ ...make({ id: 2 }) }, { id: 2 });
  });

  it('works from a factory, under hooks, with `decorate` and in a chained collection', () => {
    const create = () =>
      class Step extends FlatStep {
        greeting = `hello ${this.mail}`;
      };
    const types = createTypesCollection({ flat: true });
    types.registerHook('postCreation', () => {});
    const [Made, Decorated] = ['Made', 'Decorated'].map((name) => types.define(name));
    Made.lazy(create);
    Decorated.decorate()(create());
    const rows = [Made, Decorated].map((Root) => Root.call(FIELDS).Step());
    for (const config of [{ isolatePrototypes: true }, { flat: false }])
      rows.push(formWith(create(), config).make(FIELDS));
    for (const row of rows) assert.equal(row.greeting, 'hello ada');
  });
});

it('any other flat class that deletes a field is warned about once, as it is defined', async (t) => {
  const warnings = [];
  t.mock.method(process, 'emitWarning', (text, { code }) => warnings.push(`${code} ${text}`));
  const deleting = (Base) =>
    class extends Base {
      constructor() {
        super();
        delete this.pin;
      }
    };
  formWith(deleting(FlatStep));
  formWith(deleting(Object), { flat: false });
  formWith(
    class {
      note = 'delete this.pin';
    },
  );
  assert.deepEqual(warnings, []);

  const { make } = formWith(deleting(Object));
  assert.equal(warnings.length, 1);
  make(FIELDS);
  assert.match(warnings.join('\n'), /^MNEMONICA_FLAT_DELETE \[ Form\.Step \].*extends FlatStep\.$/);
});
