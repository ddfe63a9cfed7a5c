import type { EnvOption, RowKey, Signal } from './options.js';

/** The options of `results`. */
export interface ResultsOptions {
  /** The path of a journal that was written with `keep: 'history'`. */
  journal: string;
  /** Gives only the row with this key. */
  key?: RowKey | undefined;
}

/** The options of `diff`. */
export type DiffOptions<Input, Env> = EnvOption<Env> & {
  /** The path of a journal that was written with `keep: 'history'`. */
  journal: string;
  /** Looks at no more than this many rows, spread evenly over the keys. */
  sample?: number | undefined;
  /**
   * Returns fields to add to a kept input before it is tried, such as those that `omit` left out.
   */
  patch?:
    | ((
        row: Input,
        about: { key: string },
      ) => Partial<Input> | void | PromiseLike<Partial<Input> | void>)
    | undefined;
  /** How many calls run at once: 1 unless given. */
  concurrency?: number | undefined;
  /** Called for each row that would not stay the same. The diff waits for a promise that it returns. */
  onChange?: ((row: RowDiff) => unknown) | undefined;
  /** Stops the diff, which then rejects. */
  signal?: Signal | undefined;
  /** Shows how far it has got on stderr. Unless given, it does so only if the diff is slow. */
  progress?: boolean | undefined;
  /** Called with the number of rows that are done, and the number that will be looked at in all. */
  onProgress?: ((counts: { done: number; total: number }) => void) | undefined;
};

/** A row that would not stay the same. */
export interface RowDiff {
  key: string;
  /** The count of the diff that it is in. */
  verdict: 'changed' | 'nowFail' | 'nowPass' | 'unknown';
  /** Each field that would change, with the first step at which it differs. */
  fields: { field: string; step: string; before: unknown; after: unknown }[];
}

/** A field that would get another value. */
export interface FieldDiff {
  field: string;
  /** The first step at which it differs, or the pipeline's name if its input does. */
  step: string;
  /** The number of rows in which it differs. */
  count: number;
  /** The first five. `onChange` gets every row. */
  examples: { key: string; before: unknown; after: unknown }[];
}

/** What a pipeline would do to the rows that a journal has kept. */
export interface Diff {
  /** The rows that were looked at. */
  total: number;
  same: number;
  changed: number;
  /** Rows that passed, and would fail. */
  nowFail: number;
  /** Rows that failed, and would get past that step. */
  nowPass: number;
  /** Rows whose steps read a value that was not saved, and that `patch` did not supply. */
  unknown: number;
  /** For each checkpoint, how many rows it would be called for. */
  calls: Record<string, number>;
  fields: FieldDiff[];
  /** The diff in a few sentences. */
  toString(): string;
}
