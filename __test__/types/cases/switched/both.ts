// What compiles against both 0.9.99787 and 1.3.1.

import * as api from 'mnemonica';
import { apply, bind, call, createTypesCollection, defaultTypes, define } from 'mnemonica';
import type { IDEF, TypeConstructor } from 'mnemonica';

interface Pen {
  ink: number;
}
const Pen = define('Pen', function (this: Pen) {});
const Capped = Pen.define('Capped', function (this: { cap: string }) {});
const pen = new Pen();
declare const name: string;

// Handlers that only throw.
Pen.define('Dry', function () {
  throw new Error();
});
Pen.define('Lost', async function (this: Pen) {
  throw new Error();
});

// Handlers and types under a cast.
const cast = function () {
  this.ink = 1;
} as TypeConstructor<Pen>;
new (define('Cast', cast))().ink satisfies number;
declare const handler: IDEF<Pen>;
apply({}, handler);
call({}, handler, 1);
bind({}, handler)(1);
declare const list: unknown[] | undefined;
apply(pen, Capped, list);

// Arguments that are typed loosely.
declare const callable: CallableFunction;
declare const either: string | CallableFunction;
define('Marker', { submitStack: true });
define('Callable', callable, { ModificationConstructor: callable as never });
define(either, callable);
abstract class Tool {}
define('Tool', Tool);

// Generic helpers.
export function register<Class extends new () => unknown>(type: Class) {
  Object.setPrototypeOf(type.prototype, new (define(name, type))());
}
export function make<Fields extends object>(given: IDEF<Fields>): Fields {
  return new (define('Made', given))();
}
export function extend<Class extends new () => object>(type: Class) {
  call(pen, type);
  apply(pen, type);
}

// One type or collection stands for another.
export const types: ReturnType<typeof define>[] = [Pen, Capped];
export const collections: (typeof defaultTypes)[] = [createTypesCollection()];
export const made: ReturnType<typeof createTypesCollection> = defaultTypes;
define.call(made, 'Pen', function () {}, {});
Pen.bind({ host: 'h' })();

// Names that are computed.
new api.errors[name]('detail').message satisfies string;
api.utils[name](pen);
void [defaultTypes[name], api.mnemonica[name]];
defaultTypes.hooks[name].forEach(() => {});
api.utils.pick(pen, ['ink'], 'ink');

// Records.
const type = api.getProps(pen)!.__type__;
void [type.title.length, type.hooks, type.prototype, type.constructHandler(), Pen.__type__];
api.getProps(new Error())!.__type__.TypeName satisfies string;
