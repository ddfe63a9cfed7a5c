'use strict';

// Runs a plan with an explicit stack, so that a chain of dependencies cannot overflow the call
// stack.

const { defineField } = require('../support/values.js');
const { overlay } = require('./argument.js');
const { circularDependency } = require('./errors.js');
const { CONSTRUCT, plan } = require('./plan.js');

/** @import { Catalog } from './catalog.js' */
/** @import { Dictionary } from './objects.js' */
/** @import { Routine, Step } from './plan.js' */

/**
 * @typedef {object} Frame a routine in progress
 * @property {Step} opener the step that waits for its result
 * @property {Routine} routine
 * @property {number} next
 * @property {Dictionary} subject the constructor's argument, and then the instance
 */

/** Stands for a value that the frame on top of the stack is going to build. */
const PENDING = Symbol('pending');

/**
 * @param {Frame[]} frames
 * @param {Step} step
 */
function begin(frames, step) {
  const { cell, routine } = step;
  if (cell !== undefined) {
    if (cell.isBuilt) return cell.value;
    // A constructor that calls `resolve` can close a cycle that the plan does not show.
    if (frames[cell.depth]?.opener.cell === cell) {
      const names = frames.slice(cell.depth).map((frame) => frame.routine.type.name);
      throw circularDependency([...names, cell.type.name]);
    }
    cell.depth = frames.length;
  }
  if (routine === undefined) return step.value;
  frames.push({ opener: step, routine, next: 0, subject: {} });
  return PENDING;
}

/**
 * @param {Catalog} catalog
 * @param {Frame} frame
 * @param {Step} step
 * @param {unknown} value
 */
function deliver(catalog, { subject }, { owner, entry }, value) {
  if (entry.section === '$proto') catalog.fill(owner, entry, value);
  else if (entry.key === '__proto__') defineField(subject, entry.key, value);
  else subject[entry.key] = value;
}

/**
 * @param {Catalog} catalog
 * @param {Step} root
 * @param {string} requested the name that was passed to `resolve`
 * @param {unknown} [params]
 * @returns {unknown}
 */
function interpret(catalog, root, requested, params) {
  const { frames } = catalog;
  const floor = frames.length;
  const ready = begin(frames, root);
  if (ready !== PENDING) return ready;
  try {
    for (;;) {
      const top = frames.length - 1;
      const frame = frames[top];
      const { type, steps } = frame.routine;

      if (frame.next === steps.length) {
        const { opener, subject } = frame;
        frames.pop();
        if (opener.cell) catalog.keep(opener.owner, opener.entry, opener.cell, subject);
        if (top === floor) return subject;
        deliver(catalog, frames[top - 1], opener, subject);
        continue;
      }

      let step = steps[frame.next++];
      if (step === CONSTRUCT) {
        const argument = top === floor ? overlay(params, frame.subject) : frame.subject;
        frame.subject = new type.Ctor(argument);
      } else if (!step.entry.isFilled) {
        // A constructor has changed a definition, so look this dependency up again.
        if (step.edition !== catalog.edition && step.entry.injection) {
          step = plan(catalog, type, step.entry, requested);
        }
        const value = begin(frames, step);
        if (value !== PENDING) deliver(catalog, frame, step, value);
      }
    }
  } catch (thrown) {
    frames.length = floor;
    throw thrown;
  }
}

module.exports = { interpret };
