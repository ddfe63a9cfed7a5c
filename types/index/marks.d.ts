import type { IsAny, Untyped } from './fields.js';

declare const marks: unique symbol;

declare class Carrier<Marks> {
  private [marks]?: Marks;
}

/**
 * Carries a fact about a type for the compiler alone. Its one member is private and optional, so
 * `keyof` and spread skip it, and any object of the right fields can be assigned to what has it.
 */
export interface Marked<Marks> extends Carrier<Marks> {}

/** What `T` is marked with, or `unknown`. */
/** @internal */
export type MarksOf<T> = T extends Marked<infer Marks> ? Marks : unknown;

/** Whether `T` is {@link Marked} with the key `Name`. */
export type HasMark<T, Name extends string> =
  IsAny<T> extends true ? false : Name extends keyof MarksOf<T> ? true : false;

/** Marks an instance that has no instance methods: it is flat, or `instanceMethods` is off. */
export interface BareInstance extends Marked<{ bare: true }> {}

/** Marks a flat instance from which a step has deleted the fields `Keys`. */
export interface Lacking<Keys extends PropertyKey> extends Marked<{ lacks: Record<Keys, true> }> {}

/** @internal */
export type LackedKeys<T> = MarksOf<T> extends { lacks: infer Lacked } ? keyof Lacked : never;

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
