import type { define } from './define.js';
import type { errors } from './errors.js';
import type { NamedKeys } from './fields.js';
import type { lazy } from './lazy.js';
import type { SubtypesMap, TypeClass } from './type.js';

// The original package exports these without documenting them, and programs have come to use them.

/** The default collection's root types: `defaultTypes.subtypes`. */
export declare const defaultCollection: SubtypesMap;

/** The words with which each error class starts its messages. */
export declare const ErrorMessages: {
  readonly [Name in Exclude<NamedKeys<typeof errors>, 'BASE_MNEMONICA_ERROR'>]: string;
};

/** What precedes a type's name in its `title`. */
export declare const TYPE_TITLE_PREFIX: 'modificator of : ';

/** Whether `value` was written with the `class` keyword. */
export declare function isClass(value: unknown): boolean;

/** The subtype of that name on the nearest step of the instance's chain that has one. */
export declare function findSubTypeFromParent(
  instance: object | undefined,
  name: string,
): TypeClass | null;

/** The form in which the first argument, a `subtypes` map, says where to define. */
type DefineIn = (
  subtypes: Map<string, object>,
  nameOrHandler: string | Function,
  handlerOrConfig?: object,
  config?: object,
) => TypeClass;

/** Another name for `define`. */
export declare const _define: typeof define & DefineIn;

/** Another name for `lazy`. */
export declare const _lazy: typeof lazy & DefineIn;

/** `lookup` from a `subtypes` map: `_lookup.call(Type.subtypes, path)`. */
export declare function _lookup(this: SubtypesMap, path: string): TypeClass | undefined;
