// A registry that is written by hand, from the types that it lists.

import { call, define, lookup, lookupTyped, registerHook, utils } from 'mnemonica';
import type { LookupResult, ProtoFlat, TypeRegistry, TypeConstructor } from 'mnemonica';
import { exact } from './exact.js';

type Boat = InstanceType<typeof Boat> & { flag: string; Moored: TypeConstructor<Moored> };
type Moored = ProtoFlat<Boat, InstanceType<typeof Moored>>;

declare module 'mnemonica' {
  interface TypeRegistry {
    Boat: new (length: number) => Boat;
    'Boat.Moored': TypeConstructor<Moored>;
    Raft: typeof Raft;
    'Raft.Towed': TypeConstructor<InstanceType<typeof Towed>, [by: string]>;
    'Raft.Towed.Sunk': typeof Sunk;
    Ferry: TypeConstructor<Awaited<InstanceType<typeof Ferry>>>;
    Buoy: TypeConstructor<{ colour: string }>;
    Farm: new () => Farm;
    'Farm.Barn': new () => Barn;
    'Farm.Barn.Stall': new () => Stall;
    'Boat.Barn': new () => { afloat: true };
  }
}

const Boat = define('Boat', function (this: { length: number }, length: number) {});
const Moored = Boat.define('Moored', function (this: { berth: string }) {});
const Raft = define('Raft', function (this: { logs: number; twin?: InstanceType<typeof Raft> }) {});
const Towed = define('Raft.Towed', function (this: { by: string }, by: string) {});
const Sunk = Towed.define('Sunk', function (this: { depth: number }) {});
const Ferry = define('Ferry', async function (this: { cars: number }) {
  return this;
});

exact<string>()(new Boat(1).flag);
exact<string>()(new Boat(1).Moored().berth);
exact<number>()(new (lookupTyped('Boat'))(1).Moored().length);
exact<string>()(call({}, Boat, 1).flag);
exact<string>()(utils.extract(new Boat(1)).flag);
registerHook(Boat, 'postCreation', (data) => exact<string>()(data.inheritedInstance.flag));
exact<number>()(new Raft().Towed('tug').Sunk().depth);
exact<number>()(new (lookup('Raft'))().Towed('tug').logs);
void new Ferry().then((ferry) => exact<number>()(ferry.cars));
// @ts-expect-error the length is a number
new Boat('long');

// `InstanceType` is what the handler tells.
exact<{ length: number }>()(({} as InstanceType<typeof Boat>).extract());
export const launched: InstanceType<typeof Boat> = new Boat(1);

// An entry may leave out some of the handler's fields.
const Buoy = define('Buoy', function (this: { colour: string; lit: boolean }) {});
exact<{ colour: string; lit: boolean }>()(new Buoy().extract());
exact<{ colour: string }>()(lookup('Buoy')());
export const find = <Path extends keyof TypeRegistry>(path: Path): LookupResult<Path> =>
  lookupTyped(path);

// An ancestor is found by its name, among the types above the instance's.
interface Farm {
  acres: number;
  Barn: TypeConstructor<Barn>;
}
interface Barn extends Farm {
  hay: number;
  Stall: TypeConstructor<Stall>;
}
interface Stall extends Barn {
  horse: string;
}
const stall = new (define('Farm.Barn.Stall'))();
exact<Farm | undefined>()(utils.parent(stall, 'Farm'));
exact<Barn | undefined>()(utils.parent(stall, 'Barn'));
exact<Barn | undefined>()(utils.parent(stall, 'Farm.Barn'));
exact<Farm | undefined>()(stall.parent('Farm'));
exact<object | undefined>()(utils.parent(stall, 'Boat'));
exact<object | undefined>()(utils.parent(stall, 'Farm' as string));
exact<object | undefined>()(utils.parent(stall));

// A failure may come from any type, so every ancestor of that name is possible.
exact<Farm | undefined>()(utils.parent(new Error(), 'Farm'));
exact<Barn | undefined>()(utils.parent(new Error(), 'Barn'));
exact<object | undefined>()(utils.parent(new Error(), 'Stall'));
