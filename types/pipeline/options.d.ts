import type { Codec } from '../../index.js';
import type { RowFailure } from './rows.js';

/** `AbortSignal`, in a project that has the types of Node or of the DOM. */
/** @internal */
export type Signal = typeof globalThis extends { AbortSignal: { prototype: infer Declared } }
  ? Declared
  : { readonly aborted: boolean; readonly reason: unknown; throwIfAborted(): void };

/** The options of `pipeline`. They apply whenever a row is saved. */
export interface PipelineOptions {
  /** How to save the objects of other classes, such as `Decimal`. */
  codecs?: Readonly<Record<string, Codec>> | undefined;
  /** The names or paths of fields that are never saved, such as `'card'` or `'user.password'`. */
  omit?: readonly (string | symbol)[] | undefined;
  /** Wraps every call of a step, for tracing or timing. */
  around?: Around | undefined;
}

/** Calls `next`, which calls the step. The step's own outcome counts, whatever this returns. */
export type Around = (
  call: { pipeline: string; step: string; keys: string[]; attempt: number },
  next: () => Promise<unknown>,
) => unknown;

/** The options of `limit`. */
export interface LimitOptions<Row = any> {
  concurrency?: number | undefined;
  rate?: number | undefined;
  per?: number | undefined;
  cost?: ((row: Row) => number) | undefined;
  pauseIf?: ((error: any) => unknown) | undefined;
  maxPause?: number | undefined;
}

/** The options of a step. */
export interface StepOptions<Dropped = never> {
  /** Fields that the row loses here. Its history still has them, so `omit` what is secret. */
  drop?: readonly Dropped[] | undefined;
  /** The step has an effect outside. Once it has passed, that is committed before the row goes on. */
  checkpoint?: boolean | undefined;
  /** How often the step is tried in one run: 1 unless given. */
  attempts?: number | undefined;
  /** Milliseconds to wait before another attempt, or a function of the attempt that has failed. */
  backoff?: number | ((attempt: number, error: unknown) => number) | undefined;
  /** Whether what the step threw deserves another attempt. Unless given, anything does. */
  retryIf?: ((error: any) => boolean | PromiseLike<boolean>) | undefined;
  /** Milliseconds after which `signal` aborts and the attempt fails. */
  timeout?: number | undefined;
}

// A class, so that the compiler knows that a spread of it has no `signal`.
declare class Context<Env> {
  /** Clients and reference data. It is never part of a row, and never saved. */
  readonly env: Env;
  /** The row's key, as text. Without the option `key`, a text that no other row has. */
  readonly key: string;
  /** 1 for the first try of this step in this run. */
  readonly attempt: number;
  /** Aborts when the caller's signal does, or when the step's `timeout` is over. */
  get signal(): Signal;
}

/** The second argument of a step. */
export interface StepContext<Env = unknown> extends Context<Env> {}

/** What tells a row from all others. Steps and the journal have it as text. */
export type RowKey = string | number | bigint;

/** How many rows went which way. */
export interface Summary {
  passed: number;
  failed: number;
  /** Rows that the journal has as passed or failed already, or that `where` did not choose. */
  skipped: number;
}

/** Where a row failed. */
export interface FailurePlace<Step extends string = string> {
  /** The row's key, if it has one. */
  key: string | undefined;
  /** The step that failed, unless the row could not begin or go on. */
  step: Step | undefined;
}

/** `env` must be given, unless it may be `undefined`. */
/** @internal */
export type EnvOption<Env> = undefined extends Env ? { env?: Env } : { env: Env };

/** The options may be left out where `env` may. */
/** @internal */
export type OptionsArgument<Env, Options> = undefined extends Env
  ? [options?: Options]
  : [options: Options];

/** The options of `one`. */
export type OneOptions<Env> = EnvOption<Env> & {
  key?: RowKey | undefined;
  /** Once it has aborted, no further step starts. */
  signal?: Signal | undefined;
};

interface CommonOptions<Input, Row, AnyRow, Step extends string> {
  /** Gives each row its key. A journal needs it. */
  key?: ((row: Input, index: number) => RowKey) | undefined;
  /** The path of a SQLite file that remembers which rows passed, and keeps the others. */
  journal?: string | undefined;
  /** How many rows are in flight at once: 1 unless given. */
  concurrency?: number | undefined;
  /** Stops the run. The rows in flight are settled and recorded, and then it rejects. */
  signal?: Signal | undefined;
  /** One failure more than this stops the run. */
  maxFailures?: number | undefined;
  /** Gets each row that passed. A promise is awaited before the row counts as passed. */
  onResult?: ((row: Row, about: { key: string }) => unknown) | undefined;
  /** Gets each row that failed. With neither this nor `journal`, the first rejects the run. */
  onFailure?: ((failure: RowFailure<AnyRow>, place: FailurePlace<Step>) => unknown) | undefined;
  /** Gets the counts after each row. */
  onProgress?: ((counts: Summary) => void) | undefined;
  /** Takes a known row again if its input, or the steps' names or versions, have changed. */
  rerun?: 'changed' | undefined;
  /** Shows the counts and the speed on stderr. */
  progress?: boolean | undefined;
}

/** The options of `run`. */
export type RunOptions<
  Input,
  Env,
  Row,
  AnyRow = Row,
  Step extends string = string,
> = EnvOption<Env> & CommonOptions<Input, Row, AnyRow, Step>;

/** Gives fields to correct or to supply before a saved row goes on. */
/** @internal */
export type Patch<AnyRow, About> = (
  row: AnyRow,
  failure: RowFailure<AnyRow>,
  about: About,
) => Partial<AnyRow> | void | PromiseLike<Partial<AnyRow> | void>;

/** Where a saved row stopped. For a step that the pipeline no longer has, use `String(step)`. */
export interface SavedPlace<Step extends string = string> extends FailurePlace<Step> {
  key: string;
}

/** The options of `resume`. */
export type ResumeOptions<Input, Env, Row, AnyRow = Row, Step extends string = string> = RunOptions<
  Input,
  Env,
  Row,
  AnyRow,
  Step
> & {
  journal: string;
  /** Goes back to this step, for a bug that lay before the one that failed. */
  from?: Step | undefined;
  /** Gives fields to correct or to supply first. The row's history keeps both values. */
  patch?: Patch<AnyRow, SavedPlace<Step>> | undefined;
  /** Also takes the rows that have failed for good, through `final`. */
  final?: boolean | undefined;
  /** Chooses the rows. The others count as skipped. */
  where?: ((failure: RowFailure<AnyRow>, place: SavedPlace<Step>) => unknown) | undefined;
};

export {};
