import type { Inherited, Join, ParentPath, TypeEntry } from './entry.js';
import type { IsAny, Untyped } from './fields.js';
import type { HasMark } from './marks.js';
import type { Listed, NamesBelow, RegisteredFields, RegistryPaths } from './registry.js';
import type { RegistryIn, Scope } from './scope.js';

/**
 * tactica's output adds a member to this interface. Only then does `define` look up a parent in a
 * registry, because one that is written by hand may be made from that very call.
 */
export interface GeneratorOutput {}

/** The instances at the path `Own`. Where that cannot be read, those of every subtype of `Path`. */
type ChildrenAt<Path extends string, Own extends string, In extends Scope> = Awaited<
  Listed<Own extends '' ? `${Path}.${NamesBelow<Path, RegistryPaths<In>>}` : Own, In>
>;

/**
 * The type of a parent's field in the handler that makes `Child`. It is `any` if that handler deletes
 * the field, gives it a value that does not fit, or types it for the first time: no one type would
 * let it read the old value and then the new one.
 */
type FieldIn<Child, Parent, Key extends keyof Parent> = Child extends unknown
  ? Key extends keyof Child
    ? Pick<Child, Key> extends Pick<Parent, Key>
      ? [unknown, unknown] extends [Parent[Key], Child[Key]]
        ? Parent[Key]
        : unknown extends Parent[Key]
          ? any
          : Child[Key]
      : any
    : any
  : never;

type Readable<Parent, Child> = {
  -readonly [Key in keyof Parent]: Parent[Key] | FieldIn<Child, Parent, Key>;
} & {};

type WithGenerated<Fields, Path extends string, Own extends string, In extends Scope> =
  HasMark<RegistryIn<In>, 'generated'> extends true
    ? Path extends RegistryPaths<In>
      ? Untyped & Readable<RegisteredFields<Path, In>, ChildrenAt<Path, Own, In>>
      : Fields
    : Fields;

/**
 * What a handler's `this` has from the parent. If the parent's handler does not declare its fields,
 * the chain of calls knows none of them, and they come from the registry that tactica wrote.
 */
/** @internal */
export type ParentFields<
  Base extends TypeEntry,
  Name extends string,
  Types extends TypeEntry,
  In extends Scope,
  Fields = Inherited<Base, Name, Types, In>,
> = (
  [keyof GeneratorOutput] extends [never]
    ? Fields
    : IsAny<Base> extends true
      ? Fields
      : string extends keyof Fields
        ? Name extends ''
          ? WithGenerated<Fields, Base['path'], '', In>
          : WithGenerated<
              Fields,
              ParentPath<Join<Base['path'], Name>>,
              Join<Base['path'], Name>,
              In
            >
        : Fields
) extends infer Result
  ? Result
  : never;
