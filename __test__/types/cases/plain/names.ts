// Each exported type name describes the values that it is documented to.

import * as api from 'mnemonica';
import { exact } from './exact.js';

interface Pet {
  name: string;
}
const Pet = api.define('Pet', function (this: Pet, name: string) {});
const pet = new Pet('rex');
const Adopted = Pet.define('Adopted', async function (this: { by: string }) {
  return this;
});
const Quiet = api.define('Quiet', function (this: Pet) {}, { exposeInstanceMethods: false });
export const Vet = api.decorate()(
  class Vet {
    licence = 1;
  },
);

export const types: api.TypeClass[] = [Pet, Adopted, Quiet, Vet, Adopted.lookup('Pet')];
export const definitions: api.TypeDef[] = [...types, Pet, pet.__type__];
export const collections: api.TypesCollection[] = [
  api.createTypesCollection(),
  api.defaultTypes,
  api.createTypesCollection({ exposeInstanceMethods: false }),
];
export const absorbers: api.TypeAbsorber[] = [
  api.define,
  api.defaultTypes.define,
  api.mnemonica.define,
];

const annotated: api.IDefinitorInstance<Pet> = Pet;
exact<string>()(new annotated().name);
exact<number>()(new (annotated.define('Aged', function (this: { age: number }) {}))().age);
exact<api.TypeClass | undefined>()(annotated.lookup('Aged'));
// @ts-expect-error the fields differ
export const mistaken: api.IDefinitorInstance<{ legs: number }> = Pet;

Pet satisfies api.Constructor<Pet> & api.TypeConstructorBase;
Vet satisfies api.DecoratedClass<new () => { licence: number }>;
pet satisfies api.MnemonicaInstance & api.InstanceResult<Pet>;
api.getProps(pet) satisfies api.Props;
pet.sibling satisfies api.SiblingAccessor;
pet.__collection__ satisfies api.CollectionDef;
Pet.lookup satisfies api.TypeLookup;
({ Adopted: new (Adopted.lookup('Pet'))('rex').Adopted }) satisfies api.SN;
({ strictChain: true }) satisfies api.constructorOptions;
({ exposeInstanceMethods: true }) satisfies api.HideInstanceMethodsOptions;

exact<api.SubtypesMap>()(Pet.subtypes);
exact<api.ApplyFunction>()(api.apply);
exact<api.CallFunction>()(api.call);
exact<api.BindFunction>()(api.bind);
exact<api.CreateTypesCollectionFunction>()(api.createTypesCollection);
exact<api.MnemonicaModule>()(api.mnemonica);
exact<typeof api.utils>()(api.mnemonica.utils);

declare function of<T>(): T;
exact<'preCreation' | 'postCreation' | 'creationError'>()(of<api.hooksTypes>());
exact<[opts: api.hooksOpts]>()(of<Parameters<api.hook>>());
exact<true>()(of<api.IsHidingMethods<{ exposeInstanceMethods: false }>>());
exact<false>()(of<api.IsHidingMethods<{ exposeInstanceMethods: true }>>());
exact<false>()(of<api.IsHidingMethods<{}>>());
exact<{ a: 1 } & { b: 2 }>()(of<api.Proto<{ a: 1 }, { b: 2 }>>());
exact<{ a: 3; b?: 2 }>()(of<api.ProtoFlat<{ a: 1; b?: 2 }, { a: 3 }>>());
exact<{ name: number }>()(of<api.Merge<typeof pet, { name: number }>>());
exact<{ name: string }>()(of<api.Extracted<typeof pet>>());
exact<{ name: number }>()(of<api.Proto<typeof pet, { name: number }>>().clone.extract());

// @ts-expect-error helpers are not part of the API
export type Leaked = api.NamedKeys<Pet>;
