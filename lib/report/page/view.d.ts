// The data in a page: what `../view.js` makes, and this folder shows. Its texts are `visible`.

import type { InnermostCause, Row, RowError } from '../../native/journal.js';
import type { Advice } from '../advice.js';
import type { Suspect } from '../wording.js';

export interface View {
  headline: string;
  /** Why the counts are not those of a finished job. */
  warning?: string;
  facts: string[];
  written: string;
  runCount: number;
  /** The latest ones. */
  runs: { id: number; text: string }[];
  total: number;
  /** Those that nothing comes before. */
  steps: ViewStep[];
  groups: ViewGroup[];
  notes: string[];
  advice: Advice[];
  /** With `--key` after it, this shows a row. */
  command: string;
  samplesPerGroup: number;
  /** Whether every failed key is in a group's `packedKeys`. */
  hasAllKeys: boolean;
  /** Whether details were left out for the page's size. */
  isShortened: boolean;
}

export interface ViewStep {
  id: number;
  name: string;
  count: number;
  countText: string;
  filtered?: string;
  /** The steps at which its children failed. */
  children?: ViewStep[];
  next: ViewStep[];
}

export interface ViewGroup {
  stepIds: number[];
  step: string;
  /** The step that made them, if the group counts children. */
  childrenOf?: string;
  name: string;
  message: string;
  tags?: string[];
  cause?: InnermostCause;
  isFinal: boolean;
  count: number;
  countText: string;
  /** From 0 to 1. */
  share: number;
  shareText: string;
  suspects: Suspect[];
  rows: ViewRow[];
  packedKeys?: string;
}

type Unchanged = 'key' | 'steps' | 'fields' | 'moreFields' | 'moreChildren' | 'held' | 'attempts';

export interface ViewRow extends Pick<Row, Unchanged> {
  label: string;
  /** The option that shows it in a terminal. */
  flag: string;
  children: { key: string; fate: string }[];
  error: ViewError | null;
}

export interface ViewError extends Omit<RowError, 'stack'> {
  stack: string[];
}
