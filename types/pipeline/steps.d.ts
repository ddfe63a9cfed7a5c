import type { Limit } from './limits.js';
import type { RowKey, Signal } from './options.js';
import type { Fields } from './rows.js';

interface AnyStepOptions {
  /** Milliseconds after which `signal` aborts and the attempt fails. */
  timeout?: number | undefined;
  /**
   * Change it when the step's code changes, so that rows which passed the old code run it again.
   */
  version?: string | number | undefined;
}

interface DropOption<Dropped> {
  /**
   * Fields to remove from the row after this step. Its history still has them, so `omit` secrets.
   */
  drop?: readonly Dropped[] | undefined;
}

/**
 * The options from which a step's types are inferred. They are not part of `StepOptions` and the
 * like, because an annotation with those types would hide whether they are set.
 */
/** @internal */
export interface InferredOptions<Row, Reads, When> {
  /** The step gets only these fields, and a sync compares only these. */
  reads?: Reads;
  /** Gets the whole row. If it returns false, or a promise of false, the row skips this step. */
  when?: ((row: Row) => When) | undefined;
}

/** The options of a filter, beside `when` and `reads`. */
export interface FilterOptions<Row = any> extends AnyStepOptions {
  /** How often the step is tried in one run: 1 unless given. */
  attempts?: number | undefined;
  /**
   * Milliseconds to wait before another attempt, or a function that computes them from the number
   * of the failed attempt and its error.
   */
  backoff?: number | ((attempt: number, error: unknown) => number) | undefined;
  /** Decides whether an error is worth another attempt. By default, every error is. */
  retryIf?: ((error: any) => boolean | PromiseLike<boolean>) | undefined;
  /** The limits that each call waits for. */
  limit?: Limit<Row> | readonly Limit<Row>[] | undefined;
}

/** The options of a step, beside `when` and `reads`. */
export interface StepOptions<Dropped = never, Row = any>
  extends FilterOptions<Row>, DropOption<Dropped> {
  /**
   * Set this if the step has a side effect, such as a payment. Once it has passed, that is saved
   * before the row goes on.
   */
  checkpoint?: boolean | undefined;
}

/** The options of a batch, beside `when` and `reads`. */
export interface BatchOptions<Dropped = never, Row = any> extends StepOptions<Dropped, Row> {
  /** The most rows in a call. */
  size: number;
  /**
   * How much of `size` a row takes up. A row that is heavier than `size` gets a call of its own.
   */
  weight?: ((row: Row) => number) | undefined;
  /** Milliseconds that a row may wait for its batch to fill: 1,000 unless given. */
  wait?: number | undefined;
  /**
   * If this returns true for what the call threw, the batch is halved until the bad rows are alone.
   */
  splitIf?: ((error: any) => boolean | PromiseLike<boolean>) | undefined;
}

/** The options of `each`, beside `when` and `reads`. */
export interface EachOptions<Into extends string = string, Child = any, Dropped = never>
  extends AnyStepOptions, DropOption<Dropped> {
  /** The field that gets the finished children, in order. */
  into: Into;
  /** Gives each child a key that is unique among its siblings. The default is its index. */
  key?: ((input: Child, index: number) => RowKey) | undefined;
}

// A class, so that the compiler knows that a spread of it has no `signal`.
declare class Context<Env> {
  /** Clients and reference data. It is never part of a row, and never saved. */
  readonly env: Env;
  /** 1 for the first try of this step in this run. */
  readonly attempt: number;
  /** Aborts when the caller's signal does, or when the step's `timeout` is over. */
  get signal(): Signal;
}

/** The second argument of a step, of a filter and of the function of `each`. */
export interface StepContext<Env = unknown> extends Context<Env> {
  /** The row's key, as text. Without the option `key`, a text that no other row has. */
  readonly key: string;
}

/** The second argument of a batch. */
export interface BatchContext<Env = unknown> extends Context<Env> {
  /** The keys of the rows, as text, in the same order. */
  readonly keys: string[];
}

/** What a step may return: the fields that it sets, or nothing, or a promise of either. */
export type StepResult = (Fields & { then?: never }) | void | PromiseLike<Fields | void>;

/** What a batch gives for one row: the fields to set, nothing, or an error that fails the row. */
export type BatchEntry = (Fields & { then?: never }) | Error | void;

type BatchEntries = readonly BatchEntry[] | ReadonlyMap<RowKey, BatchEntry> | void;

/** What a batch may return: nothing, an entry for each row in order, or a `Map` from the keys. */
export type BatchResult = BatchEntries | PromiseLike<BatchEntries>;

/** What a batch that returns `Result` gives for a row that passes. */
/** @internal */
export type EntryOf<Result> = 0 extends 1 & Awaited<Result>
  ? any
  : WithoutErrors<EntryIn<Awaited<Result>>>;

type EntryIn<Entries> = Entries extends readonly (infer Given)[]
  ? Given
  : Entries extends ReadonlyMap<any, infer Given>
    ? Given
    : undefined;

/** Fields named `name` and `message` are enough to extend `Error`, so look for its other keys too. */
type WithoutErrors<Given> = Given extends Error
  ? keyof Error extends keyof Given
    ? never
    : Given
  : Given;

/**
 * Any object. As a constraint, it keeps `{ kind: 'a' }` from being widened to `{ kind: string }`,
 * and a tuple to an array. The compiler would do that before it has seen what the child needs.
 */
/** @internal */
export type KeepsLiterals =
  object | { [key: string]: KeepsLiterals | Literal } | (KeepsLiterals | Literal)[] | [];

type Literal = '' | 0 | 0n | true;

type ChildList<Child> = Iterable<Child | PromiseLike<Child>> | AsyncIterable<Child>;

/** What the function of `each` may return. */
/** @internal */
export type Children<Child> = ChildList<Child> | PromiseLike<ChildList<Child>>;

/** Refuses a child that needs more of `env` than its parent has. The key shows in the error. */
/** @internal */
export type SharesEnv<Env, ChildEnv> = { env: Env } extends { env: ChildEnv }
  ? unknown
  : { 'needs an env that its parent lacks': ChildEnv };

/**
 * `throw final(error)` fails a row for good. It gets no further attempt, BullMQ does not retry its
 * job, and `resume` skips it unless given `final: true`.
 */
export declare function final<Thrown>(error: Thrown): Thrown extends object ? Thrown : Error;

export {};
