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
 * Where a collection's types come from: `'global'` for the default collection, a {@link Kind} for
 * another one, a registry of the collection's own, or `[Registry, Kind]` for both.
 */
/** @internal */
export type Scope = 'global' | Kind | object;

/**
 * Whether an option may have `Value`. A `boolean` may have either, and so counts as having it.
 */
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

/** A scope of the same kind that ignores every registry. */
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
