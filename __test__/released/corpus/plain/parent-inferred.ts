// An ancestor's type from an annotation.

import { utils } from 'mnemonica';
import { paid, type Order } from './shop.js';

export const before: Order | undefined = utils.parent(paid);
