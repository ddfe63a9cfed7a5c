'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const ts = require('typescript');
const { root } = require('../support/consumer.js');

const files = ['index.d.ts', 'entries/module.d.mts'].map((file) => path.join(root, file));
const program = ts.createProgram(files, {
  strict: true,
  module: ts.ModuleKind.Node16,
  lib: ['lib.es2022.d.ts'],
  types: [],
});
const checker = program.getTypeChecker();

const typeOfModule = (file) =>
  checker.getTypeOfSymbol(checker.getSymbolAtLocation(program.getSourceFile(file)));
const memberOf = (type, name) => checker.getTypeOfSymbol(type.getProperty(name));
const declaredNames = (type) =>
  type
    .getProperties()
    .map(({ name }) => name)
    .sort();

const [commonjs, esm] = files.map(typeOfModule);

test('`mnemonica` exports the values that it declares, and no others', async () => {
  assert.deepEqual(Object.keys(require('mnemonica')).sort(), declaredNames(commonjs));
  const imported = await import('mnemonica');
  assert.deepEqual(
    declaredNames(commonjs).filter((name) => !(name in imported)),
    [],
  );
});

test('so does `mnemonica/module`', async () => {
  assert.deepEqual(Object.keys(await import('mnemonica/module')).sort(), declaredNames(esm));
});

for (const name of ['utils', 'errors', 'mnemonica']) {
  test(`\`${name}\` has the members that it declares, and no others`, () => {
    assert.deepEqual(
      Object.keys(require('mnemonica')[name]).sort(),
      declaredNames(memberOf(commonjs, name)),
    );
  });
}

test('every member that an interface promises is there', () => {
  const { createTypesCollection, defaultNamespace, define, getProps, utils } = require('mnemonica');
  const Type = define('Sample', function () {});
  const instance = new Type();
  const samples = {
    TypeClass: Type,
    TypeDef: getProps(instance).__type__,
    TypesCollection: createTypesCollection(),
    Namespace: defaultNamespace,
    MnemonicaInstance: instance,
    MnemonicaException: instance.exception(new Error('sample')),
    Props: getProps(instance),
    Parsed: utils.parse(instance),
  };
  const exported = checker.getExportsOfModule(commonjs.symbol);
  const missing = Object.entries(samples).flatMap(([name, sample]) =>
    checker
      .getDeclaredTypeOfSymbol(exported.find((symbol) => symbol.name === name))
      .getProperties()
      // The compiler spells a symbol key `__@name`.
      .filter(
        (member) => !(member.flags & ts.SymbolFlags.Optional) && !member.name.startsWith('__@'),
      )
      .filter((member) => sample[member.name] === undefined)
      .map((member) => `${name}.${member.name}`),
  );
  assert.deepEqual(missing, []);
});

test('every export has a description to show on hover', () => {
  const bare = checker
    .getExportsOfModule(commonjs.symbol)
    .filter((symbol) => symbol.getDocumentationComment(checker).length === 0);
  assert.deepEqual(
    bare.map(({ name }) => name),
    [],
  );
});
