import type { IsAny } from './fields.js';
import type { DefaultTypesConfig, IsHidingMethods } from './options.js';
import type { CollectionRegistry, TypeRegistry } from './registry.js';

/**
 * What a collection's instances are like: chained with the instance methods shown (`'local'`),
 * hidden or absent (`'bare'`), or else flat.
 */
/** @internal */
export type Kind = 'local' | 'hidden' | 'bare' | 'flat';

/**
 * How a collection's types are typed: as the default collection's, as those of any other of that
 * kind, with a registry of the collection's own, or with both as `[Registry, Kind]`.
 */
/** @internal */
export type Scope = 'global' | Kind | object;

/** A `boolean` may be either, and counts as the value that promises less. */
type MayBe<Config, Option extends string, Value> = [Config] extends [Record<Option, infer Given>]
  ? Value extends Given
    ? true
    : false
  : false;

/** The kind of a collection that has this config. */
export type KindOf<Config> =
  IsAny<Config> extends true
    ? 'local'
    : MayBe<Config, 'flat', true> extends true
      ? 'flat'
      : MayBe<Config, 'instanceMethods', false> extends true
        ? 'bare'
        : IsHidingMethods<Config> extends true
          ? 'hidden'
          : 'local';

/** @internal */
export type KindIn<In extends Scope> =
  IsAny<In> extends true
    ? 'local'
    : In extends 'global'
      ? KindOf<DefaultTypesConfig>
      : In extends Kind
        ? In
        : In extends [object, infer Given extends Kind]
          ? Given
          : 'local';

/** The scope of that kind in which no registry has a say. */
/** @internal */
export type ChainOnly<In extends Scope> = In extends unknown ? [{}, KindIn<In>] : never;

/** @internal */
export type RegistryIn<In extends Scope> =
  IsAny<In> extends true
    ? {}
    : In extends 'global'
      ? TypeRegistry
      : In extends Kind
        ? CollectionRegistry
        : In extends [infer Registry extends object, Kind]
          ? Registry
          : In;
