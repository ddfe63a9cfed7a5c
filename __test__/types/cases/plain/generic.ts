// Generic helpers, whose results stay unresolved in the declarations that are emitted for them.

import * as api from 'mnemonica';
import { exact } from './exact.js';

export interface Seed {
  depth: number;
}
const Seed = api.define('Seed', function (this: Seed, depth: number) {});

export const root = <Fields extends object>(handler: api.IDEF<Fields>) =>
  api.define('Root', handler);
export const below = <Fields extends object>(handler: api.IDEF<Fields>) =>
  Seed.define('Below', handler);
export const grown = <Fields extends object>(handler: api.IDEF<Fields>) => new (below(handler))();
export const named = <Name extends string>(name: Name) => api.mnemonica.define(name, class {});
export const late = <Made extends api.Constructor>(made: Made) => api.lazy('Late', () => made);
export const decorated = <Class extends api.Constructor>(type: Class) => api.decorate()(type);
export const called = <Type extends api.Constructor>(
  type: Type,
  ...args: ConstructorParameters<Type>
) => api.call(new Seed(1), type, ...args);
export const bound = <Type extends api.Constructor>(type: Type) => api.bind(new Seed(1), type);
export const hosted = <Host extends object>(host: Host) => Seed.call(host, 1);
export const merged = <Instance extends object>(instance: Instance) =>
  api.utils.merge(instance, { host: 'h' });
export const extracted = <Instance extends object>(instance: Instance) =>
  api.utils.extract(instance);
export const record = <Instance extends object>(instance: Instance) => api.getProps(instance);
export const self = <Instance extends object>(props: api.Props<Instance>) => props.__self__;
export const above = <Instance extends object>(instance: Instance) =>
  api.utils.parent(instance, 'Seed');
export const collection = <Options extends api.constructorOptions>(options: Options) =>
  api.createTypesCollection(options);
export const space = <Options extends api.constructorOptions>(options: Options) =>
  api.createNamespace('space', options);

declare const sprout: api.IDEF<{ leaves: number }>;
exact<number>()(new (root(sprout))().leaves);
exact<{ depth: number; leaves: number }>()(grown(sprout).extract());
exact<number>()(called(Seed, 1).depth);
exact<string>()(hosted({ host: 'h' }).host);
exact<string>()(merged(new Seed(1)).extract().host);
