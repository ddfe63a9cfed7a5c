import type { TypesCollection } from '../../index.js';
import type { Diff, DiffOptions, ResultsOptions } from './history.js';
import type {
  FailedRow,
  IfFiltered,
  OneOptions,
  OptionsArgument,
  PipelineOptions,
  ResumeOptions,
  RunOptions,
  SummaryOf,
} from './options.js';
import type {
  Droppable,
  Joined,
  Plain,
  Readable,
  RowAfterFilter,
  RowAfter,
  RowMaybeAfter,
  RowRead,
} from './rows.js';
import type {
  BatchContext,
  BatchOptions,
  BatchResult,
  Children,
  EachOptions,
  EntryOf,
  FilterOptions,
  InferredOptions,
  KeepsLiterals,
  SharesEnv,
  StepContext,
  StepOptions,
  StepResult,
} from './steps.js';

/** `NoInfer`, for compilers before 5.4 too. */
type Uninferred<T> = [T][T extends unknown ? 0 : never];

/**
 * Steps that a row goes through, in order.
 * @template Input what the source gives
 * @template Env what the steps get as `env`
 * @template Row the row after the last step
 * @template AnyRow the row at any step, as a failure or `patch` has it
 * @template Step the names of the steps
 * @template HasFilter whether a row may be filtered out
 */
export interface Pipeline<
  Input,
  Env,
  Row = Input,
  AnyRow = Row,
  Step extends string = never,
  HasFilter extends boolean = false,
> {
  readonly name: string;
  /** The collection of the rows' types, for hooks and `utils.restore`. Each pipeline has its own. */
  readonly types: TypesCollection;

  /**
   * Gives a new pipeline with one more step, and leaves this one as it is.
   * @param fn returns the fields that it sets, or nothing, or a promise of either
   */
  step<
    Name extends string,
    Result extends StepResult,
    Dropped extends Droppable<Row, Result> = never,
    Reads extends Readable<Row> = undefined,
    When = never,
  >(
    name: Name,
    fn: (row: RowRead<Row, Reads>, context: StepContext<Env>) => Result,
    options?: StepOptions<Dropped, Row> & InferredOptions<Row, Reads, When>,
  ): WithStep<Input, Env, Row, AnyRow, Step | Name, HasFilter, Result, Dropped, When>;

  /**
   * Adds a step that is called once for many rows.
   * @param fn returns nothing, an array with an entry for each row, or a `Map` from `keys`. An entry
   *   is the fields to set, `undefined`, or an `Error`, which fails that row alone.
   */
  batch<
    Name extends string,
    Result extends BatchResult,
    Dropped extends Droppable<Row, EntryOf<Result>> = never,
    Reads extends Readable<Row> = undefined,
    When = never,
  >(
    name: Name,
    fn: (rows: RowRead<Row, Reads>[], context: BatchContext<Env>) => Result,
    options: BatchOptions<Dropped, Row> & InferredOptions<Row, Reads, When>,
  ): WithStep<Input, Env, Row, AnyRow, Step | Name, HasFilter, EntryOf<Result>, Dropped, When>;

  /**
   * Adds a step that splits a row into children, and takes those through another pipeline.
   * @param fn gives the children's inputs
   * @param child runs with the same `env`
   */
  each<
    Name extends string,
    ChildInput,
    ChildEnv,
    ChildRow,
    Child extends ChildInput & KeepsLiterals,
    Into extends string,
    Dropped extends Droppable<Row, Record<Into, ChildRow[]>> = never,
    Reads extends Readable<Row> = undefined,
    When = never,
  >(
    name: Name,
    fn: (row: RowRead<Row, Reads>, context: StepContext<Env>) => Children<Child>,
    child: Pipeline<ChildInput, ChildEnv, ChildRow, any, any, any> & SharesEnv<Env, ChildEnv>,
    options: EachOptions<Into, Child, Dropped> & InferredOptions<Row, Reads, When>,
  ): WithStep<
    Input,
    Env,
    Row,
    AnyRow,
    Step | Name,
    HasFilter,
    Record<Into, ChildRow[]>,
    Dropped,
    When
  >;

  /**
   * Adds a step that ends some rows as filtered, which is no failure.
   * @param test gives true, or a promise of true, for a row that goes on. A type guard narrows it.
   */
  filter<
    Name extends string,
    Test extends (row: RowRead<Row, Reads>, context: StepContext<Env>) => unknown,
    Reads extends Readable<Row> = undefined,
    When = never,
  >(
    name: Name,
    test: Test,
    options?: FilterOptions<Row> & InferredOptions<Row, Reads, When>,
  ): Pipeline<Input, Env, RowAfterFilter<Row, Test, When>, AnyRow, Step | Name, true>;

  /**
   * Runs one row through the steps. Resolves to the last step's instance, or to `undefined` if the
   * row was filtered out. If a step fails, rejects with its failure.
   */
  one(
    input: Input,
    ...options: OptionsArgument<Env, OneOptions<Env>>
  ): Promise<Row | IfFiltered<HasFilter>>;

  // A call of `run` or `resume` gets the default of `About`, so its callbacks always have `row`.
  // `Parameters<…>` gets the constraint, so a mock can call them without one.

  /** Runs every row of an iterable, an async iterable or a stream through the steps. */
  run<About extends Partial<FailedRow<AnyRow>> = FailedRow<AnyRow>>(
    source: Iterable<Input | PromiseLike<Input>> | AsyncIterable<Input>,
    ...options: OptionsArgument<
      Env,
      RunOptions<Input, Env, Row, AnyRow, Step, SummaryOf<HasFilter>, Uninferred<About>>
    >
  ): Promise<SummaryOf<HasFilter>>;

  /** Continues a journal's failed and unfinished rows from where they stopped. */
  resume<About extends Partial<FailedRow<AnyRow>> = FailedRow<AnyRow>>(
    options: ResumeOptions<Input, Env, Row, AnyRow, Step, SummaryOf<HasFilter>, Uninferred<About>>,
  ): Promise<SummaryOf<HasFilter>>;

  /** Streams the rows that have passed, with their histories, from a journal that has kept them. */
  results(options: ResultsOptions): AsyncIterable<Row>;

  /** Tells what this pipeline would change in a journal's rows. It calls no checkpoint. */
  diff(options: DiffOptions<Input, Env>): Promise<Diff>;
}

/**
 * A pipeline with one more step. `When` is what its option `when` returns, or `never` if it has none.
 * The condition has to be outermost: the compiler then works out no row until it knows the call's
 * arguments. With the condition inside, a long pipeline is too complex for it.
 */
type WithStep<
  Input,
  Env,
  Row,
  AnyRow,
  Step extends string,
  HasFilter extends boolean,
  Result,
  Dropped,
  When,
> = [When] extends [never]
  ? Pipeline<
      Input,
      Env,
      RowAfter<Row, Result, Dropped>,
      Joined<AnyRow | RowAfter<Row, Result, Dropped>>,
      Step,
      HasFilter
    >
  : Pipeline<
      Input,
      Env,
      RowMaybeAfter<Row, Result, Dropped>,
      Joined<AnyRow | RowAfter<Row, Result, Dropped>>,
      Step,
      HasFilter
    >;

/** The row that a pipeline ends with: `RowOf<typeof payments>`. */
export type RowOf<Of extends { one(...args: any): unknown }> = Of extends {
  results(options: any): AsyncIterable<infer Row>;
}
  ? Awaited<Row>
  : Awaited<ReturnType<Of['one']>>;

/**
 * Starts a pipeline, which has no steps yet.
 * @param name of the rows' root type, and of the pipeline in its journal
 */
export declare function pipeline<Input extends object = Record<string, any>, Env = unknown>(
  name: string,
  options?: PipelineOptions,
): Pipeline<Input, Env, Plain<Input>>;
