import type { CollectionDef } from './collection.js';
import type { NamedKeys } from './fields.js';
import type { InstanceResult } from './instance.js';
import type { IsBare } from './marks.js';
import type { Namespace } from './namespace.js';
import type { SubtypesMap, TypeDef } from './type.js';

/** The part of {@link Props} that can also be read from the instance. None of it is enumerable. */
export interface InstanceLinks {
  /** The arguments that the instance was constructed with. */
  readonly __args__: unknown[];
  /** The instance's type. */
  readonly __type__: TypeDef;
  /** The object that the instance was built on. */
  readonly __parent__: object;
  /** The subtypes of the instance's type, by name. */
  readonly __subtypes__: SubtypesMap;
  /** The collection that holds the instance's type. */
  readonly __collection__: CollectionDef;
  /** The namespace of that collection. */
  readonly __namespace__: Namespace;
}

/** The record of how an instance was made. */
export interface Props<Instance = object> extends InstanceLinks {
  /** The instance, with its methods visible even under `exposeInstanceMethods: false`. */
  readonly __self__: '__type__' extends NamedKeys<Instance>
    ? Instance
    : IsBare<Instance> extends true
      ? Instance & InstanceLinks
      : InstanceResult<Instance>;
  /** The time of construction, in milliseconds since the epoch. */
  readonly __timestamp__: number;
  /** The stack at construction, if the type has `submitStack: true`. */
  readonly __stack__?: string;
  /** The type that made the instance. */
  readonly __creator__: TypeDef;
  /** The prototype that links the instance's type to its parent. */
  readonly __proto_proto__: object;
  /** What `setProps` added. */
  readonly [custom: string]: unknown;
}

/** What `getProps` knows about an error that a construction threw or `exception` made. */
export interface ErrorProps {
  /** The value that was thrown or wrapped. */
  readonly originalError?: unknown;
  /** The instance that the exception was made from. */
  readonly instance?: object;
  /** The arguments that followed the error. */
  readonly args?: unknown[];
  /** Where the exception came from. */
  readonly exceptionReason?: unknown;
  readonly [custom: string]: unknown;
}

/** The record of how an instance was made, or `undefined` for a value that has none. */
export declare function getProps<T>(
  instance: T,
): 0 extends 1 & T
  ? Props
  : T extends Error
    ? ErrorProps & Props<T>
    : T extends object
      ? [keyof T] extends [never]
        ? Props | undefined
        : Props<T>
      : Props | undefined;

/**
 * Adds values to what `getProps` gives for `target`. Of the built-in names, only `__timestamp__`
 * can be changed.
 * @returns the names that were set, or `false` if `target` is not an instance
 */
export declare function setProps(target: object, values: object): string[] | false;
