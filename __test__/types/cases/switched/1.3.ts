// What compiles against 1.3.1 alone.

import { createTypesCollection, decorate, define, lazy, utils } from 'mnemonica';
import type * as api from 'mnemonica';

interface Kite {
  span: number;
}
interface Toys {
  Kite: api.TypeConstructor<Kite>;
  'Kite.Flown': api.TypeConstructor<Kite & { height: number }>;
}
const Kite = define('Kite', function (this: Kite) {});

utils.parse(new Kite()).props.span satisfies number;
new (Kite.lookup('Flown'))();
new (lazy<Kite>('Late', () => function () {}))().span satisfies number;
new (define<Kite, { host: string }>('Hosted', function () {}))().host satisfies string;
declare const parentOrConfig: api.Constructor | api.constructorOptions | undefined;
decorate(parentOrConfig);

const toys = createTypesCollection<Toys>();
new new (toys.lookup('Kite'))().Flown().height satisfies number;

// The type arguments that its names take.
export const any: api.AnyConstructor = Kite;
export const typed: api.TypesCollection<Toys> = toys;
export const untyped: api.TypesCollection<{}, object, ''> = createTypesCollection();
export const found: api.LookupResult<Toys, 'Kite'> = toys.lookup('Kite');
export const hook = (data: api.hooksOpts<Kite, { height: number }>) =>
  data.existentInstance.span + data.inheritedInstance!.height;
export type Named = [
  api.TypeLookup<Toys>,
  api.MnemonicaModule<Toys>,
  api.DecoratedClass<new () => Kite, Toys>,
  api.IDefinitorInstance<Kite, Kite, Toys, 'Kite'>,
  api.ProtoFlat<Kite, { height: number }, 'span'>,
];
