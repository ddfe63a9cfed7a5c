import type { Listed, Registered, RegistryPaths } from './registry.js';
import type { Scope } from './scope.js';

/**
 * Those of `Paths` whose type `Instance` could be an instance of. A failure could be of any of
 * them.
 */
type Describing<Instance, Paths, In extends Scope> = Paths extends unknown
  ? Instance extends Error | Awaited<Listed<Paths, In>>
    ? Paths
    : never
  : never;

/** The paths of a registry that end in `Name`, and below which it has the type of `Instance`. */
type AncestorPaths<
  Instance,
  Name extends string,
  In extends Scope,
  Path = RegistryPaths<In>,
> = Path extends Name | `${string}.${Name}`
  ? [Describing<Instance, Extract<RegistryPaths<In>, `${Path}.${string}`>, In>] extends [never]
    ? never
    : Path
  : never;

type InstancesAt<Paths, In extends Scope> = Paths extends unknown
  ? Awaited<Registered<Paths, In>>
  : never;

type AncestorsIn<Instance, Name extends string, In extends Scope> = In extends unknown
  ? InstancesAt<AncestorPaths<Instance, Name, In>, In>
  : never;

/** What `parent(name)` finds from `Instance`, as far as the two shared registries tell. */
export type Ancestor<
  Instance,
  Name extends string,
  Found = string extends Name ? never : AncestorsIn<Instance, Name, 'global' | 'local'>,
> = [Found] extends [never] ? object : Found;
