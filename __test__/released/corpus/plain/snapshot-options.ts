// Options of `snapshot` that are kept in a variable, and omit nothing.

import { utils } from 'mnemonica';
import type { Snapshot, SnapshotOptions } from 'mnemonica';
import { order, type Order } from './shop.js';

const { restore, snapshot } = utils;
type Whole = Omit<SnapshotOptions, 'omit'>;

export function totals(whole: Whole, all: SnapshotOptions, perhaps?: Whole): number[] {
  const { omit: _omit, ...rest } = all;
  return [
    restore(snapshot(order, whole)).total,
    restore(snapshot(order, perhaps)).total,
    restore(snapshot(order, rest)).total,
    restore(snapshot<Order>(order, whole)).total,
    restore(snapshot(order, { ...whole, args: true })).total,
    restore(snapshot(order, { ...all, omit: undefined })).total,
  ];
}

export function save<T extends object, Options extends Whole>(of: T, how: Options): Snapshot<T> {
  return snapshot(of, how);
}

export function incomplete(all: SnapshotOptions) {
  // @ts-expect-error the total may have been left out
  void restore(snapshot(order, all)).total;
  // @ts-expect-error it has been
  void restore(snapshot(order, { omit: ['total'] })).total;
}
