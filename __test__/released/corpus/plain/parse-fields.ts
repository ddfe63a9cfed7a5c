// A step's own fields are there.

import { utils } from 'mnemonica';
import type { Extracted } from 'mnemonica';
import { order, paid } from './shop.js';

export const total: number = utils.parse(order).props.total;
export const by: string = utils.parse(paid).props.by;
export const last: string = utils.deepParse(paid)[0].props.by;

export const ownOf = <T extends object>(instance: T): Extracted<T> => utils.parse(instance).props;
