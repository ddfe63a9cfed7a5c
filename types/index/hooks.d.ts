import type { ArgumentsOf, InstanceOf } from './constructed.js';
import type { Untyped } from './fields.js';
import type { TypeLike } from './handler.js';
import type { TypeDef } from './type.js';

/** The phases of a construction. */
export type hooksTypes = 'preCreation' | 'postCreation' | 'creationError';

/** What a hook receives. */
export interface HookArgument<Parent, Instance, Args> {
  /** The name of the type being constructed. */
  TypeName: string;
  /** The type being constructed. */
  type: TypeDef;
  /** The constructor's arguments. */
  args: Args;
  /** The object being built on. */
  existentInstance: Parent;
  /** The new instance, or the errored one. Absent in `preCreation`. */
  inheritedInstance?: Instance;
  /** Fails the construction with an errored instance. */
  throwModificationError?(error: Error): void;
  /** The older name of `args`. */
  argumentsOfTypeModificator?: Args;
  /** The older name of `existentInstance`. */
  instanceUsedForInheritance?: Parent;
}

/** What a hook of any phase receives: `hooksOpts<Instance, Args>` or `hooksOpts<Parent, Instance>`. */
export interface hooksOpts<First = Untyped, Second = unknown[]> extends HookArgument<
  Second extends unknown[] ? Untyped : First,
  Second extends unknown[] ? First : Second,
  Second extends unknown[] ? Second : unknown[]
> {
  /** @deprecated Never present. Call `throwModificationError` on this object itself. */
  creator?: { throwModificationError(error: Error): void };
}

/** What a hook of one phase receives. */
export type HookData<
  Phase extends hooksTypes = hooksTypes,
  Instance = Untyped,
  Args extends unknown[] = unknown[],
> = Phase extends 'preCreation'
  ? Required<
      Omit<HookArgument<Untyped, Instance, Args>, 'inheritedInstance' | 'throwModificationError'>
    >
  : Required<
      HookArgument<Untyped, Phase extends 'creationError' ? Error & Untyped : Instance, Args>
    >;

/** A hook whose parameter is annotated for every phase alike, so with `inheritedInstance`. */
/** @internal */
export type AnnotatedHook = (data: HookData<'postCreation'>) => unknown;

/** A hook for any phase. */
export type hook = (opts: hooksOpts) => unknown;

/** What a flow checker receives. */
export interface FlowCheck extends hooksOpts {
  /** The phase whose hooks are about to run. */
  hookType: hooksTypes;
  /** The set that those hooks' return values will be added to. */
  invocationResults: Set<unknown>;
}

/** A type, a collection or a namespace: hooks on it see every construction within it. */
export interface Hookable {
  /**
   * Adds a hook. `preCreation` hooks run from the namespace inwards to the type, and the others
   * outwards. If a `creationError` hook returns `true`, the errored instance is returned instead
   * of thrown.
   */
  registerHook<Phase extends hooksTypes>(
    phase: Phase,
    callback: (data: HookData<Phase>) => unknown,
  ): void;
  /** Adds a hook that was written for any phase. */
  registerHook(phase: hooksTypes, callback: AnnotatedHook): void;
  /** Runs the hooks of one phase by hand, and gives their return values. */
  invokeHook(phase: hooksTypes, data: Partial<hooksOpts>): Set<unknown>;
  /** Sets the function that runs before each phase's hooks, in place of any earlier one. */
  registerFlowChecker(checker: (check: FlowCheck) => unknown): void;
  /** The registered hooks of each phase that has any. `delete` and `clear` unregister them. */
  readonly hooks: {
    readonly [phase: string]: hook[] &
      Pick<Set<(data: never) => unknown>, 'size' | 'has' | 'delete' | 'clear'>;
  };
}

/** Adds a hook to a type, as `Type.registerHook` does. It also takes a decorated class. */
export declare function registerHook<Type extends TypeLike, Phase extends hooksTypes>(
  type: Type,
  phase: Phase,
  callback: (data: HookData<Phase, Awaited<InstanceOf<Type>>, ArgumentsOf<Type>>) => unknown,
): void;
/** Adds a hook that was written for any phase. */
export declare function registerHook(
  type: TypeLike,
  phase: hooksTypes,
  callback: AnnotatedHook,
): void;
