// Nothing tells what an ancestor is, so an annotation must not be taken on trust.

import { utils } from 'mnemonica';
import { paid } from './shop.js';

// @ts-expect-error it is only known to be an object
export const first: Date | undefined = utils.parent(paid);
// @ts-expect-error it is only known to be an object
export const second: Date | undefined = paid.parent();
// @ts-expect-error it is only known to be an object
export const third: Date | undefined = utils.parent(paid, 'Order');
// @ts-expect-error it is only known to be an object
export const fourth: Date | undefined = paid.parent('Order');
