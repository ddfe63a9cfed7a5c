import type { Dependency, InjectionConf } from './injection.js';

/** What `getTypeInfo` says of a type. */
export interface TypeInfo {
  $type: string;
  /** The name given as `$extend`. */
  $basetype: string | undefined;
  /** The name of each mixin, by alias. */
  $mixin: Record<string, string> | undefined;
  /** The type's `$di`, as it was normalised when the type was defined. */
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

/**
 * A string that is injected as text, because the type of that name was defined after this `$di`.
 */
export interface LateProblem {
  kind: 'late';
  /** Names the late type, and the remedy. */
  message: string;
  /** The type whose `$di` holds the string. */
  type: string;
  section: '$ctor' | '$proto' | '$prop';
  /** The key in that section. */
  key: string | symbol;
}

/** The options of `validate`. */
export interface ValidateOptions {
  /** Also list each {@link LateProblem}, though `resolve` does not throw for one. */
  strict?: boolean | undefined;
}

/** Something that would make `resolve` throw. */
export type Problem = CycleProblem | EntryProblem;
