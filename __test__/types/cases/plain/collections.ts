// The options that decide what a collection's instances are like.

import {
  call,
  createNamespace,
  createTypesCollection,
  getProps,
  MNEMONICA,
  MNEMOSYNE,
  SymbolConfig,
  utils,
} from 'mnemonica';
import type {
  BareInstance,
  constructorOptions,
  InstanceLinks,
  Namespace,
  RegistryOf,
  Removed,
  TypesCollection,
} from 'mnemonica';
import { exact } from './exact.js';

// `instanceMethods: false`.
const bare = createTypesCollection({ instanceMethods: false });
export const Folder = bare
  .define('Folder', function (this: { title: string; parent?: string }, title: string) {})
  .define('Shared', function (this: { with: string }) {}, { exposeInstanceMethods: true })
  .lookup('Folder');
export const folder = new Folder('a');
export const shared = folder.Shared();
exact<'title' | 'parent' | 'Shared'>()('' as keyof typeof folder);
exact<'title' | 'parent' | 'with'>()('' as keyof typeof shared);
exact<string | undefined>()(shared.parent);
exact<{ title: string; parent?: string; with: string }>()(utils.extract(shared));
exact<{ with: string }>()({ ...utils.pick(shared, 'with') });
exact<typeof shared>()(utils.clone(shared));
exact<typeof shared>()(utils.fork(shared)());
exact<typeof shared & InstanceLinks>()(getProps(shared).__self__);
const merged = utils.merge(shared, { host: 'h' });
exact<'host' | 'title' | 'parent' | 'with'>()('' as keyof typeof merged);
exact<typeof merged & InstanceLinks>()(getProps(merged).__self__);
// @ts-expect-error nor has an instance on an existing object any methods
Folder.call({ host: 'h' }, 'a').extract();
const Full = bare
  .decorate()(class Disk {})
  .define('Full', function (this: { at: Date }) {});
exact<{ at: Date } & BareInstance>()(new Full());
export const mock: typeof shared = { title: 'a', with: 'b' };

// `flat: true`.
export const Signup = createTypesCollection({ flat: true, name: 'signups' })
  .define(
    'Signup',
    function (this: { mail: string; password: string; token: string | null; age: string }) {},
    { greet: (): string => 'hello' },
  )
  .define('Safe', function (this: { hash: number; age: number; password?: Removed<string> }) {
    this.hash = this.password!.length;
    delete this.password;
  })
  .define('Sent', async function (this: { token?: Removed }) {
    delete this.token;
    return this;
  })
  .define('Reset', function (this: { password: symbol }) {})
  .lookup('Signup');
export const signup = new Signup();
export const safe = signup.Safe();
type Safe = { greet: () => string; mail: string; token: string | null; hash: number; age: number };
exact<Safe>()(utils.extract(safe));
exact<keyof Safe | 'Sent'>()('' as keyof typeof safe);
safe satisfies Record<string, unknown>;
export const spread = { ...safe };
exact<keyof typeof safe>()('' as keyof typeof spread);
export async function send() {
  const sent = await safe.Sent();
  exact<Exclude<keyof Safe, 'token'> | 'Reset'>()('' as keyof typeof sent);
  exact<symbol>()((await safe.Sent().Reset()).password);
}

// A deleted field does not come back from the parent.
const SafeType = Signup.lookup('Safe');
exact<Safe>()(utils.extract(call(signup, SafeType)));
exact<Safe>()(utils.extract(SafeType.call(signup)));
exact<Safe>()(utils.extract(utils.merge(safe, signup)));
SafeType.define('Mailed', function () {
  exact<number>()(this.age);
  // @ts-expect-error an undeclared deletion would make the type wrong
  delete this.mail;
});
interface Anonymous {
  mail?: Removed<any>;
  token?: Removed<string | null>;
}
const anonymous = new (SafeType.define('Anonymous', function (this: Anonymous) {}))();
exact<'greet' | 'hash' | 'age'>()('' as keyof typeof anonymous);
exact<typeof safe>()(new ({} as RegistryOf<typeof Signup>)['Signup.Safe']());

// An empty class is not taken for a mark.
new (createTypesCollection().define(class Empty {}))().extract();

// In a chain, a deletion uncovers the parent's field.
const Kept = createTypesCollection()
  .define('Signup', function (this: { password: string }) {})
  .define('Safe', function (this: { hash: number; password?: Removed<string> }) {});
exact<{ password: string; hash: number }>()(new Kept().extract());

// The options may come from a variable, or from a namespace.
const config = { flat: true };
exact<TypesCollection<'flat'>>()(createTypesCollection(config));
exact<TypesCollection<'local'>>()(createTypesCollection({ flat: false, instanceMethods: true }));
exact<TypesCollection<'local'>>()(createTypesCollection({} as any));
const rows = createNamespace('rows', { flat: true, description: 'Rows' });
rows satisfies Namespace;
exact<Namespace>()(createNamespace('plain', { strictChain: false }));
exact<TypesCollection<'flat'>>()(createTypesCollection(rows));
exact<TypesCollection<'flat'>>()(createTypesCollection(rows, { instanceMethods: false }));
exact<TypesCollection<'local'>>()(createTypesCollection(rows, { flat: false }));
exact<{ n: 1 } & BareInstance>()(
  new (createTypesCollection(rows).lazy('Row', () => function (this: { n: 1 }) {}))(),
);
exact<TypesCollection<'hidden'>>()(
  createTypesCollection<{ exposeInstanceMethods: false }>({ exposeInstanceMethods: false }),
);
// @ts-expect-error an option's value is checked
createTypesCollection({ flat: 'yes' });
export function configured<Options extends constructorOptions>(options: Options) {
  exact<1>()(new (createTypesCollection(options).define('One', function (this: { n: 1 }) {}))().n);
}

exact<string | undefined>()(bare[SymbolConfig].name);
bare[SymbolConfig].flat = true;
exact<boolean>()(folder instanceof bare);
exact<TypesCollection>()(Folder.collection[MNEMONICA]);
exact<typeof bare>()(bare[MNEMOSYNE]);
