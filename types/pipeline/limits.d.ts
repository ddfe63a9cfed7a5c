/** The options of `limit`. */
export interface LimitOptions<Row = any> {
  /** The most calls at once. */
  concurrency?: number | undefined;
  /** The most that the calls which start in any span of `per` may cost. Every attempt counts. */
  rate?: number | undefined;
  /** The span of `rate`, in milliseconds: 1,000 unless given. */
  per?: number | undefined;
  /** What a row counts for in `rate`. Without it, a call costs 1, however many rows it has. */
  cost?: ((row: Row) => number) | undefined;
  /** True if the error means that the service is busy or down, or the milliseconds to wait. */
  pauseIf?: ((error: any) => unknown) | undefined;
  /** Milliseconds of pause after which the run rejects: ten minutes unless given. */
  maxPause?: number | undefined;
}

// A class, so that only what `limit` gives is one.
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
