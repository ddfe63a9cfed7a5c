import { createContainer, define } from 'mnemonica/moa';
import type { Base, Instance } from 'mnemonica/moa';
import { exact } from './exact.js';

// Fields come from the `this` of `$ctor`, arguments from its parameters, members from the rest.
export const Meter = define('meter', {
  $ctor(this: { reading: number }, reading: number, _note?: string) {
    this.reading = reading;
  },
  unit: 'kWh',
  label(prefix: string) {
    exact<number>()(this.reading);
    exact<string>()(this.unit);
    this.injectedLater.use();
    return `${prefix}${this.reading}`;
  },
  $static: {
    count: 0,
    next(): number {
      return ++this.count;
    },
  },
});
export const meter = new Meter(3);
exact<number>()(meter.reading);
exact<string>()(meter.label('#'));
exact<'meter'>()(meter.getType());
exact<number>()(Meter.count);
exact<number>()(Meter.next());
exact<'reading' | 'unit' | 'label' | 'getType'>()('' as keyof typeof meter);
// @ts-expect-error the reading is required
new Meter();
// @ts-expect-error the reading is a number
new Meter('3');
// @ts-expect-error only a `$single` type can be called
Meter(3);

// `$ctor` needs no annotated `this`.
export const Note = define('note', {
  $ctor(text: string) {
    this.text = text;
  },
  size() {
    return Number(this.text.length);
  },
});
exact<number>()(new Note('a').size());
exact<[text: string]>()([''] as ConstructorParameters<typeof Note>);

export const Clock = define('clock', { $single: true, now: () => Date.now() });
exact<number>()(Clock().now());
exact<number>()(Clock.getInstance().now());
exact<'clock'>()(new Clock().getType());

exact<Instance>()(new (define('anything'))());
exact<undefined>()(define('meter', null));
// @ts-expect-error a definition is an object or a function
define('meter', 1);
// @ts-expect-error a parent is given by name
define('meter', { $extend: Meter });
// @ts-expect-error no such lifestyle
define('meter', { $di: { $current: { lifestyle: 'forever' } } });
define('wired', { $di: { $ctor: { a: 'meter', b: null }, c: { type: 'meter' }, d: 1 } });

// A container that knows its names types what parents and mixins pass on.
interface Shapes {
  shape: { area(): number; sides: number; getType(): 'shape' };
}
interface Traits {
  named: { title(): string; sides: string };
  dated: { since(): Date };
}
export const shapes = createContainer<Shapes, Traits>();

export const Square = shapes.define('square', ($base: Base<Shapes['shape']>) => ({
  $extend: 'shape',
  $mixin: { names: 'named', dates: 'dated' },
  $static: { $mixin: { names: 'named' } },
  $ctor(this: { side: number }, side: number) {
    $base.$ctor.call(this);
    this.side = side;
  },
  double() {
    exact<() => number>()($base.area);
    exact<number>()(this.side);
    return this.area() * 2;
  },
}));
export const square = new Square(2);
exact<number>()(square.double());
exact<number>()(square.area());
exact<string>()(square.sides);
exact<Date>()(square.since());
exact<Traits['named']>()(square.names);
exact<string>()(Square.title());
exact<'square'>()(square.getType());

export const Untyped = define('untyped', ($base) => ({
  $extend: 'meter',
  label(): string {
    return $base.label.call(this, '');
  },
}));
exact<string>()(new Untyped().label());

shapes.mixin('dated', function () {
  exact<Traits['dated']>()(this);
  this.since = () => new Date();
});
shapes.mixin('other', class {});
shapes.mixin('other', null);
// @ts-expect-error the class lacks `since`
shapes.mixin('dated', class {});
// @ts-expect-error a mixin is a function
shapes.mixin('other', {});
