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

/** Calls `next`, which calls the step. The step's own outcome counts, whatever this returns. */
export type Around = (
  call: { pipeline: string; step: string; keys: string[]; attempt: number },
  next: () => Promise<unknown>,
) => unknown;

/** What tells a row from all others. Steps and the journal have it as text. */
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

/** What the second argument of `onFailure` and `where`, and the third of `patch`, has besides. */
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
  /** One failure more than this stops the run. */
  maxFailures?: number | undefined;
  /** Gets each row that passed. A promise is awaited before the row counts as passed. */
  onResult?: ((row: Row, about: { key: string }) => unknown) | undefined;
  /** Gets each row that failed. With neither this nor `journal`, the first rejects the run. */
  onFailure?: ((failure: RowFailure<AnyRow>, place: Place) => unknown) | undefined;
  /** Gets the counts after each row. */
  onProgress?: ((counts: Counts) => void) | undefined;
  /** Takes a known row again if its input, or the steps' names or versions, have changed. */
  rerun?: 'changed' | undefined;
  /** The journal also keeps the input and the history of the rows that passed or were filtered. */
  keep?: 'history' | undefined;
  /** Shows the counts and the speed on stderr. */
  progress?: boolean | undefined;
}

interface SyncOptions {
  /**
   * After the whole source was read, gets each key that the journal has and the source lacks, and
   * each that passed before and is filtered now. In `resume` it gets only the latter.
   */
  onMissing?: ((key: string) => unknown) | undefined;
  /** If more keys than this are missing, the run rejects instead: half of them unless given. */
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
  /** Goes back to this step, for a bug that lay before the one that failed. */
  from?: Step | undefined;
  /** Gives fields to correct or to supply first. The row's history keeps both values. */
  patch?: Patch<AnyRow, Place> | undefined;
  /** Also takes the rows that have failed for good, through `final`. */
  final?: boolean | undefined;
  /** Chooses the rows. The others count as skipped. */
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
