// The format of a snapshot, kept as the numbers that there were.

import { utils } from 'mnemonica';
import { order } from './shop.js';

export const format: 1 | 2 = utils.snapshot(order).format;
