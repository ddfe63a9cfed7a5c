import type { TypesCollection } from '../../index.js';
import type {
  OneOptions,
  OptionsArgument,
  PipelineOptions,
  ResumeOptions,
  RunOptions,
  StepContext,
  StepOptions,
  Summary,
} from './options.js';
import type { Droppable, Joined, Plain, RowAfter, StepResult } from './rows.js';

/**
 * Steps that a row goes through, in order.
 * @template Input what the source gives
 * @template Env what the steps get as `env`
 * @template Row the row after the last step
 * @template AnyRow the row at any step, as a failure or `patch` has it
 * @template Step the names of the steps
 */
export interface Pipeline<Input, Env, Row = Input, AnyRow = Row, Step extends string = never> {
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
  >(
    name: Name,
    fn: (row: Row, context: StepContext<Env>) => Result,
    options?: StepOptions<Dropped>,
  ): Pipeline<
    Input,
    Env,
    RowAfter<Row, Result, Dropped>,
    Joined<AnyRow | RowAfter<Row, Result, Dropped>>,
    Step | Name
  >;

  /** Takes one row through. Resolves to the last step's instance, or rejects with a failure. */
  one(input: Input, ...options: OptionsArgument<Env, OneOptions<Env>>): Promise<Row>;

  /** Takes every row of an iterable, an async iterable or a stream through. */
  run(
    source: Iterable<Input | PromiseLike<Input>> | AsyncIterable<Input>,
    ...options: OptionsArgument<Env, RunOptions<Input, Env, Row, AnyRow, Step>>
  ): Promise<Summary>;

  /** Takes a journal's failed and unfinished rows to the end. */
  resume(options: ResumeOptions<Input, Env, Row, AnyRow, Step>): Promise<Summary>;
}

/** The row that a pipeline ends with: `RowOf<typeof payments>`. */
export type RowOf<Of extends { one(...args: any): unknown }> = Awaited<ReturnType<Of['one']>>;

/**
 * Starts a pipeline, which has no steps yet.
 * @param name of the rows' root type, and of the pipeline in its journal
 */
export declare function pipeline<Input extends object = Record<string, any>, Env = unknown>(
  name: string,
  options?: PipelineOptions,
): Pipeline<Input, Env, Plain<Input>>;
