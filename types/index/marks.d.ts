import type { IsAny, Untyped } from './fields.js';
import type { InstanceMethods } from './instance.js';

declare const marks: unique symbol;

declare class Carrier<Marks> {
  private [marks]?: Marks;
}

/**
 * Carries a fact about a type for the compiler alone. Its one member is private and optional, so
 * `keyof` and spread skip it, and any object of the right fields can be assigned to what has it.
 */
export interface Marked<Marks> extends Carrier<Marks> {}

type MarksOf<T> = T extends Marked<infer Marks> ? Marks : unknown;

/** Whether `T` is {@link Marked} with the key `Name`. */
export type HasMark<T, Name extends string> =
  IsAny<T> extends true ? false : Name extends keyof MarksOf<T> ? true : false;

/**
 * Says what an instance lacks: the instance methods, or the fields that a flat step has deleted. It
 * is an empty mapped type, which stays in an intersection without changing it. {@link Marked} would
 * not do: it is a class's type, so the row could not be passed as a `Record<string, unknown>`.
 */
export type Lacking<What extends PropertyKey | InstanceMethods> = { [Key in never]: What };

/** Marks an instance that has no instance methods: it is flat, or `instanceMethods` is off. */
export type BareInstance = Lacking<InstanceMethods> & {};

type Anything<T> = T extends unknown ? unknown : never;

/**
 * Inference pairs each {@link Lacking} of an intersection with this one, if the pattern has a
 * generic part. `Anything` is one that reads no member's type, which may depend on the answer.
 */
type Lacked<T> = T extends Lacking<infer What> & Anything<infer _>
  ? PropertyKey extends What
    ? never
    : What
  : never;

/** @internal */
export type LackedKeys<T> = Extract<Lacked<T>, PropertyKey>;

/** Whether `T` is a {@link BareInstance}. */
export type IsBare<T> = InstanceMethods extends Lacked<T> ? true : false;

/** Marks the value of a field that is {@link Removed}. */
export interface Removal extends Marked<{ removal: true }> {}

/**
 * Declares, in a handler's `this`, a parent's field that the step deletes. In a flat collection
 * the step and its subtypes lack it; in a chained one, the parent's shows through.
 * @example
 * Signup.define('Safe', function (this: { hash: string; password?: Removed<string> }) {
 *   this.hash = hashOf(this.password!);
 *   delete this.password;
 * });
 */
export type Removed<Value = unknown> =
  IsAny<Value> extends true
    ? Untyped & Removal
    : Value extends null | undefined
      ? Value
      : Value & Removal;

/** Marks a registry that tactica wrote, so that none of its entries is made from `InstanceType`. */
export interface GeneratedRegistry extends Marked<{ generated: true }> {}
