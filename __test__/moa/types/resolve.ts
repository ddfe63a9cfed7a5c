import Moa, { createContainer, define, resolve, validate } from 'mnemonica/moa';
import type { Instance, TypeInfo } from 'mnemonica/moa';
import { exact } from './exact.js';

export const Mailer = define('mailer', { send: (to: string) => to.length });
export const Relay = define('relay', { $extend: 'mailer', hops: 1 });

declare module 'mnemonica/moa' {
  interface Types {
    mailer: InstanceType<typeof Mailer>;
    relay: InstanceType<typeof Relay>;
  }
}

exact<number>()(resolve('mailer').send('a'));
exact<number>()(Moa.resolve('relay', { retries: 1 }).send('a'));
exact<'relay'>()(new (define('relay'))().getType());
export const unlisted = resolve('unlisted');
exact<Instance>()(unlisted);
exact<Date>()(resolve<Date>('unlisted'));
// @ts-expect-error no such member
resolve('mailer').receive();
// @ts-expect-error too many arguments
resolve('mailer', {}, 1);

// The augmentation is of the default container alone.
export const foreign = createContainer().resolve('mailer');
exact<Instance>()(foreign);
exact<Date>()(createContainer<{ today: Date }>().resolve('today'));

exact<TypeInfo>()(Moa.getTypeInfo('mailer'));
exact<string[]>()(Moa.getRegistry().mixin);
for (const problem of validate({ strict: true })) {
  if (problem.kind === 'late') exact<string | symbol>()(problem.key);
}
for (const problem of validate()) {
  if (problem.kind === 'cycle') exact<string[]>()(problem.path);
  else exact<string | symbol | undefined>()(problem.key);
}
