// FlatStep from JavaScript.

import { createTypesCollection, FlatStep, utils } from 'mnemonica';
import { exact } from './exact.js';

class Loose extends FlatStep {
  constructor() {
    super();
    this.gross = Number(this.net) * 1.2;
    delete this.pin;
  }
}

/** @typedef {{ net: number, pin: string }} Fields */

/** @extends {FlatStep<Fields, 'pin'>} */
class Safe extends FlatStep {
  constructor() {
    super();
    this.gross = this.net * 1.2;
    delete this.pin;
  }
}

const Form = createTypesCollection({ flat: true }).define(
  'Form',
  /** @this {Fields} */ function () {},
);
/** @type {ReturnType<typeof exact<number>>} */
const isNumber = exact();
isNumber(new (Form.define('Loose', Loose))().gross);
const safe = utils.extract(new (Form.define('Safe', Safe))());
isNumber(safe.net);
// @ts-expect-error it is gone
void safe.pin;
