// A snapshot that may hold descriptions in place of values.

import { utils } from 'mnemonica';
import type { Failure, SnapshotOptions } from 'mnemonica';
import { order, type Order } from './shop.js';

const { restore, snapshot } = utils;
const stored = { lossy: true };
export const annotated: SnapshotOptions = { lossy: true, omit: ['card'] };

export function totals(lossy: boolean, whole: Omit<SnapshotOptions, 'omit'>): number {
  // @ts-expect-error the total may be a description
  void restore(snapshot(order, { lossy: true })).total;
  // @ts-expect-error the total may be a description
  void restore(snapshot(order, { lossy })).total;
  // @ts-expect-error the total may be a description
  void restore(snapshot(order, stored)).total;
  // @ts-expect-error the total may be a description
  void restore(snapshot(order, { ...whole, lossy: true })).total;
  return restore(snapshot(order, { lossy: false })).total;
}

export const save = (error: unknown, options: Pick<SnapshotOptions, 'lossy'>) =>
  snapshot(error, options);

export function failureIn(error: unknown): Failure<Order> | undefined {
  return utils.isFailure<Order>(error) ? error : undefined;
}
