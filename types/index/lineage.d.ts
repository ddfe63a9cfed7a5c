import type { TypesCollection } from './collection.js';
import type { Extracted } from './fields.js';

/** One step of a chain, as `utils.lineage` tells it. */
export interface LineageStep {
  /** The dotted path of the step's type. */
  type: string;
  /** The enumerable fields that this step set. */
  fields: Record<string, unknown>;
  /** What its constructor was given, or `undefined` if it was restored without that. */
  args: unknown[] | undefined;
  /** The time of construction, in milliseconds since the epoch. */
  timestamp: number;
}

/** A value that one step gave a field. */
export interface FieldOrigin<Value = unknown> {
  /** The dotted path of the step's type. */
  type: string;
  value: Value;
}

/** For each field that a step set, its values, the winner first. A type's members are absent. */
export type Explanation<Instance> = {
  [Key in keyof Extracted<Instance>]?: [FieldOrigin<Extracted<Instance>[Key]>, ...FieldOrigin[]];
};

/** The options of `utils.graph`. */
export interface GraphOptions {
  /** The language to write: `'mermaid'` unless set. */
  format?: 'mermaid' | 'dot' | undefined;
}

/** The options of `utils.snapshot`. */
export interface SnapshotOptions {
  /** Saves the constructors' arguments too, which `replay`, `fork()` and `clone` need. */
  args?: boolean | undefined;
  /** Names to leave out: at every step, and in every object that a field or an argument holds. */
  omit?: readonly (string | symbol)[] | undefined;
}

/** JSON, in which an object with the key `$` stands for what JSON cannot hold. */
export type SnapshotValue =
  null | boolean | number | string | SnapshotValue[] | { [key: string]: SnapshotValue };

/** One step of a {@link Snapshot}. */
export interface SnapshotStep {
  /** The dotted path of the step's type. */
  type: string;
  /** The position of its parent in `steps`. */
  parent: number | null;
  timestamp: number | null;
  fields: Record<string, SnapshotValue>;
  args?: SnapshotValue[];
  /** The plain object that a step without a parent was built on. */
  root?: SnapshotValue;
  /** What `setProps` added. */
  props?: Record<string, SnapshotValue>;
  attributes?: Record<string, { enumerable?: false; writable?: false; configurable?: false }>;
  integrity?: 'frozen' | 'sealed' | 'nonExtensible';
}

declare const snapshotOf: unique symbol;

/** Instances and their ancestors as JSON data. `Of` is what it restores to. */
export interface Snapshot<Of = unknown> {
  format: 1;
  /** The position in `steps` of the instance, or those of the instances, that it was taken of. */
  instances: number | number[];
  steps: SnapshotStep[];
  /** The objects that more than one place holds. */
  shared?: SnapshotValue[];
  /** Never present: it only carries the type. */
  readonly [snapshotOf]?: Of;
}

export interface Utils {
  /** The steps that made the instance, root first. */
  lineage(instance: object): LineageStep[];

  /** For each field, every step that set it, the winner first. */
  explain<Instance extends object>(instance: Instance): Explanation<Instance>;

  /** Draws an instance, an array of instances or a collection's types. It shows no values. */
  graph(target: object, options?: GraphOptions): string;

  /**
   * Saves an instance or an array of them, with every ancestor, as JSON data. That includes the
   * values that later steps hid, so `omit` what is secret.
   */
  snapshot<Of extends object>(
    instances: Of,
    options?: SnapshotOptions & { omit?: undefined },
  ): Snapshot<Of>;
  snapshot(instances: object, options: SnapshotOptions): Snapshot;

  /**
   * Builds the chains of a snapshot again, and runs no constructor or hook.
   * @param snapshot checked in full before anything is built; its type argument is not
   * @param collection where the types are looked up: `defaultTypes` unless given
   */
  restore<Of = unknown>(snapshot: Snapshot<Of>, collection?: TypesCollection): Of;
  restore<Of = unknown>(snapshot: unknown, collection?: TypesCollection): Of;

  /**
   * Runs the constructors again from the arguments in a snapshot. Gives a promise if one is async.
   * @param collection where the types are looked up: `defaultTypes` unless given
   */
  replay<Of = unknown>(snapshot: Snapshot<Of>, collection?: TypesCollection): Of | Promise<Of>;
  replay<Of = unknown>(snapshot: unknown, collection?: TypesCollection): Of | Promise<Of>;
}
