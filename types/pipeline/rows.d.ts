// A row's type is not derived from the one before it, because such types nest with each step until
// the compiler gives up. It is taken apart into a union of entries, and built anew from those.

type Entry<Key, Value> = [key: Key, value: Value];

/** The names that an object declares one by one, without its index signatures. */
type NamesOf<Row> = Row extends unknown
  ? keyof { [Key in keyof Row as {} extends Record<Key, 0> ? never : Key]: 0 }
  : never;

type EntriesOf<Row> = Row extends unknown
  ? NamedEntries<Required<Row>, NamesOf<Row>> | IndexEntry<Row>
  : never;

type NamedEntries<Row, Key> = Key extends keyof Row ? Entry<Key, Row[Key]> : never;

type IndexEntry<Row> = string extends keyof Row ? Entry<string, Row[string & keyof Row]> : never;

/** The names that are required in every member of a union. */
type CertainIn<Rows> = Exclude<NamesOf<Rows>, LackedByAny<Rows, NamesOf<Rows>>>;

type LackedByAny<Row, Key> = Row extends unknown
  ? Key extends keyof Row
    ? {} extends Pick<Row, Key>
      ? Key
      : never
    : Key
  : never;

/** Entries with the same key give the union of their values. */
type RowFrom<Entries, Certain> = Flattened<
  { [It in Entries as CertainKey<KeyOf<It>, Certain>]: ValueOf<It> } & {
    [It in Entries as Exclude<KeyOf<It>, CertainKey<KeyOf<It>, Certain>>]?: ValueOf<It>;
  }
>;

type KeyOf<It> = It extends Entry<infer Key extends PropertyKey, unknown> ? Key : never;
type ValueOf<It> = It extends Entry<unknown, infer Value> ? Value : never;
type CertainKey<Key, Certain> = string extends Key ? Key : Key & Certain;

/** The condition makes a hover show the fields, and not this name. */
type Flattened<Row> = Row extends unknown ? { [Key in keyof Row]: Row[Key] } : never;

/** The same row as one plain list of fields. */
/** @internal */
export type Plain<Row> = Row extends unknown ? Joined<Row> : never;

/** One row for a union of rows. A field that some of them lack is optional. */
/** @internal */
export type Joined<Rows> = RowFrom<EntriesOf<Rows>, CertainIn<Rows>>;

/** The fields that a step sets, if it returns `Result`. */
type SetBy<Result> = 0 extends 1 & Awaited<Result>
  ? Record<string, any>
  : OrNoFields<Awaited<Result>>;

type OrNoFields<Result> = Result extends object ? Result : {};

/** The names that a step can drop. */
/** @internal */
export type Droppable<Row, Result> = KeyOfAny<Row | SetBy<Result>>;

type KeyOfAny<Row> = Row extends unknown ? keyof Row : never;

/** The row after a step: what `Object.assign` and `delete` make of it. */
/** @internal */
export type RowAfter<Row, Result, Dropped> = Row extends unknown
  ? RowFrom<
      | Exclude<EntriesOf<Row>, Entry<CertainIn<SetBy<Result>> | Dropped, unknown>>
      | Exclude<EntriesOf<SetBy<Result>>, Entry<Dropped, unknown>>,
      CertainIn<Row> | CertainIn<SetBy<Result>>
    >
  : never;

/** The row after a step that `when` may have skipped. */
/** @internal */
export type RowMaybeAfter<Row, Result, Dropped> = Row extends unknown
  ? Joined<Row | RowAfter<Row, Result, Dropped>>
  : never;

/** The row after a filter. If `when` may have skipped the filter, the row is not narrowed. */
/** @internal */
export type RowAfterFilter<Row, Test, When> = [When] extends [never]
  ? Test extends (row: any, context: any) => row is infer Guarded
    ? Narrowed<Row, Guarded>
    : Row
  : Row;

type Narrowed<Row, Guarded> = Row extends Guarded
  ? Row
  : [Row & Guarded] extends [never]
    ? never
    : Plain<Row & Guarded>;

/** What the option `reads` may be. */
/** @internal */
export type Readable<Row> = readonly KeyOfAny<Row>[] | LiteralHint<KeyOfAny<Row>> | undefined;

/** If any name is allowed, the compiler keeps the written ones only if it sees a literal here. */
type LiteralHint<Key> = string extends Key ? readonly ''[] : never;

/** The row as a step gets it. */
/** @internal */
export type RowRead<Row, Reads> = [Reads] extends [undefined]
  ? Row
  : Picked<Row, Extract<Reads, readonly unknown[]>[number]>;

type Picked<Row, Key> = Row extends unknown ? Flattened<Pick<Row, Key & keyof Row>> : never;

/** An object of fields. The symbols rule out arrays, maps, promises, dates and functions. */
/** @internal */
export type Fields = object & {
  [Symbol.iterator]?: never;
  [Symbol.toStringTag]?: never;
  [Symbol.toPrimitive]?: never;
  [Symbol.hasInstance]?: never;
};

/**
 * What a failed step throws: an error of the class that was thrown, which also has the row's
 * fields and its history. Fields that other software acts on, such as `code` and `status`, are on it
 * only in `where` and `patch`.
 */
export type RowFailure<Row = {}> = Error & {
  /** What the step threw. */
  readonly originalError: unknown;
} & { [Key in keyof Row as Exclude<Key, keyof Error | 'originalError'>]?: Row[Key] };

export {};
