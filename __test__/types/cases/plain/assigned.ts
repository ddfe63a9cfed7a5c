// Types that are defined by assignment, and `define` as a value.

import { createTypesCollection, define, lazy, lookup } from 'mnemonica';
import type { LazyAbsorber, TypeAbsorber, TypeClass, TypeLookup } from 'mnemonica';
import { exact } from './exact.js';

const Kettle = define('Kettle', function (this: { litres: number }) {});

Kettle.Filled = function (this: any, water: any) {
  this.level = water.level;
  this.name = 'full';
};
Kettle.Filled.prototype = { unit: 'ml' };
Kettle.Boiled = async function (this: { degrees: number }) {
  this.degrees = 100;
  return this;
};
Kettle.Poured = function (this: { cups: number; title: string }) {
  this.title = this.cups.toFixed();
};
lookup('Kettle')!.Emptied = function (this: { level: number }) {
  this.level = 0;
};
createTypesCollection().Pot = function () {
  this.level = 0;
};
Kettle.Cooled = function () {
  // @ts-expect-error without a declared `this`, the compiler takes it for the type
  this.degrees = 20;
};
exact<any>()(Kettle.Filled);
// @ts-expect-error there is no such method
Kettle.defin('Cooled');

const absorber: TypeAbsorber = define;
const lazyAbsorber: LazyAbsorber = lazy;
const finder: TypeLookup = lookup;
const registrar: { define: TypeAbsorber } = { define };
const Cup: TypeClass = absorber('Cup', function () {});
// @ts-expect-error it defines nothing
const wrong: TypeAbsorber = Kettle.registerHook;
