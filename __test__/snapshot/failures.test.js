'use strict';

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { createTypesCollection, errors, getProps, setProps, utils } = require('mnemonica');
const { KINDS, TRANSPORTS, assertRefuses, carry, failureOf } = require('../support/lineage.js');

const { lineage, parent, replay, restore, retry, snapshot } = utils;

/** `Row.Valid.Stored`, where `Valid` runs `check` after it has set a field. */
function createPipeline(config) {
  const types = createTypesCollection(config);
  const pipeline = {
    types,
    runs: [],
    check(row, limit) {
      if (row.amount > limit) throw Object.assign(new RangeError('too much'), { code: 'LIMIT' });
    },
  };
  pipeline.Row = types.define('Row', function (fields) {
    pipeline.runs.push('Row');
    Object.assign(this, fields);
  });
  pipeline.Valid = pipeline.Row.define('Valid', function (limit, pin) {
    pipeline.runs.push('Valid');
    this.limit = limit;
    if (pin) this.pin = pin;
    pipeline.check(this, limit);
  });
  pipeline.Valid.define('Stored');
  return pipeline;
}

function assertFailed(step, message = 'too much') {
  assert.ok(step instanceof Error);
  assert.equal(step.message, message);
  assert.equal(step.limit, undefined);
  assert.equal(failureOf(() => step.Stored()).message, message);
}

for (const [kind, config] of Object.entries(KINDS)) {
  const setUp = (more) => {
    const pipeline = createPipeline({ ...config, ...more });
    const row = new pipeline.Row({ amount: 500 });
    return {
      ...pipeline,
      pipeline,
      row,
      fail: (...args) => failureOf(() => row.Valid(100, ...args)),
    };
  };

  describe(`a ${kind} failure`, () => {
    it('comes back as an errored instance, with no handler or hook run', () => {
      const { types, Valid, runs, fail } = setUp();
      const error = fail();
      for (const hook of ['preCreation', 'creationError'])
        types.registerHook(hook, () => runs.push(hook));
      runs.length = 0;
      const again = carry(error, types, { args: true });
      assert.deepEqual(runs, []);
      assert.ok(again instanceof RangeError && again instanceof Valid);
      assert.deepEqual([again.code, again.amount, again.args], ['LIMIT', 500, [100]]);
      assert.equal(again.stack, error.stack);
      assert.equal(again.originalError.stack, error.originalError.stack);
      assert.deepEqual(lineage(again), lineage(error));
      assert.equal(lineage(again)[1].error, again.originalError);
      assert.deepEqual(snapshot(again, { args: true }), snapshot(error, { args: true }));
      assertFailed(again);
    });

    it('keeps what its catcher added', () => {
      const { types, fail } = setUp();
      const error = Object.assign(fail(), { attempt: 2, message: 'line 7: too much' });
      setProps(error, { trace: 'abc' });
      const again = carry(error, types);
      assert.deepEqual([again.attempt, again.message], [2, 'line 7: too much']);
      assert.deepEqual(Object.keys(again), Object.keys(error));
      assert.equal(getProps(again).trace, 'abc');
      assert.equal(again.originalError.message, 'too much');
    });

    it('travels whatever was thrown', () => {
      const { types, pipeline, fail } = setUp();
      for (const thrown of [undefined, null, 'no', { reason: 5n }]) {
        pipeline.check = () => {
          throw thrown;
        };
        const error = fail();
        const again = carry(error, types);
        assert.deepEqual(again.originalError, thrown);
        assertFailed(again, error.message);
      }
    });

    it('travels with a note for what cannot', () => {
      const { types, pipeline, fail } = setUp();
      const carried = (thrown) => {
        pipeline.check = () => {
          throw thrown;
        };
        return carry(fail(), types).originalError;
      };
      const { proxy, revoke } = Proxy.revocable({}, {});
      revoke();
      assert.equal(carried(proxy), '[not saved: it could not be read]');
      let last = carried(
        Array.from({ length: 300 }).reduce((cause) => new Error('', { cause }), 0),
      );
      while (last.cause) last = last.cause;
      assert.equal(last, '[not saved: it is nested more than 256 levels deep]');
    });

    it('travels when an instance was thrown', () => {
      const { types, Row, pipeline, fail } = setUp();
      const Declined = types.define(
        'Declined',
        class extends Error {
          code = 402;
        },
      );
      const inner = fail();
      const throwers = [
        () => new Declined('no'),
        () => new Row({ code: 402 }),
        () => utils.exception(inner, inner),
      ];
      const codes = throwers.map((make) => {
        pipeline.check = () => {
          throw make();
        };
        return carry(fail(), types).originalError.code;
      });
      assert.deepEqual(codes, [402, 402, 'LIMIT']);
    });

    it('is covered by omit', () => {
      const { types, Row, pipeline, fail } = setUp();
      const options = { args: true, omit: ['pin'] };
      assertRefuses(
        () => snapshot(fail('secret'), options),
        "args[1] would give away the omitted 'pin'",
      );
      const row = new Row({ pin: 'secret' });
      for (const thrown of [Object.assign(new Error(), { pin: 'secret' }), { pin: 'secret' }]) {
        pipeline.check = () => {
          throw thrown;
        };
        const error = failureOf(() => row.Valid({ pin: 'secret' }));
        assert.doesNotMatch(JSON.stringify(snapshot(error, options)), /secret/);
        assert.deepEqual(carry(error, types, options).args, [{}]);
      }
      const error = failureOf(() => row.Valid('secret'));
      assertRefuses(() => snapshot(error, options), 'args[0] would give away');
    });

    it('of a root, or of a class with private members, is restored', () => {
      const { types } = setUp();
      const Vault = types.define(
        'Vault',
        class {
          #code = 1;
          constructor() {
            throw new TypeError(`locked ${this.#code}`);
          }
        },
      );
      const again = carry(
        failureOf(() => Vault.call({ host: 'a' })),
        types,
      );
      assert.deepEqual([again.message, utils.extract(again).host], ['locked 1', 'a']);
    });
  });

  describe(`a ${kind} step that failed does not come back as one that passed`, () => {
    for (const load of [restore, replay]) {
      const reload = (target, { types, pipeline }) => {
        const saved = TRANSPORTS.JSON(snapshot(target, { args: true }));
        pipeline.check = () => {};
        return load(saved, types);
      };

      it(`by ${load.name} of the error, its .instance or a wrapper of that`, () => {
        const context = setUp();
        const error = context.fail();
        const all = reload(
          [error, error.instance, Object.create(error.instance), new Proxy(error.instance, {})],
          context,
        );
        assert.equal(new Set(all).size, 1);
        assertFailed(all[0]);
        assertFailed(reload(all[0].instance, context));
      });

      it(`by ${load.name} of a field or an argument that holds it`, () => {
        const context = setUp();
        const holder = new context.Row({ failed: new Set([context.fail().instance]) });
        assertFailed([...reload(holder, context).failed][0]);
      });

      it(`by ${load.name} of what its handler half built`, () => {
        const context = setUp();
        context.pipeline.check = (row) => {
          throw Object.assign(new Error('too much'), {
            row,
            neighbour: new context.Row({ id: 2 }),
          });
        };
        const again = reload(context.fail().originalError.row, context);
        assertFailed(again);
        assert.equal(again.originalError.row, again);
        assert.equal(again.row, again);
        assert.deepEqual([again.neighbour.id, again.amount], [2, 500]);
      });

      it(`by ${load.name} of an instance that a hook then rejected`, () => {
        const context = setUp();
        let rejected;
        context.Valid.registerHook('postCreation', (data) => {
          rejected = data.inheritedInstance;
          data.throwModificationError(new Error('too much'));
        });
        failureOf(() => context.row.Valid(1000));
        assertFailed(reload(rejected, context));
      });
    }

    it('under a child that was built on its .instance', () => {
      const { types, pipeline, fail } = setUp();
      const saved = snapshot(fail().instance.Stored(), { args: true });
      pipeline.check = () => {};
      assertFailed(parent(restore(saved, types)));
      assert.throws(() => replay(saved, types), /too much/);
    });

    it('under a child that its handler built on a wrapper of this', () => {
      const { types, pipeline, fail } = setUp();
      let child;
      pipeline.check = (row) => {
        child = Object.create(row).Stored();
        throw new Error('too much');
      };
      fail();
      assertFailed(parent(carry(child, types)));
    });

    it('when blockErrors is off', () => {
      const { types, pipeline, fail } = setUp({ blockErrors: false });
      pipeline.check = (row) => {
        throw Object.assign(new Error('too much'), { row });
      };
      assert.equal(carry(fail().row, types).originalError.message, 'too much');
    });

    it('when it threw its own exception()', () => {
      const { types, pipeline, fail } = setUp();
      pipeline.check = (row) => {
        throw utils.exception(row, new RangeError('too much'));
      };
      const error = fail();
      for (const again of carry([error, error.originalError.instance], types)) assertFailed(again);
      assert.ok(carry(error, types) instanceof RangeError);
    });
  });

  describe(`retry of a ${kind} failure`, () => {
    it('runs only the failed step, on its parent, with the same arguments or new ones', () => {
      const { row, runs, pipeline, fail } = setUp();
      const error = fail();
      assertFailed(failureOf(() => retry(error)));
      const valid = retry(error, 1000);
      assert.equal(parent(valid), row);
      assert.equal(valid.Stored().limit, 1000);
      pipeline.check = () => {};
      assert.equal(retry(error).limit, 100);
      assert.deepEqual(runs, ['Row', 'Valid', 'Valid', 'Valid', 'Valid']);
      assertFailed(error);
    });

    it('gives a promise that can be chained if the step is async', async () => {
      const { types, Row, row } = setUp();
      let isUp = false;
      Row.define('Sent', async function () {
        if (!(await isUp)) throw new Error('down');
        return this;
      }).define('Filed');
      // A step without arguments needs none saved.
      const error = carry(
        await row
          .Sent()
          .Filed()
          .catch((thrown) => thrown),
        types,
      );
      await assert.rejects(retry(error), /down/);
      isUp = true;
      assert.equal(lineage(await retry(error).Filed()).at(-1).type, 'Row.Sent.Filed');
    });

    it('goes through a class that extends the type', () => {
      const { types } = setUp();
      const Page = types.define('Page', function (title) {
        this.title = title.trim();
      });
      class Draft extends Page {
        isDraft = true;
      }
      const error = failureOf(() => new Draft());
      assert.deepEqual({ ...retry(error, ' a ') }, { title: 'a', isDraft: true });
      assertRefuses(() => snapshot(error), 'it was made by the class Draft, which is not a type');
    });

    it('needs the arguments, and a failure', () => {
      const { types, row, fail } = setUp();
      const error = carry(fail(), types);
      assertRefuses(() => retry(error), '[ Row.Valid ] cannot be retried: its arguments were not');
      assert.equal(retry(error, 1000).amount, 500);
      for (const other of [undefined, new Error(), row, utils.exception(row, new Error())])
        assert.throws(() => retry(other), errors.WRONG_INSTANCE_INVOCATION);
    });
  });
}
