/** The options of `limit`. */
export interface LimitOptions<Row = any> {
  /** The most calls at once. */
  concurrency?: number | undefined;
  /**
   * The most calls that may start in any span of `per`, or with `cost`, the most that they may cost
   * together. Retries count too.
   */
  rate?: number | undefined;
  /** The span of `rate`, in milliseconds: 1,000 unless given. */
  per?: number | undefined;
  /** How much of `rate` one row uses. Without this, each call uses 1, however many rows it has. */
  cost?: ((row: Row) => number) | undefined;
  /**
   * Decides whether an error pauses the calls. Return `true` if it means that the service is busy
   * or down, or the milliseconds to wait.
   */
  pauseIf?: ((error: any) => unknown) | undefined;
  /**
   * How long a pause may last before the run rejects, in milliseconds: ten minutes unless given.
   */
  maxPause?: number | undefined;
}

// A class, so that only the result of `limit()` has this type.
declare class SharedLimit<Row> {
  protected readonly cost: (row: Row) => number;
}

/**
 * What `limit` gives, for the option `limit` of a step.
 * @template Row what its `cost` needs of a row
 */
export interface Limit<Row = any> extends SharedLimit<Row> {}

/** Makes a limit on calls, which any number of steps, pipelines and runs in a process can share. */
export declare function limit<Row = any>(options?: LimitOptions<Row>): Limit<Row>;

export {};
