// A collection with a registry of its own.

import { call, createTypesCollection, lookup, utils } from 'mnemonica';
import type {
  BareInstance,
  LookupResult,
  MnemonicaInstance,
  RegistryOf,
  TypeClass,
  TypeConstructor,
  TypeLookup,
  TypesCollection,
} from 'mnemonica';
import { exact } from './exact.js';

export interface Pen {
  size: number;
}
export interface Fed extends Pen {
  meal: string;
}
export interface ZooTypes {
  Pen: new (size: number) => Pen;
  'Pen.Fed': TypeConstructor<Fed, [meal: string]>;
}

export const zoo = createTypesCollection<ZooTypes>();
exact<TypesCollection<ZooTypes>>()(zoo);
exact<TypesCollection<ZooTypes>>()(createTypesCollection<ZooTypes>({ strictChain: false }));
zoo satisfies TypesCollection;
zoo.lookup satisfies TypeLookup<ZooTypes>;
exact<keyof ZooTypes>()('' as keyof RegistryOf<typeof zoo>);

export const Pen = zoo.define('Pen', function (size: number) {});
export const pen = new Pen(1);
exact<Fed>()(new pen.Fed('hay'));
exact<{ size: number }>()(pen.extract());
exact<Fed>()(new (zoo.lookup('Pen'))(1).Fed('hay'));
exact<Fed>()(new (zoo.lookup('Pen').lookup('Fed'))('hay'));
exact<Fed>()(new (Pen.lookup('Fed'))('hay'));
exact<LookupResult<ZooTypes, 'Pen.Fed'>>()(lookup(zoo, 'Pen.Fed'));
exact<string>()(call(pen, zoo.lookup('Pen.Fed'), 'hay').meal);
exact<TypeClass | undefined>()(zoo.lookup('Cage'));
exact<TypeClass | undefined>()(lookup('Pen'));
// @ts-expect-error the meal is a string
new pen.Fed(1);

const flat = createTypesCollection<ZooTypes>({ flat: true });
const flatPen = new (flat.define('Pen'))();
exact<'size' | 'Fed'>()('' as keyof typeof flatPen);
exact<{ size: number }>()(utils.extract(flatPen));
const bare = createTypesCollection<ZooTypes>({ instanceMethods: false });
exact<{ n: 1 } & BareInstance>()(new (bare.define('Unlisted', function (this: { n: 1 }) {}))());

// Before tactica has filled it, a registry is empty.
interface Unfilled {}
const early = createTypesCollection<Unfilled>();
exact<{ n: 1 } & MnemonicaInstance>()(new (early.define('Pen', function (this: { n: 1 }) {}))());
exact<TypesCollection<'flat'>>()(createTypesCollection<Unfilled>({ flat: true }));
