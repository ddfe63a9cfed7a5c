'use strict';

// The types of collections other than the default one, and of flat ones.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const { compile, runNode } = require('../support/consumer.js');
const { createProject, generate, read, tactica } = require('../support/tactica.js');

const EXACT = read(__dirname, '../types/cases/exact.ts');
const OPTIONS = { noUnusedLocals: true, exactOptionalPropertyTypes: true, skipLibCheck: true };
const HEAD = `import { exact } from './exact';\nimport type * as T from './.tactica/types';\n`;

async function assertTyped(t, source, files) {
  const folder = createProject(t, { 'exact.ts': EXACT, 'main.ts': HEAD + source, ...files });
  assert.deepEqual((await generate(folder)).diagnostics, []);
  assert.equal(await compile('typescript-7', folder, OPTIONS), '');
  return folder;
}

describe('a collection', { concurrency: 2 }, () => {
  it('has its subtypes typed, with no change to its source', async (t) => {
    await assertTyped(
      t,
      `import { createTypesCollection, define } from 'mnemonica';
      const zoo = createTypesCollection();
      const Pen = zoo.define('Pen', function (area: number) { this.area = area; });
      Pen.define('Fed', function (meal: string) { this.meal = meal; this.Pen = Pen; });
      const Namesake = define('Pen', function () { this.ink = true; });
      const fed = new new Pen(1).Fed('hay');
      exact<T.FedInstance>()(fed);
      exact<string>()(fed.extract().meal);
      exact<number[]>()([fed.area, new fed.Pen(2).area]);
      exact<boolean>()(new Namesake().ink);
      // @ts-expect-error the meal is a string
      new new Pen(1).Fed(1);
      // @ts-expect-error that is the other Pen's
      new new Namesake().Fed('hay');`,
    );
  });

  it('fills the registry that it is created with, in both modes', async (t) => {
    const home = (name, field) => `import { createTypesCollection } from 'mnemonica';
      export interface ${name}Types {}
      enum Size { Small }
      export const types = createTypesCollection<${name}Types>();
      export const Pen = types.define('Pen', function (this: { size?: Size }) {});
      Pen.define('Fed', function () { this.${field} = 1; });`;
    const folder = await assertTyped(
      t,
      `import * as farm from './farm';
      import * as zoo from './zoo';
      exact<T.ZooTypes_Pen_Fed>()(new new zoo.Pen().Fed());
      exact<number>()(new (zoo.types.lookup('Pen.Fed'))().fish);
      exact<number>()(new new farm.Pen().Fed().hay);
      // @ts-expect-error that is the farm's
      new new zoo.Pen().Fed().hay;`,
      { 'zoo.ts': home('Zoo', 'fish'), 'farm.ts': home('Farm', 'hay') },
    );
    await tactica(folder, '-m');
    fs.writeFileSync(
      path.join(folder, 'global.ts'),
      `/// <reference path="./.tactica/index.d.ts" />`,
    );
    assert.equal(await compile('typescript-7', folder, { skipLibCheck: false }), '');
  });

  it("is never given the type of another's namesake", async (t) => {
    await assertTyped(
      t,
      `import { createTypesCollection } from 'mnemonica';
      const zoo = createTypesCollection();
      const farm = createTypesCollection();
      const Cage = zoo.define('Pen', function (this: { bars: number }) {});
      const Sty = farm.define('Pen', function (this: { mud: boolean }) {});
      exact<number>()(new Cage().bars);
      exact<boolean>()(new Sty().mud);
      exact<boolean>()(({} as T.farm_Pen).mud);`,
    );
  });

  for (const creation of [
    `const c = createTypesCollection({ instanceMethods: false });`,
    `const c = createTypesCollection({ flat: true });`,
    `const c = createTypesCollection(); c[SymbolConfig].flat = true;`,
    `const c = defaultTypes; defaultTypes[SymbolConfig].instanceMethods = false;`,
  ]) {
    it(`has no instance methods after ${creation}`, async (t) => {
      await assertTyped(
        t,
        `import { createTypesCollection, defaultTypes, SymbolConfig, utils } from 'mnemonica';
        export const unused = [createTypesCollection, defaultTypes, SymbolConfig];
        ${creation}
        const Row = c.define('Row', function () { this.parent = 'a'; });
        Row.define('Priced', function () { this.price = 1; }, { currency: 'EUR' });
        const priced = new new Row().Priced();
        exact<'parent' | 'price' | 'currency' | 'Priced'>()('' as Extract<keyof T.PricedInstance, string>);
        exact<string>()(priced.parent);
        exact<number>()(utils.extract(priced).price);
        // @ts-expect-error there are no methods
        priced.fork();`,
      );
    });
  }
});

describe('a deleted field', { concurrency: 2 }, () => {
  const steps = (config) => `import { createTypesCollection, type Removed } from 'mnemonica';
    const Signup = createTypesCollection(${config}).define('Signup', function () {
      this.name = 'a'; this.password = 'b'; this.age = 1;
    });
    function scrub(this: any) { delete this.age; }
    const Safe = Signup.define('Safe', function () { this.draft = 1; delete (this as any).password; delete this.draft; });
    Safe.define('Later', function () { this.seen = true; });
    Safe.define('Reset', function () { this.password = 0; });
    Signup.define('Maybe', function (hide: boolean) { if (hide) delete (this as any).age; });
    Signup.define('Either', function (hide: boolean) { if (hide) delete (this as any).age; else delete (this as any).age; });
    Signup.define('Again', function () { delete this.age; this.age = 'old'; });
    Signup.define('Helped', function () { scrub.call(this); });
    Signup.define('Declared', function (this: { password?: Removed<string> }) { delete this.password; });
    Signup.define('Hasty', class { constructor() { delete (this as any).age; } });
    exact<number${config && ' | undefined'}>()(new new Signup().Hasty().age);
    Signup.define('Assigning', class { constructor() { (this as any).age = 0; delete (this as any).age; } });
    type Data<X> = { [K in keyof X as K extends Capitalize<string> | symbol | keyof import('mnemonica').MnemonicaInstance ? never : K]: X[K] };
    const signup = new Signup();
    const data = <X>(instance: X) => instance as unknown as Data<X>;
    declare const console: { log(text: string): void };
    function has<Fields>() {
      return (instance: any, ...keys: (keyof Fields & string)[]) => {
        const all = ['name', 'password', 'age', 'draft', 'seen'];
        if (all.some((key) => key in instance !== keys.includes(key as never))) console.log('not ' + keys);
      };
    }
    exact<T.Signup>()(signup);`;

  /** The types must say of each instance what holds of it at run time. */
  async function assertFields(t, config, cases, more = '') {
    const checks = Object.entries(cases).map(([construction, fields]) => {
      const keys = [...fields.matchAll(/(\w+):/g)].map(([, key]) => `'${key}'`);
      return `exact<{ ${fields} }>()(data(${construction}));
        has<{ ${fields} }>()(${construction}, ${keys});`;
    });
    const folder = await assertTyped(t, steps(config) + more + checks.join('\n'));
    fs.writeFileSync(path.join(folder, 'exact.js'), 'exports.exact = () => () => {};');
    assert.equal((await runNode(folder, ['--no-warnings', 'main.js'])).output, '');
  }

  it('is gone from that step on in a flat collection', (t) =>
    assertFields(t, '{ flat: true }', {
      'new signup.Safe()': 'name: string; age: number',
      'new new signup.Safe().Later()': 'name: string; age: number; seen: boolean',
      'new new signup.Safe().Reset()': 'name: string; age: number; password: number',
      'new signup.Maybe(true)': 'name: string; password: string; age?: number',
      'new signup.Either(false)': 'name: string; password: string',
      'new signup.Again()': 'name: string; password: string; age: string',
      'new signup.Helped()': 'name: string; password: string',
      'new signup.Declared()': 'name: string; age: number',
      'new signup.Assigning()': 'name: string; password: string',
    }));

  it('is gone from super() on in a class that extends FlatStep', (t) =>
    assertFields(
      t,
      '{ flat: true }',
      {
        'new signup.Leading()': 'name: string; age: number',
        'new signup.Renamed()': 'name: string; password: string',
        'new signup.Spaced(true)': 'name: string; password: string; age?: number',
        'new signup.Typed()': 'age: number; draft: number',
        'new signup.Derived()': 'name: string; seen: boolean',
        'new signup.Restored()': 'name: string; age: number; password: number',
        'new (signup as T.Signup).Decorated()': 'name: string; age: number',
        'new new signup.Leading().Next()': 'name: string; age: number; draft: number',
      },
      `import { decorate, FlatStep, FlatStep as Step } from 'mnemonica';
      import * as library from 'mnemonica';
      class Scrubbed extends FlatStep {
        declare password?: string;
        constructor() { super(); delete this.password; }
      }
      Signup.define('Leading', Scrubbed).define('Next', class extends FlatStep<T.Signup_Leading> { draft = 1; });
      Signup.define('Renamed', class extends Step { constructor() { super(); delete this.age; } });
      Signup.define('Spaced', class extends library.FlatStep {
        constructor(hide: boolean) { super(); if (hide) delete this.age; }
      });
      type Secret = 'name' | 'password';
      Signup.define('Typed', class extends FlatStep<T.Signup, Secret> {
        draft: number;
        constructor() {
          super();
          this.draft = this.age;
          for (const key of ['name', 'password'] as const) delete this[key];
        }
      });
      Signup.define('Derived', class extends Scrubbed {
        seen = true;
        constructor() { super(); delete this.age; }
      });
      class Blank extends FlatStep { constructor() { super(); delete this.password; } }
      Signup.define('Restored', class extends Blank { password = 0; });
      @decorate(Signup)
      export class Decorated extends FlatStep<T.Signup, 'password'> {
        constructor() { super(); delete this.password; }
      }
      // @ts-expect-error FlatStep takes no arguments
      () => new new signup.Leading().Next(1);`,
    ));

  it("is still the parent's in a chained one", (t) =>
    assertFields(t, '', {
      'new signup.Safe()': 'name: string; password: string; age: number',
      'new signup.Maybe(true)': 'name: string; password: string; age: number',
      'new signup.Declared()': 'name: string; password: string; age: number',
    }));
});
