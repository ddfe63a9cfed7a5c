import type { Snapshot } from '../../index.js';
import type { EnvOption, IfFiltered, OptionsArgument, Patch, RowKey, Signal } from './options.js';
import type { Pipeline } from './pipeline.js';

/** The part of BullMQ's `Job` that is used. */
export interface BullmqJob<Data = any> {
  readonly id?: string | undefined;
  readonly data: Data;
  readonly timestamp: number;
  readonly failedReason?: string | undefined;
  updateData(data: any): Promise<unknown>;
}

/** The part of BullMQ's `Queue` that is used. */
export interface BullmqQueue {
  readonly name: string;
  getJobs(
    states: 'failed'[],
    start: number,
    end: number,
    oldestFirst: boolean,
  ): Promise<(BullmqJob | undefined)[]>;
}

/** The options of `bullmqProcessor`. */
export type BullmqOptions<Input, Env, AnyRow, Step extends string = never> = EnvOption<Env> & {
  /** Gives the row's key, which is otherwise the job's id. */
  key?: ((row: Input) => RowKey) | undefined;
  /** Returns fields to correct or to add before a later attempt continues a saved row. */
  patch?: Patch<AnyRow, BullmqJob<Input>> | undefined;
  /** Restarts a later attempt at this step, for a bug in a step before the one that failed. */
  from?: Step | undefined;
  /** Lets a job run a checkpoint again if its data, or a step's version, has changed. */
  rerun?: 'changed' | undefined;
};

/**
 * Makes a processor for BullMQ's `Worker`. A job's data is the input, and a later attempt goes on
 * from the failed step or the last checkpoint. The job's result is the row's fields as JSON data,
 * or `undefined` if it was filtered out.
 */
export declare function bullmqProcessor<
  Input,
  Env,
  Row,
  AnyRow,
  Step extends string,
  HasFilter extends boolean = false,
  From extends Step = never,
>(
  pipeline: Pipeline<Input, Env, Row, AnyRow, Step, HasFilter>,
  ...options: OptionsArgument<Env, BullmqOptions<Input, Env, AnyRow, From>>
): (
  job: BullmqJob<Input>,
  token?: string,
  signal?: Signal,
) => Promise<Record<string, unknown> | IfFiltered<HasFilter>>;

/** The snapshots of a queue's failed jobs, oldest first. */
export declare function bullmqFailures(queue: BullmqQueue): Promise<Snapshot[]>;
