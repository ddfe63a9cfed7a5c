// `keyof` a type, and mapped types over it.

import type { TypeClass } from 'mnemonica';
import { exact } from './exact.js';
import { Order } from './shop.js';

type Member = Exclude<keyof TypeClass, Capitalize<string> | symbol>;
type Texts = { [Key in Member as TypeClass[Key] extends string ? Key : never]: TypeClass[Key] };
export const texts: Texts = { title: Order.title, prototype: {} };

export const isClosed: string extends Member ? false : true = true;

declare const withoutTitle: Omit<typeof Order, 'title'>;
exact<boolean>()(withoutTitle.isSubType);
// @ts-expect-error it was left out
void withoutTitle.title;
// @ts-expect-error a misspelt member
export const key: keyof typeof Order = 'titel';
// @ts-expect-error a misspelt member
export type Picked = Pick<typeof Order, 'titel'>;
// @ts-expect-error a misspelt member
void Order.isSubtype;

// An assigned subtype is `any`.
Order.Gift = function (this: any, options: any) {
  this.note = options.note;
};
Order.Boxed = class {};
export const Gift: TypeClass<{ note: string }> = Order.Gift;
export const Wrapped = Order.Gift.define('Wrapped', function () {});
