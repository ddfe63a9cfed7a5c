'use strict';

// A definition made ready to run. A pipeline that is the child of an `each` gets a plan of its own for
// each such use, since it then also has its parent's `omit`, `codecs` and `around`.

const { PATCH } = require('./types.js');

/** @import { Around, PipelineOptions } from '../../entries/pipeline.js' */
/** @import { StagedType } from '../construction/staged.js' */
/** @import { Definition, StepDefinition } from './definition.js' */
/** @import { Limit } from './gates/limit.js' */

/** @typedef {Pick<PipelineOptions, 'omit' | 'codecs'>} Saving */

/**
 * A step as a store remembers it for each run.
 * @typedef {{ name: string, checkpoint: boolean, version?: string | number, steps?: StepOutline[] }} StepOutline
 */

class Step {
  /**
   * @param {StepDefinition} given
   * @param {Plan} plan
   * @param {StagedType} type
   * @param {number} position
   */
  constructor(given, plan, type, position) {
    this.kind = given.kind;
    this.name = given.name;
    this.fn = given.fn;
    this.options = given.options;
    const { version, checkpoint, reads, drop, limit, when } = given.options;
    this.version = version;
    this.checkpoint = checkpoint ?? false;
    this.reads = reads;
    this.drop = drop;
    this.when = when;
    /** @type {Limit[]} */
    this.limits = [...new Set([limit ?? []].flat())];
    const { attempts = 1, splitIf } = given.options;
    this.mayBeRepeated = attempts > 1 || Boolean(splitIf) || this.limits.some((it) => it.pauseIf);
    this.plan = plan;
    this.type = type;
    /** Its place among all steps, those of children included. */
    this.position = position;
    /** @type {Plan | undefined} */
    this.child = given.child && new Plan(given.child, plan, position + 1);
    this.childSteps = this.child && signatureOf(this.child.outline);
    /**
     * Whether it is a checkpoint, or has one among its children's steps.
     * @type {boolean}
     */
    this.hasEffects = this.checkpoint || Boolean(this.child?.steps.some((it) => it.hasEffects));
    /** @type {number} */
    this.nextPosition = this.child?.end ?? position + 1;
    this.frames = framesNamed(this.name);
  }
}

class Plan {
  /** @type {Step[]} */
  steps = [];

  /**
   * @param {Definition} definition
   * @param {Plan} [parent]
   * @param {number} [start] the position of its first step
   */
  constructor(definition, parent, start = 0) {
    this.name = definition.name;
    this.types = definition.types;
    /** @type {Saving} */
    this.saving = parent?.saving ?? savingOf(definition);
    /** @type {Around[]} the outermost first */
    this.arounds = [
      ...new Set([...(parent?.arounds ?? []), definition.options.around ?? []].flat()),
    ];
    /** The position after its last step. */
    this.end = start;
    for (const [index, given] of definition.steps.entries()) {
      /** @type {Step} */
      const step = new Step(given, this, this.types.ofSteps[index], this.end);
      this.steps.push(step);
      this.end = step.nextPosition;
    }
    /** @type {Step[]} with those of its children */
    this.allSteps = this.steps.flatMap((step) => [step, ...(step.child?.allSteps ?? [])]);
    this.hasBatch = this.allSteps.some(({ kind }) => kind === 'batch');
    /** The index of its last filter, or -1. */
    this.lastFilter = this.steps.findLastIndex(({ kind }) => kind === 'filter');
    /** @type {StepOutline[]} */
    this.outline = this.steps.map(({ name, checkpoint, version, child }) => ({
      name,
      checkpoint,
      ...(version !== undefined && { version }),
      ...(child && { steps: child.outline }),
    }));
  }

  /**
   * The option `patch`, as a step.
   * @param {Function} fn
   */
  patchStep(fn) {
    return new Step({ kind: 'patch', name: PATCH, fn, options: {} }, this, this.types.patch, 0);
  }
}

/**
 * A text that is the same for pipelines whose steps have the same names and versions.
 * @param {StepOutline[]} outline
 * @returns {string}
 */
function signatureOf(outline) {
  const parts = outline.map(({ name, version, steps }) =>
    [name, version === undefined ? '' : `:${JSON.stringify(version)}`]
      .concat(steps ? `/(${signatureOf(steps)})` : [])
      .join(''),
  );
  return parts.join('.');
}

/**
 * A child's fields end up in its parent's, and the parent's may be in the child's input. So all of
 * them are saved under the `omit` and `codecs` of all.
 * @param {Definition} definition
 * @returns {Saving}
 */
function savingOf({ options, steps }) {
  const omit = [...(options.omit ?? [])];
  const codecs = { ...options.codecs };
  for (const { child, options: given } of steps) {
    if (!child) continue;
    const below = savingOf(child);
    const paths = (below.omit ?? []).filter((it) => typeof it === 'string' && /[.[*]/.test(it));
    const into = `[${JSON.stringify(given.into)}][*]`;
    omit.push(...(below.omit ?? []), ...paths.map((path) => into + prefixed(String(path))));
    for (const [name, codec] of Object.entries(below.codecs ?? {})) {
      const isTaken = Object.hasOwn(codecs, name) && codecs[name] !== codec;
      codecs[isTaken ? `${child.name}.${name}` : name] = codec;
    }
  }
  return { omit, codecs };
}

/** @param {string} path */
function prefixed(path) {
  return path.startsWith('[') ? path : `.${path}`;
}

/**
 * Functions that have the step's name, so that it shows in the stack of an error.
 * @param {string} name
 */
function framesNamed(name) {
  const frames = {
    /** @type {(fn: Function, rows: unknown, context: unknown) => any} */
    call: (fn, rows, context) => fn(rows, context),
    /** @type {<T>(promise: unknown, listener: Listener<T | Promise<T>>) => Promise<T>} */
    async wait(promise, listener) {
      let result;
      try {
        result = await promise;
      } catch (thrown) {
        return listener.threw(thrown);
      }
      return listener.returned(result);
    },
  };
  for (const frame of Object.values(frames)) Object.defineProperty(frame, 'name', { value: name });
  return frames;
}

/**
 * @template T
 * @typedef {{ returned(result: unknown): T, threw(thrown: unknown): T }} Listener
 */

module.exports = { Plan, Step, signatureOf };
