// Helpers that construct a subtype of which they know only a constraint.

import { apply, bind, call, utils } from 'mnemonica';
import type {
  Constructor,
  ConstructorFunction,
  IDEF,
  IDefinitorInstance,
  TypeClass,
  TypeConstructor,
} from 'mnemonica';
import { order, Paid } from './shop.js';

type Id = { id: number };

export function idsOf<T extends Id>(parent: object, Step: new () => T): number[] {
  // @ts-expect-error the constraint has no such field
  void call(parent, Step).di;
  return [call(parent, Step).id, apply(parent, Step).id, bind(parent, Step)().id];
}

export function withArguments<P extends object, T extends Id, Args extends unknown[]>(
  parent: P,
  Step: new (...args: Args) => T,
  ...args: Args
): Id {
  return call(parent, Step, ...args);
}

export function ofEachKind<T extends Id>(
  a: Constructor<T>,
  b: TypeClass<T>,
  c: IDEF<T>,
  d: ConstructorFunction<T>,
  e: IDefinitorInstance<T>,
  f: TypeConstructor<T>,
): number[] {
  return [
    call(order, a).id,
    call(order, b).id,
    call(order, c).id,
    call(order, d).id,
    call(order, e).id,
    call(order, f).id,
  ];
}

export function ofGenericClass<Step extends new () => Id>(step: Step): number {
  return call(order, step).id;
}

export function onGenericParent<Parent extends Id>(parent: Parent): [number, string] {
  const paid = call(parent, Paid, 'card');
  return [paid.id, paid.by];
}

export function fieldsOf<T extends Id>(Step: new () => T) {
  return utils.extract(call(order, Step));
}
