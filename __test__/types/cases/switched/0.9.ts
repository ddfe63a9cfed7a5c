// What compiles against 0.9.99787 alone.

import { defaultTypes, define, lookup } from 'mnemonica';
import type { _Internal_TC_ } from 'mnemonica';

const Lamp = define('Lamp', function () {
  this.lit = true;
} as _Internal_TC_<{ lit: boolean }>);
new Lamp().extract();
define('Off', function () {}, false);
lookup.call(defaultTypes, 'Lamp');
Lamp.define<{ watts: number }, { lit: boolean; watts: number }>('Rated', function () {});

const log = (data: { TypeName?: string; inheritedInstance: object }) => void data;
defaultTypes.registerHook('preCreation', log);
Lamp.registerHook('preCreation', log);
