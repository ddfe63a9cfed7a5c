// The data in a page: what `../page.js` writes, and `script.js` shows.

import type { Row } from '../../native/journal.js';

export interface View {
  headline: string;
  facts: string[];
  total: number;
  /** Those that nothing comes before. */
  steps: ViewStep[];
  groups: ViewGroup[];
  notes: string[];
  retry?: string;
  samplesPerGroup: number;
  /** Whether common values or samples were left out for the page's size. */
  isShortened: boolean;
}

export interface ViewStep {
  id: number;
  name: string;
  count: number;
  countText: string;
  next: ViewStep[];
}

export interface ViewGroup {
  stepId?: number;
  step: string;
  name: string;
  message: string;
  count: number;
  countText: string;
  common: { field: string; text: string; where: string; isEverywhere: boolean }[];
  rows: ViewRow[];
}

export interface ViewRow extends Row {
  label: string;
  /** The lines of the error's stack. */
  frames: string[];
}
