import type { ArgumentsOf, AsyncChain, InstanceOf } from './constructed.js';
import type { FieldsOf, NamedKeys, Without } from './fields.js';
import type { TypeLike } from './handler.js';
import type { LackedKeys } from './marks.js';

type Over<Parent, Child, Rest = Without<FieldsOf<Parent>, NamedKeys<Child> | LackedKeys<Child>>> = [
  keyof Rest,
] extends [never]
  ? Child
  : Rest & Child;

/** What constructing `Child` on the object `Parent` gives. */
export type Derived<Parent, Child> =
  Child extends Promise<infer Instance> ? AsyncChain<Over<Parent, Instance>> : Over<Parent, Child>;

/** An array of arguments, which may be left out if none is required. */
/** @internal */
export type ArgumentList<Args extends unknown[]> = [] extends Args
  ? [args?: Readonly<Args>]
  : [args: Readonly<Args>];

/** An array whose length is not known, and which therefore cannot be checked against parameters. */
type OpenList<List extends readonly unknown[]> = number extends List['length'] ? List : never;

/** Infers the arguments of a `Type` that is a type parameter from its constraint. */
type Taking<Args extends unknown[]> = (new (...args: Args) => unknown) | Function;

/** The arguments of `Type`. The `infer` stops the compiler from inferring `Args` from the call. */
export type Accepted<Type, Args> =
  ArgumentsOf<Type> | (Args extends infer Given extends unknown[] ? Given : never);

/** The type of {@link call}. */
export type CallFunction = <
  Parent extends object,
  Type extends TypeLike,
  Args extends unknown[] = never,
>(
  parent: Parent,
  subtype: Type & Taking<Args>,
  ...args: Accepted<Type, Args>
) => Derived<Parent, InstanceOf<Type>>;

/** The type of {@link apply}. */
export interface ApplyFunction {
  <Parent extends object, Type extends TypeLike, List extends readonly unknown[] | []>(
    parent: Parent,
    subtype: Type,
    args: OpenList<List> | undefined,
  ): Derived<Parent, InstanceOf<Type>>;
  <Parent extends object, Type extends TypeLike, Args extends unknown[] = never>(
    parent: Parent,
    subtype: Type & Taking<Args>,
    ...args: ArgumentList<Accepted<Type, Args>>
  ): Derived<Parent, InstanceOf<Type>>;
}

/** The type of {@link bind}. */
export type BindFunction = <
  Parent extends object,
  Type extends TypeLike,
  Args extends unknown[] = never,
>(
  parent: Parent,
  subtype: Type & Taking<Args>,
) => (...args: Accepted<Type, Args>) => Derived<Parent, InstanceOf<Type>>;

/** Does `new parent.Subtype(...args)` in a way that the compiler can follow without a registry. */
export declare const call: CallFunction;

/** {@link call}, with the arguments in an array. */
export declare const apply: ApplyFunction;

/** Gives a function that constructs the subtype on `parent` each time it is called. */
export declare const bind: BindFunction;
