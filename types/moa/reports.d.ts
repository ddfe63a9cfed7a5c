import type { Dependency, InjectionConf } from './injection.js';

/** What `getTypeInfo` says of a type. */
export interface TypeInfo {
  $type: string;
  /** The name given as `$extend`. */
  $basetype: string | undefined;
  /** The name of each mixin, by alias. */
  $mixin: Record<string, string> | undefined;
  /** As it was normalised when the type was defined. */
  $di: {
    $current: InjectionConf;
    $ctor?: Record<string, Dependency>;
    $proto?: Record<string, Dependency>;
    $prop?: Record<string, Dependency>;
  };
}

/** Types that need each other. */
export interface CycleProblem {
  kind: 'cycle';
  /** Worded as `resolve` would throw it. */
  message: string;
  /** The oldest type on the cycle. */
  type: string;
  /** Each of these needs the next. The first and the last are `type`. */
  path: string[];
}

/** A dependency that is not registered, or a bad `instance` or `lifestyle`. */
export interface EntryProblem {
  kind: 'missing' | 'instance' | 'lifestyle';
  /** Worded as `resolve` would throw it. */
  message: string;
  /** The type whose `$di` is at fault. */
  type: string;
  section: '$current' | '$ctor' | '$proto' | '$prop';
  /** The key in that section. Absent for `$current`. */
  key?: string | symbol;
}

/** Something that `validate` found. */
export type Problem = CycleProblem | EntryProblem;
