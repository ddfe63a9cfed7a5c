import type { Snapshot } from '../../index.js';
import type { EnvOption, OptionsArgument, Patch, RowKey, Signal } from './options.js';
import type { Pipeline } from './pipeline.js';

/** What is used of BullMQ's `Job`. */
export interface BullmqJob<Data = any> {
  readonly id?: string | undefined;
  readonly data: Data;
  readonly timestamp: number;
  readonly failedReason?: string | undefined;
  updateData(data: any): Promise<unknown>;
}

/** What is used of BullMQ's `Queue`. */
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
export type BullmqOptions<Input, Env, AnyRow> = EnvOption<Env> & {
  /** Gives the row's key, which is otherwise the job's id. */
  key?: ((row: Input) => RowKey) | undefined;
  /** Gives fields to correct or to supply before a later attempt goes on with a saved row. */
  patch?: Patch<AnyRow, BullmqJob<Input>> | undefined;
};

/**
 * Makes a processor for BullMQ's `Worker`. A job's data is the input, and a later attempt goes on
 * from the failed step or the last checkpoint. The job's result is the row's fields as JSON data.
 */
export declare function bullmqProcessor<Input, Env, Row, AnyRow, Step extends string>(
  pipeline: Pipeline<Input, Env, Row, AnyRow, Step>,
  ...options: OptionsArgument<Env, BullmqOptions<Input, Env, AnyRow>>
): (job: BullmqJob<Input>, token?: string, signal?: Signal) => Promise<Record<string, unknown>>;

/** The snapshots of a queue's failed jobs, oldest first. */
export declare function bullmqFailures(queue: BullmqQueue): Promise<Snapshot[]>;
