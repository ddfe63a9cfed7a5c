import type { Untyped } from './fields.js';
import type { Constructor } from './handler.js';
import type { TypeDef } from './type.js';

/** The phases of a construction. */
export type hooksTypes = 'preCreation' | 'postCreation' | 'creationError';

/** What a hook of any phase receives. */
export interface hooksOpts<Instance = Untyped, Args extends unknown[] = unknown[]> {
  /** The name of the type being constructed. */
  TypeName: string;
  /** The type being constructed. */
  type: TypeDef;
  /** The constructor's arguments. */
  args: Args;
  /** The object being built on. */
  existentInstance: Untyped;
  /** The new instance, or the errored one. Absent in `preCreation`. */
  inheritedInstance?: Instance;
  /** Fails the construction with an errored instance. Absent in `preCreation`. */
  throwModificationError?(error: Error): void;
  /** The older name of `args`. */
  argumentsOfTypeModificator?: Args;
  /** The older name of `existentInstance`. */
  instanceUsedForInheritance?: Untyped;
}

/** What a hook of one phase receives. */
export type HookData<
  Phase extends hooksTypes = hooksTypes,
  Instance = Untyped,
  Args extends unknown[] = unknown[],
> = Phase extends 'preCreation'
  ? Required<Omit<hooksOpts<Instance, Args>, 'inheritedInstance' | 'throwModificationError'>>
  : Required<hooksOpts<Phase extends 'creationError' ? Error & Untyped : Instance, Args>>;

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
  /** Runs the hooks of one phase by hand, and gives their return values. */
  invokeHook(phase: hooksTypes, data: Partial<hooksOpts>): Set<unknown>;
  /** Sets the function that runs before each phase's hooks, in place of any earlier one. */
  registerFlowChecker(checker: (check: FlowCheck) => unknown): void;
  /** The registered hooks of each phase that has any. `delete` and `clear` unregister them. */
  readonly hooks: {
    readonly [Phase in hooksTypes]?: hook[] &
      Pick<Set<(data: never) => unknown>, 'size' | 'has' | 'delete' | 'clear'>;
  };
}

/** Adds a hook to a type, as `Type.registerHook` does. It also takes a decorated class. */
export declare function registerHook<Type extends Constructor, Phase extends hooksTypes>(
  type: Type,
  phase: Phase,
  callback: (
    data: HookData<Phase, Awaited<InstanceType<Type>>, ConstructorParameters<Type>>,
  ) => unknown,
): void;
