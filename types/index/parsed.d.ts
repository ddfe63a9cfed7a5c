import type { Extracted, IsAny } from './fields.js';

/**
 * What {@link Parsed} and {@link ParsedStep} are made of. Programs pass a step of `deepParse` as a
 * `Parsed`, though `parent` is `null` in one where it is `undefined` in the other. That compiles
 * because two uses of one interface are compared by their type arguments, and not by their members.
 */
export interface StepDescription<Instance, Fields, Maker> {
  /** The name of the instance's type. */
  name: string;
  /**
   * The fields that this step set. The type also lists inherited fields, which are absent at run
   * time.
   */
  props: Fields;
  self: Instance;
  /** The instance's prototype. */
  proto: object;
  /** The enumerable members of that prototype. */
  joint: Record<string, unknown>;
  /**
   * From `parse`, the next link of the prototype chain. From `deepParse`, the instance of the step
   * before, or `null` at the root.
   */
  parent: object | (Maker extends 'deepParse' ? null : undefined);
}

/** The fields of `any` are `any`, so that a `Parsed<any>` can be passed as any other. */
type StepProps<Instance> = Extracted<Instance> & (IsAny<Instance> extends true ? any : unknown);

/** One step of a chain, as `utils.parse` describes it. */
export type Parsed<Instance> = StepDescription<Instance, StepProps<Instance>, string>;

/** One step of a chain, as `utils.deepParse` describes it. */
export type ParsedStep<Instance> = StepDescription<Instance, StepProps<Instance>, 'deepParse'>;
