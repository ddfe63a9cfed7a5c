import type { RootEntry, TypeEntry } from './entry.js';
import type { AfterDeleting } from './flat-step.js';
import type { AnyConstructor, Constructor } from './handler.js';
import type { constructorOptions } from './options.js';
import type { KindIn, Scope } from './scope.js';
import type { TypeMembers } from './type.js';

/**
 * A class that has become a type. TypeScript does not let a decorator change a class's type. So to
 * call `define` on it, or to use it as a decorator, write `Order as DecoratedClass<typeof Order>`.
 */
export type DecoratedClass<Class extends Constructor, In extends Scope = 'local'> = Class &
  TypeMembers<
    TypeEntry<
      string,
      AfterDeleting<InstanceType<Class>>,
      ConstructorParameters<Class>,
      false,
      false
    >,
    RootEntry,
    In
  >;

/** A class decorator, standard or experimental, that replaces the class with a type. */
export type TypeDecorator<In extends Scope = 'local'> = <Class extends Constructor>(
  target: Class,
  context?: unknown,
) => DecoratedClass<Class, KindIn<In>>;

/** Makes a class decorator that defines a root type under the class's name. */
export declare function decorate(config?: constructorOptions): TypeDecorator<'global'>;
/** Makes a class decorator that defines a subtype of `parent` under the class's name. */
export declare function decorate(
  parent: Constructor | AnyConstructor | constructorOptions | undefined,
  config?: constructorOptions,
): TypeDecorator<'global'>;
