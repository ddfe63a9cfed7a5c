import type { TypesCollection } from './collection.js';
import type { Extracted } from './fields.js';

/** One step of a chain, as `utils.lineage` tells it. */
export interface LineageStep {
  /** The dotted path of the step's type. */
  type: string;
  /**
   * The enumerable fields that this step set. For a flat step, those that differ from its parent's.
   */
  fields: Record<string, unknown>;
  /** Of a flat step: the fields of its parent that it lacks. */
  removed?: string[];
  /** What its constructor was given, or `undefined` if it was restored without that. */
  args: unknown[] | undefined;
  /** The time of construction, in milliseconds since the epoch. */
  timestamp: number;
  /** Of a step that failed: what it threw. */
  error?: unknown;
}

/** The options of `utils.lineage` for an array. */
export interface LineageGraphOptions {
  /** Adds each instance's arguments. */
  args?: boolean | undefined;
  /** Adds these properties of `getProps(instance)`, such as `'__timestamp__'`. */
  props?: readonly string[] | undefined;
}

/** One instance of a {@link LineageGraph}. In its values another instance is `{ $ref: id }`. */
export interface LineageNode {
  type: { collection: string; path: string };
  /** The fields that this step set. */
  own: Record<string, SnapshotValue>;
  /** The id of its parent. */
  parent: string | null;
  args?: SnapshotValue[];
  props?: Record<string, SnapshotValue>;
}

/** Instances in the format that mnemonica's ports to Go and Python share. */
export interface LineageGraph {
  version: '1';
  /** The ids of the instances that were asked about. An id stays the same within a process. */
  heads: string[];
  /** The heads, their ancestors, and the instances that any of them hold, by id. */
  nodes: Record<string, LineageNode>;
}

/** A value that one step gave a field. */
export interface FieldOrigin<Value = unknown> {
  /** The dotted path of the step's type. */
  type: string;
  value: Value;
  /** Set if this flat step deleted the field. */
  removed?: true;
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

/** Carries the objects of one class through a snapshot. */
export interface Codec<Value = any, Data = any> {
  /** Whether this codec is for `value`. It is not asked about plain objects, arrays or instances. */
  is(value: unknown): boolean;
  /** Gives anything that a snapshot can carry, with no instance or cycle in it. */
  encode(value: Value): Data;
  decode(data: Data): Value;
}

/** Live ancestors and values, by the names that a snapshot holds in their place. */
export type Refs = Readonly<Record<string, object | symbol>>;

/** The options of `utils.restore` and `utils.replay`. */
export interface RestoreOptions {
  /** The codecs that the snapshot was taken with, under the same names. */
  codecs?: Readonly<Record<string, Codec | Pick<Codec, 'decode'>>> | undefined;
  /** What each name that was among the snapshot's `refs` stands for now. */
  refs?: Refs | undefined;
  /** The new paths of renamed types, by the old ones. Subtypes follow their type. */
  rename?: Readonly<Record<string, string>> | undefined;
}

/** The options of `utils.snapshot`. */
export interface SnapshotOptions {
  /** Saves the constructors' arguments too, which `replay`, `retry`, `fork()` and `clone` need. */
  args?: boolean | undefined;
  /**
   * What to leave out: names, which match in any object, and paths such as `'user.password'` or
   * `'cards[*].number'`. An omitted text is blanked in errors too.
   */
  omit?: readonly (string | symbol)[] | undefined;
  /**
   * Saves a description in place of a value that cannot be saved, where `snapshot` would otherwise
   * throw. A retried step that reads such a value is stopped.
   */
  lossy?: boolean | undefined;
  /** How to carry the objects of other classes, each codec under a name that loading looks for. */
  codecs?: Readonly<Record<string, Codec | Pick<Codec, 'is' | 'encode'>>> | undefined;
  /**
   * Objects to save by name alone. You supply them again, under the same names, to `restore`. An
   * ancestor among them is saved without its own ancestors.
   */
  refs?: Refs | undefined;
}

/** JSON, in which an object with the key `$` stands for what JSON cannot hold. */
export type SnapshotValue =
  null | boolean | number | string | SnapshotValue[] | { [key: string]: SnapshotValue };

/** One step of a {@link Snapshot}. One that was among the `refs` has only `ref`. */
export interface SnapshotStep {
  /** Its name among the `refs`. */
  ref?: string;
  /** The dotted path of the step's type. */
  type: string;
  /** The position of its parent in `steps`. */
  parent: number | null;
  timestamp: number | null;
  fields: Record<string, SnapshotValue>;
  /** The fields that a flat step deleted. */
  removed?: string[];
  /** What a step that failed threw. */
  error?: SnapshotValue;
  /** The error ended other steps too, so this one cannot be retried. */
  ambiguous?: true;
  args?: SnapshotValue[];
  /** The object that a step without a parent was built on. */
  root?: SnapshotValue;
  /** What `setProps` added. */
  props?: Record<string, SnapshotValue>;
  attributes?: Record<string, { enumerable?: false; writable?: false; configurable?: false }>;
  integrity?: 'frozen' | 'sealed' | 'nonExtensible';
}

declare const snapshotOf: unique symbol;

/** Instances and their ancestors as JSON data. `Of` is what it restores to. */
export interface Snapshot<Of = unknown> {
  /** The oldest format that can hold this snapshot. */
  format: 1 | 2 | 3;
  /** The position in `steps` of the instance, or those of the instances, that it was taken of. */
  instances: number | number[];
  steps: SnapshotStep[];
  /** The objects that more than one place holds. */
  shared?: SnapshotValue[];
  /** Never present: it only carries the type. */
  readonly [snapshotOf]?: Of;
}

/**
 * What a failed step throws: the error, which knows the step and its parent. `Row` is the type of
 * that parent. Read its fields from `instance`, because the error hides names that other software
 * acts on, such as `status`.
 */
export interface Failure<Row = Record<string, unknown>> extends Error {
  /** Whatever the step threw. */
  readonly originalError: unknown;
  /** The step's arguments, or `undefined` if it was restored without them. */
  readonly args: unknown[] | undefined;
  /** A blank instance of the failed type, which has the fields of the step's parent. */
  readonly instance: Row;
  /** The thrown error's stack, before any cleaner was applied to it. */
  readonly BaseStack: string;
  /** The fields of the row, as a plain object. */
  extract(): Row;
}

export interface Utils {
  /** These instances and all that they lead to, as a graph for other languages and tools. */
  lineage(instances: readonly unknown[], options?: LineageGraphOptions): LineageGraph;
  /** The steps that made the instance, root first. */
  lineage(instance: unknown): LineageStep[];

  /** For each field, every step that set it, the winner first. */
  explain<Instance extends object>(instance: Instance): Explanation<Instance>;

  /** Draws an instance, an array of instances or a collection's types. It shows no values. */
  graph(target: object, options?: GraphOptions): string;

  /**
   * Saves an instance, the error of a failed step, or an array of those, with every ancestor, as
   * JSON data. That includes the values that later steps hid, so `omit` what is secret.
   */
  snapshot<Of extends object>(
    instances: Of,
    options?: SnapshotOptions & { omit?: undefined; lossy?: false | undefined },
  ): Snapshot<Of>;
  /**
   * Saves instances and their ancestors as JSON data. With `lossy`, a field may come back without
   * its value, so the result does not carry their type.
   */
  snapshot(instances: unknown, options: SnapshotOptions & { lossy: boolean | undefined }): Snapshot;
  /**
   * Saves instances and their ancestors as JSON data, with options from a variable in which `lossy`
   * is only optional.
   */
  snapshot<Of extends object>(
    instances: Of,
    options?: SnapshotOptions & { omit?: undefined },
  ): Snapshot<Of>;
  /**
   * Saves instances and their ancestors as JSON data. With `omit`, fields may be missing, so the
   * result does not carry their type.
   */
  snapshot(instances: unknown, options?: SnapshotOptions): Snapshot;

  /**
   * Builds the chains of a snapshot again, and runs no constructor or hook. A step that failed
   * comes back as an errored instance.
   * @param snapshot checked in full before anything is built; its type argument is not
   * @param collection where the types are looked up: `defaultTypes` unless given
   */
  restore<Of = unknown>(
    snapshot: Snapshot<Of>,
    collection?: TypesCollection,
    options?: RestoreOptions,
  ): Of;
  restore<Of = unknown>(
    snapshot: unknown,
    collection?: TypesCollection,
    options?: RestoreOptions,
  ): Of;

  /**
   * Runs the constructors again from the arguments in a snapshot. Gives a promise if one is async.
   * A step that failed is not run, and comes back as an errored instance.
   * @param collection where the types are looked up: `defaultTypes` unless given
   */
  replay<Of = unknown>(
    snapshot: Snapshot<Of>,
    collection?: TypesCollection,
    options?: RestoreOptions,
  ): Of | Promise<Of>;
  replay<Of = unknown>(
    snapshot: unknown,
    collection?: TypesCollection,
    options?: RestoreOptions,
  ): Of | Promise<Of>;

  /**
   * Whether `error` is what a failed step threw, or what `restore` made of that. The type argument
   * is not checked.
   */
  isFailure<Row = Record<string, unknown>>(error: unknown): error is Failure<Row>;

  /**
   * Runs the step that failed again, on its parent. Gives a promise if the step is async.
   * @param error what the step threw, or what `restore` made of that
   * @param args with none, the step's own arguments are used
   */
  retry<Result = any>(error: unknown, ...args: unknown[]): Result;

  /**
   * Runs `action`, and makes it throw if it reads a value that was left out of the snapshot that
   * `instance` came from. `retry` does this for the retried step; use this in the steps after it.
   * @param instance the `this` of the step whose work `action` is
   */
  guarded<Result>(instance: object, action: () => Result): Result;
}
