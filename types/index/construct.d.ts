import type { AsyncChain } from './entry.js';
import type { FieldsOf, NamedKeys, Without } from './fields.js';
import type { Constructor } from './handler.js';

type Over<Parent, Child, Rest = Without<FieldsOf<Parent>, NamedKeys<Child>>> = [
  keyof Rest,
] extends [never]
  ? Child
  : Rest & Child;

/** What constructing `Child` on the object `Parent` gives. */
/** @internal */
export type Derived<Parent, Child> =
  Child extends Promise<infer Instance> ? AsyncChain<Over<Parent, Instance>> : Over<Parent, Child>;

/** An array of arguments, which may be left out if none is required. */
/** @internal */
export type ArgumentList<Args extends unknown[]> = [] extends Args
  ? [args?: Readonly<Args>]
  : [args: Readonly<Args>];

/** The type of {@link call}. */
export type CallFunction = <Parent extends object, Subtype extends Constructor>(
  parent: Parent,
  subtype: Subtype,
  ...args: ConstructorParameters<Subtype>
) => Derived<Parent, InstanceType<Subtype>>;

/** The type of {@link apply}. */
export type ApplyFunction = <Parent extends object, Subtype extends Constructor>(
  parent: Parent,
  subtype: Subtype,
  ...args: ArgumentList<ConstructorParameters<Subtype>>
) => Derived<Parent, InstanceType<Subtype>>;

/** The type of {@link bind}. */
export type BindFunction = <Parent extends object, Subtype extends Constructor>(
  parent: Parent,
  subtype: Subtype,
) => (...args: ConstructorParameters<Subtype>) => Derived<Parent, InstanceType<Subtype>>;

/** Does `new parent.Subtype(...args)` in a way that the compiler can follow without a registry. */
export declare const call: CallFunction;

/** {@link call}, with the arguments in an array. */
export declare const apply: ApplyFunction;

/** Gives a function that constructs the subtype on `parent` each time it is called. */
export declare const bind: BindFunction;
