// Classes that extend FlatStep.

import { call, createTypesCollection, decorate, FlatStep, utils } from 'mnemonica';
import type { DecoratedClass } from 'mnemonica';
import { exact } from './exact.js';

const rows = createTypesCollection({ flat: true });

// A root type, and a parent that is given as an instance type.
export const Parsed = rows.define(
  'Parsed',
  class extends FlatStep<{}> {
    readonly pin: string = '1234';
    constructor(public net: number) {
      super();
    }
  },
);
type Parsed = InstanceType<typeof Parsed>;
const parsed = new Parsed(10);

export class Priced extends FlatStep<Parsed> {
  gross: number;
  constructor(rate: number) {
    super();
    exact<number>()(this.net);
    // @ts-expect-error the parent has no such field
    void this.nett;
    // @ts-expect-error an undeclared deletion would make the type wrong
    delete this.net;
    this.gross = this.net * rate;
  }
}
const priced = Parsed.define('Priced', Priced).lookup('Parsed');
exact<{ readonly pin: string; net: number; gross: number }>()(
  utils.extract(new priced(10).Priced(1.2)),
);
// @ts-expect-error the rate is a number
new priced(10).Priced('1.2');

// A deleted field is gone from the step and from its subtypes.
export class Safe extends FlatStep<Parsed, 'pin'> {
  digits = this.pin!.length;
  constructor() {
    super();
    exact<string | undefined>()(this.pin);
    delete this.pin;
  }
}
type SafeRow = { net: number; digits: number };
const SafeType = Parsed.define('Safe', Safe);
exact<SafeRow>()(utils.extract(new SafeType()));
exact<SafeRow>()(utils.extract(call(parsed, SafeType)));
exact<SafeRow>()(utils.extract(new (SafeType.define('Later', class {}))()));
// @ts-expect-error only a field of the parent can be deleted
class Misspelt extends FlatStep<Parsed, 'pinn'> {}

// The parent may be a plain shape, and `declare` may repeat a field.
export const Declared = Parsed.define(
  'Declared',
  class extends FlatStep<{ pin: string }, 'pin'> {
    declare pin?: string;
  },
);
exact<{ net: number }>()(utils.extract(new Declared()));

// The parent may be a class. What that deleted stays away, until a step requires it again.
class Sent extends FlatStep<Safe> {}
class Anonymous extends FlatStep<Safe, 'net'> {}
class Reset extends FlatStep<Safe> {
  pin = '0000';
}
exact<SafeRow>()(utils.extract(new (SafeType.define('Sent', Sent))()));
exact<{ digits: number }>()(utils.extract(new (SafeType.define('Anonymous', Anonymous))()));
exact<string>()(new (SafeType.define('Reset', Reset))().pin);

// A field changes its type once the parent's is left out.
class Rounded extends FlatStep<Omit<Parsed, 'net'>> {
  declare net: bigint;
}
exact<bigint>()(new (Parsed.define('Rounded', Rounded))().net);

// With no argument `this` may have any field, and those that are declared keep their types.
class Loose extends FlatStep {
  declare pin?: string;
  constructor() {
    super();
    this.anything = this.net;
    delete this.pin;
  }
}
const loose = new (Parsed.define('Loose', Loose))();
exact<string | undefined>()(loose.pin);
exact<number>()(loose.net);

// A base class of the project's own may stand between.
abstract class Audited extends FlatStep<Parsed, 'pin'> {
  at = new Date();
}
class Checked extends Audited {
  isFree = this.net === 0;
}
const checked = new (Parsed.define('Checked', Checked))();
exact<{ net: number; at: Date; isFree: boolean }>()(utils.extract(checked));

// Decorated.
@decorate(Parsed)
export class Masked extends FlatStep<Parsed, 'pin'> {
  mask = '****';
}
exact<{ net: number; mask: string }>()(utils.extract(call(parsed, Masked)));
const Shown = (Masked as DecoratedClass<typeof Masked, 'flat'>).define('Shown', class {});
exact<{ net: number; mask: string }>()(utils.extract(new Shown()));

// In a chain, the parent's field shows through.
const Chained = createTypesCollection().define('Parsed', function (this: { pin: string }) {});
exact<string>()(new (Chained.define('Safe', Safe))().pin);
