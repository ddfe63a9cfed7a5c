import type { Codec } from '../../index.js';
import type { RowFailure } from './rows.js';

/** `AbortSignal`, in a project that has the types of Node or of the DOM. */
/** @internal */
export type Signal = typeof globalThis extends { AbortSignal: { prototype: infer Declared } }
  ? Declared
  : { readonly aborted: boolean; readonly reason: unknown; throwIfAborted(): void };

/** The options of `pipeline`. */
export interface PipelineOptions {
  /** How to save the objects of other classes, such as `Decimal`. */
  codecs?: Readonly<Record<string, Codec>> | undefined;
  /** The names or paths of fields that are never saved, such as `'card'` or `'user.password'`. */
  omit?: readonly (string | symbol)[] | undefined;
  /** Wraps every call of a step, for tracing or timing. */
  around?: Around | undefined;
}

/**
 * Wraps one call of a step. It must call `next`, which runs the step. What it returns is ignored.
 */
export type Around = (
  call: { pipeline: string; step: string; keys: string[]; attempt: number },
  next: () => Promise<unknown>,
) => unknown;

/** The unique key of a row. Steps and the journal get it as a string. */
export type RowKey = string | number | bigint;

/** How many rows went which way. */
export interface Summary {
  passed: number;
  failed: number;
  /** Rows that the journal has as passed or failed already, or that `where` did not choose. */
  skipped: number;
}

/** The summary of a pipeline that has a filter. */
export interface FilteredSummary extends Summary {
  /** Rows that a filter ended. */
  filtered: number;
}

/** @internal */
export type SummaryOf<HasFilter> = HasFilter extends true ? FilteredSummary : Summary;

/** What a row that was filtered out gives in place of a result. */
/** @internal */
export type IfFiltered<HasFilter> = HasFilter extends true ? undefined : never;

/** Where a row failed. */
export interface FailurePlace<Step extends string = string> {
  /** The row's key, if it has one. */
  key: string | undefined;
  /** The step that failed, unless the row could not begin or go on. */
  step: Step | undefined;
}

// A class, so that the compiler knows that a spread of it has no `row`.
declare class RowGetter<AnyRow> {
  /** The row's fields before the step that failed. It is not enumerable, so it is not logged. */
  get row(): Partial<AnyRow>;
}

/** Adds `row` to the second argument of `onFailure` and `where`, and to the third of `patch`. */
export interface FailedRow<AnyRow> extends RowGetter<AnyRow> {}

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

interface CommonOptions<Input, Row, AnyRow, Place, Counts> {
  /** Gives each row its key. A journal needs it. */
  key?: ((row: Input, index: number) => RowKey) | undefined;
  /** The path of a SQLite file that remembers which rows passed, and keeps the others. */
  journal?: string | undefined;
  /** How many calls run at once: 1 unless given. A batch is one call. */
  concurrency?: number | undefined;
  /** Stops the run. The rows in flight are settled and recorded, and then it rejects. */
  signal?: Signal | undefined;
  /** Stops the run when more rows than this have failed. */
  maxFailures?: number | undefined;
  /** Gets each row that passed. A promise is awaited before the row counts as passed. */
  onResult?: ((row: Row, about: { key: string }) => unknown) | undefined;
  /** Gets each row that failed. Without this or a `journal`, the first failure rejects the run. */
  onFailure?: ((failure: RowFailure<AnyRow>, place: Place) => unknown) | undefined;
  /** Gets the counts after each row. */
  onProgress?: ((counts: Counts) => void) | undefined;
  /** Runs a known row again if its input, or the steps' names or versions, have changed. */
  rerun?: 'changed' | undefined;
  /** The journal also keeps the input and the history of the rows that passed or were filtered. */
  keep?: 'history' | undefined;
  /** Shows the counts and the speed on stderr. */
  progress?: boolean | undefined;
}

interface SyncOptions {
  /**
   * Called after the whole source has been read, with each key that the journal has and the source
   * lacks, and each key that passed before and is filtered now. `resume` gives only the second
   * kind.
   */
  onMissing?: ((key: string) => unknown) | undefined;
  /**
   * If more keys than this are missing, the run rejects and does not call `onMissing`. The default
   * is half of the journal's keys.
   */
  maxMissing?: number | undefined;
}

/**
 * The options of `run`.
 * @template Counts what `onProgress` gets
 * @template About what `onFailure` gets beside the key and the step. By default `row` is optional
 *   here, so that a test can call `onFailure` without one.
 */
export type RunOptions<
  Input,
  Env,
  Row,
  AnyRow = Row,
  Step extends string = string,
  Counts = Summary,
  About = Partial<FailedRow<AnyRow>>,
> = EnvOption<Env> &
  CommonOptions<Input, Row, AnyRow, FailurePlace<Step> & About, Counts> &
  SyncOptions;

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

interface ResumeOnlyOptions<AnyRow, Step, Place> {
  journal: string;
  /** Restarts the rows at this step, for a bug in a step before the one that failed. */
  from?: Step | undefined;
  /**
   * Returns fields to correct or to add before a row continues. Its history keeps the old values
   * too.
   */
  patch?: Patch<AnyRow, Place> | undefined;
  /** Also takes the rows that have failed for good, through `final`. */
  final?: boolean | undefined;
  /** Chooses the rows to resume. The others count as skipped. */
  where?: ((failure: RowFailure<AnyRow>, place: Place) => unknown) | undefined;
}

/** The options of `resume`. The type parameters are those of `RunOptions`. */
export type ResumeOptions<
  Input,
  Env,
  Row,
  AnyRow = Row,
  Step extends string = string,
  Counts = Summary,
  About = Partial<FailedRow<AnyRow>>,
> = EnvOption<Env> &
  CommonOptions<Input, Row, AnyRow, FailurePlace<Step> & About, Counts> &
  SyncOptions &
  ResumeOnlyOptions<AnyRow, Step, SavedPlace<Step> & About>;

export {};
