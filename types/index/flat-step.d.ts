import type { Untyped, Without } from './fields.js';
import type { Lacking, Marked } from './marks.js';

/** Marks the `this` of a {@link FlatStep} class that deletes these fields of its parent. */
export interface Deleting<Keys> extends Marked<{ deletes: Keys }> {}

/** Those of `Keys` that are still optional: a subclass brings a field back by requiring it. */
type StillOptional<This, Keys> = Keys extends keyof This
  ? {} extends Pick<This, Keys>
    ? Keys
    : never
  : never;

/** The fields that a {@link FlatStep} class says it deletes. For any other type, `never`. */
/** @internal */
export type DeletedKeys<This> =
  This extends Marked<infer Marks>
    ? Marks extends { deletes: infer Keys }
      ? StillOptional<This, Keys>
      : never
    : never;

type Deletes<This> = This extends unknown
  ? [DeletedKeys<This>] extends [never]
    ? 'nothing'
    : 'fields'
  : never;

/**
 * The `this` of a class, without the fields that it deletes. It is an indexed access because, for a
 * type parameter, the compiler picks the member by the constraint. With a conditional type it would
 * take both branches.
 */
/** @internal */
export type AfterDeleting<This> = {
  nothing: This;
  fields: Without<This, DeletedKeys<This>> & Lacking<DeletedKeys<This>>;
}[Deletes<This & {}>];

/**
 * The `this` of a class that extends `FlatStep`. Deleted fields are optional, as `delete` requires.
 */
export type FlatStep<Parent extends object = Untyped, Deleted extends keyof Parent = never> = [
  Deleted,
] extends [never]
  ? Parent
  : Without<Parent, Deleted> & { -readonly [Key in Deleted]?: Parent[Key] } & Deleting<
        Deleted | DeletedKeys<Parent>
      >;

/** The type of {@link FlatStep}. */
export interface FlatStepConstructor {
  new <Parent extends object = Untyped, Deleted extends keyof Parent = never>(): FlatStep<
    Parent,
    Deleted
  >;
  readonly prototype: object;
}

/**
 * The base class for the steps of a flat collection. From `super()` on, `this` has the parent's
 * fields.
 *
 * The first type argument is the parent's instance type, or just the fields that the step reads.
 * Without it, `this` may have any field. The second names the fields that the step deletes, which
 * its instances and subtypes then lack.
 * @example
 * class Safe extends FlatStep<{ password: string }, 'password'> {
 *   hash = hashOf(this.password!);
 *   constructor() {
 *     super();
 *     delete this.password;
 *   }
 * }
 */
export declare const FlatStep: FlatStepConstructor;
