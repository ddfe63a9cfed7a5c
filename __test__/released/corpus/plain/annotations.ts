// Values that are kept under the names of their types.

import * as api from 'mnemonica';
import { Order, order, paid, Paid, Stored, type OrderFields } from './shop.js';

export const absorbers: api.TypeAbsorber[] = [
  Order.define,
  api.defaultTypes.define,
  api.mnemonica.define,
  api.createTypesCollection().define,
];
export const lazyAbsorber: api.LazyAbsorber = Order.lazy;
export const lookup: api.TypeLookup = Order.lookup;
export const types: api.TypeClass[] = [Order, Paid, Stored];
export const definitor: api.IDefinitorInstance<OrderFields> = Order;
export const call: api.CallFunction = api.call;
export const apply: api.ApplyFunction = api.apply;
export const bind: api.BindFunction = api.bind;
export const create: api.CreateTypesCollectionFunction = api.createTypesCollection;
export const collection: api.TypesCollection = api.defaultTypes;
export const owner: api.CollectionDef = order.__collection__;
export const type: api.TypeDef = order.__type__;
export const subtypes: api.SubtypesMap = Order.subtypes;
export const sibling: api.SiblingAccessor = order.sibling;
export const instance: api.MnemonicaInstance = paid;
export const props: api.Props = api.getProps(order);
export const fields: OrderFields & { by: string } = paid.extract();
export const stored: Promise<{ total: number; row: number }> = api.call(order, Stored);
export const parsed: api.Parsed<OrderFields> = api.utils.parse(order);
export const narrowed = (loose: api.Parsed<any>): api.Parsed<OrderFields> => loose;
export const widened: api.Parsed<object> = parsed;
export const reduced: Omit<typeof Order, 'define'> = Order;
export const isSubType: boolean = reduced.isSubType;
export const link: object | undefined = parsed.parent;
export const steps: api.LineageStep[] = api.utils.lineage(paid);
export const exception: api.MnemonicaException = order.exception(new Error('late'));
export const parent: (instance: object, path?: string) => object | undefined = api.utils.parent;

const hook: api.hook = ({ TypeName }) => TypeName.length;
const phases: api.hooksTypes[] = ['preCreation', 'postCreation', 'creationError'];
for (const phase of phases) collection.registerHook(phase, hook);

const options: api.constructorOptions = { strictChain: false };
const Loose = api.define('Loose', function (this: OrderFields) {}, options);
export const total: number = new Loose().extract().total;

// A subtype that was assigned can be used as any type.
Order.Shipped = function (this: { to: string }) {};
export const to: string = new Order.Shipped('Oslo').to;
export const Shipped: api.TypeClass = Order.Shipped;
