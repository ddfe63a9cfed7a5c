// The JSON that crates/report gives. All its texts are users', and none is escaped.

/** The true count is at most `missed` higher. That is 0 unless the input was a pipe. */
export interface Counted {
  count: number;
  missed: number;
}

/** How to ask for a row. In a journal, only a refused row has a `line`. */
export interface Place {
  key: string | null;
  line: number | null;
}

export interface Problems {
  /** How many records could not be read. */
  unreadable: number;
  /** A sentence for each of the first ones. */
  problems: string[];
}

export interface Report extends Problems {
  total: number;
  /** Largest first. Where there are too many, the rarest are left out. */
  groups: Group[];
  /** No cause that was left out has more rows than this. */
  largestUnlisted: number;
  /** The types that failed. */
  steps: (Counted & { path: string })[];
  samplesPerGroup: number;
  /** How many saved instances were no failure. */
  notFailed: number;
  journal: Journal | null;
}

export interface Journal {
  pipeline: string;
  /** Those of the last run. */
  steps: string[];
  /** What ended the last `run`, unless that is complete or still under way. */
  cutShortBy: 'aborted' | 'maxFailures' | 'error' | 'kill' | null;
  passed: number;
  filtered: number;
  unfinished: number;
  refused: number;
  held: number;
  heldKey: string | null;
}

export interface Group extends Counted {
  path: string;
  name: string;
  message: string;
  common: Common[];
  first: Place;
  /** Each is a `Row` as JSON. */
  samples: string[];
}

export interface Common extends Counted {
  field: string;
  /** The value, much as JavaScript would write it. */
  text: string;
  setBy: string[];
  isEverywhere: boolean;
}

export interface Found extends Problems {
  total: number;
  /** The first of them. */
  rows: Row[];
  isJournal: boolean;
  hasPassed: boolean;
  /** The step that filtered the row. */
  filteredAt: string | null;
}

export interface Row extends Place {
  /** The steps that passed. */
  steps: string[];
  /** A change's `step` is an index in `steps`, and its `text` is `null` for a deletion. */
  fields: { name: string; changes: { step: number; text: string | null }[] }[];
  moreFields: number;
  error: (Attempt & { stack: string; details: { name: string; text: string }[] }) | null;
  attempts: Attempt[];
  held: string | null;
}

export interface Attempt {
  step: string;
  name: string;
  message: string;
  time: number | null;
}
