// Wrappers and annotated results of Moa.

import {
  createContainer,
  define,
  getRegistry,
  getTypeInfo,
  resolve,
  validate,
} from 'mnemonica/moa';
import type * as Moa from 'mnemonica/moa';

interface Clock {
  now(): number;
}

const container: Moa.Container<{ clock: Clock }> = createContainer<{ clock: Clock }>();
export const now: number = container.resolve('clock').now();
// @ts-expect-error a clock has no such method
container.resolve('clock').later();

const Greeter = define('greeter', {
  $ctor(name: string) {
    this.name = name;
  },
  greet: (): string => 'hello',
});
export const greeting: string = new Greeter('Ada').greet();
// @ts-expect-error the name is a string
new Greeter(1);

const stored: Moa.DeclarationConf = { $single: true, $extend: 'greeter' };
export const single: Moa.Instance = new (define('single', stored))();

export const service = <T extends object>(name: string): T => resolve<T>(name);
export const known = <Types, Name extends keyof Types & string>(
  from: Moa.Container<Types>,
  name: Name,
): Types[Name] => from.resolve(name);

export const names: Moa.RegisteredNames = getRegistry();
export const info: Moa.TypeInfo = getTypeInfo('greeter');
export const problems: Moa.Problem[] = validate();
export const check: () => Moa.Problem[] = validate;
export const all: Moa.Problem[] = [] as ReturnType<typeof validate>;

// A switch that names every kind stays complete.
export function severityOf({ kind }: Moa.Problem): number {
  switch (kind) {
    case 'cycle':
    case 'missing':
      return 2;
    case 'instance':
    case 'lifestyle':
      return 1;
  }
}
