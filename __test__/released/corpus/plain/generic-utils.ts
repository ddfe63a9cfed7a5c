// Helpers that take any instance.

import { getProps, utils } from 'mnemonica';
import type { Extracted, MnemonicaInstance, Parsed } from 'mnemonica';

type Id = { id: number };

export function idsOf<T extends Id>(instance: T & MnemonicaInstance): number[] {
  return [
    utils.pick(instance, 'id').id,
    utils.clone(instance).id,
    utils.parse(instance).self.id,
    instance.fork().id,
    instance.clone.id,
  ];
}

export const describe = <T extends object>(instance: T): Parsed<T> => utils.parse(instance);

export function fieldOf<T extends object>(instance: T, key: keyof Extracted<T>) {
  return [utils.extract(instance)[key], instance[key]];
}

export const copy = <T extends Id>(instance: T): T => utils.restore(utils.snapshot(instance));

export const ageOf = <T extends Id>(instance: T) => getProps(instance)?.__timestamp__;

export function ancestor<T extends object, Name extends string>(
  instance: T,
  name: Name,
): object | undefined {
  return utils.parent(instance, name);
}
