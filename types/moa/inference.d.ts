import type { Instance } from './define.js';

// The literal in the union makes TypeScript infer a name as itself instead of as `string`.
/** @internal */
export type Name = '' | (string & {});

/** @internal */
export type Loose = Record<string, any>;

type Option = '$ctor' | '$extend' | '$mixin' | '$static' | '$single' | '$di';

type Flat<Shape> = { [Key in keyof Shape]: Shape[Key] } & {};

type Without<Shape, Keys> = { [Key in keyof Shape as Exclude<Key, Keys>]: Shape[Key] };

type Over<Stronger, Weaker> = Stronger & Without<Weaker, keyof Stronger>;

type Known<Table, Key> = Key extends keyof Table ? Table[Key] : {};

type Intersection<Union> = (Union extends unknown ? (member: Union) => void : never) extends (
  member: infer All,
) => void
  ? All
  : never;

type FieldsOf<Conf> = Conf extends { $ctor: infer Ctor } ? ThisParameterType<Ctor> : unknown;

type ParentOf<Conf, KnownTypes> = Conf extends { $extend: infer Parent }
  ? Known<KnownTypes, Parent>
  : {};

type MixedInto<Conf, KnownMixins> = Conf extends { $mixin: infer Names }
  ? { [Alias in keyof Names]: Known<KnownMixins, Names[Alias]> } & Intersection<
      Known<KnownMixins, Names[keyof Names]>
    >
  : {};

/** @internal */
export type ArgumentsOf<Conf> = Conf extends {
  $ctor: (this: never, ...args: infer Args) => unknown;
}
  ? Args
  : [];

/** @internal */
export type InstanceOf<TypeName extends string, Conf, KnownTypes, KnownMixins> = Flat<
  Over<
    Instance<TypeName>,
    Over<
      Over<Without<Conf, Option>, FieldsOf<Conf>>,
      Over<MixedInto<Conf, KnownMixins>, ParentOf<Conf, KnownTypes>>
    >
  >
>;

/** @internal */
export type StaticsOf<Conf, KnownMixins> = Conf extends { $static: infer Statics }
  ? Flat<Over<Without<Statics, '$mixin'>, MixedInto<Statics, KnownMixins>>>
  : unknown;
