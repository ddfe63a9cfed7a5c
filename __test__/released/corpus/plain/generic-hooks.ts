// Helpers that watch a type of which they know only a constraint.

import { decorate, registerHook } from 'mnemonica';
import type { DecoratedClass, TypeClass } from 'mnemonica';

type Id = { id: number };
declare function log(id: number): void;

export function watchClass<Class extends new () => Id>(type: DecoratedClass<Class>) {
  type.registerHook('postCreation', ({ inheritedInstance }) => log(inheritedInstance.id));
  registerHook(type, 'postCreation', ({ inheritedInstance }) => log(inheritedInstance.id));
  // @ts-expect-error the constraint has no such field
  type.registerHook('postCreation', ({ inheritedInstance }) => log(inheritedInstance.di));
}

export function watchInstances<T extends Id>(type: DecoratedClass<new () => T>) {
  type.registerHook('postCreation', ({ inheritedInstance }) => log(inheritedInstance.id));
}

export function collect<T extends Id>(plain: new () => T, type: TypeClass<T>, all: T[]) {
  registerHook(plain, 'postCreation', ({ inheritedInstance }) => all.push(inheritedInstance));
  registerHook(type, 'postCreation', ({ inheritedInstance }) => log(inheritedInstance.id));
}

export function forward<T>(type: new () => T, listener: (instance: T) => void) {
  registerHook(type, 'postCreation', ({ inheritedInstance }) => listener(inheritedInstance));
}

export function idOf<Class extends new () => Id>(type: DecoratedClass<Class>, value: unknown) {
  if (value instanceof type) log(value.id);
}

export function register<Class extends new () => Id>(target: Class) {
  const type = decorate()(target);
  log(new type().id);
  type.define('Logged', function () {
    log(this.id);
  });
}
