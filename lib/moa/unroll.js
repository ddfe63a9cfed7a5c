'use strict';

// Turns a small plan into straight-line code. In the interpreter one `new` and one assignment
// serve every type, so V8 can specialise neither; here each type gets its own.

const { generate } = require('../support/generate.js');
const { defineField } = require('../support/values.js');
const { overlay } = require('./argument.js');
const { interpret } = require('./interpreter.js');
const { CONSTRUCT, plan } = require('./plan.js');

/** @import { Catalog } from './catalog.js' */
/** @import { Routine, Step } from './plan.js' */

/** Bounds the code's size, and so the depth of the recursion that writes it. */
const MAX_STEPS = 400;

class Writer {
  /** @type {string[]} */
  lines = [];
  /** @type {unknown[]} */
  constants = [];
  stepCount = 0;

  /** @param {unknown} value */
  constant(value) {
    return `c${this.constants.push(value) - 1}`;
  }

  /**
   * Writes the statements that a step needs, and gives the expression for its value.
   * @param {Step} step
   * @param {boolean} [isRoot]
   */
  value({ cell, routine, value }, isRoot = false) {
    if (cell) return this.constant(cell.value);
    return routine ? this.instance(routine, isRoot) : this.constant(value);
  }

  /**
   * Like the interpreter, this plans a dependency again if a constructor has changed a definition.
   * @param {Step} step
   */
  guardedValue(step) {
    if (!step.entry.injection) return this.value(step);
    const variable = `v${this.lines.length}`;
    this.lines.push(`let ${variable};`);
    this.lines.push(
      `if (catalog.edition !== edition) ${variable} = replan(${this.constant(step)});`,
    );
    this.lines.push('else {');
    this.lines.push(`${variable} = ${this.value(step)}; }`);
    return variable;
  }

  /**
   * @param {Routine} routine
   * @param {boolean} isRoot
   * @returns {string}
   */
  instance({ type, steps }, isRoot) {
    const fields = [];
    let variable = '';
    for (const step of steps) {
      if (++this.stepCount > MAX_STEPS) break;
      if (step === CONSTRUCT) {
        const injected = `{ ${fields.join(', ')} }`;
        const argument = isRoot ? `overlay(params, ${injected})` : injected;
        variable = `v${this.lines.length}`;
        this.lines.push(`const ${variable} = new ${this.constant(type.Ctor)}(${argument});`);
      } else if (!step.entry.isFilled) {
        const [key, value] = [this.constant(step.entry.key), this.guardedValue(step)];
        if (step.entry.section === '$ctor') fields.push(`[${key}]: ${value}`);
        else if (step.entry.key !== '__proto__') this.lines.push(`${variable}[${key}] = ${value};`);
        else this.lines.push(`defineField(${variable}, ${key}, ${value});`);
      }
    }
    return variable;
  }
}

/**
 * Gives a function that does what the interpreter would, or nothing if the plan is too big or the
 * process forbids generated code.
 * @param {Catalog} catalog
 * @param {Step} root has run to its end, so its singletons and prototypes are in place
 * @param {string} requested
 * @returns {((params: unknown) => unknown) | undefined}
 */
function unroll(catalog, root, requested) {
  const writer = new Writer();
  const result = writer.value(root, true);
  if (writer.stepCount > MAX_STEPS) return undefined;

  /** @param {Step} step */
  const replan = ({ owner, entry }) =>
    interpret(catalog, plan(catalog, owner, entry, requested), requested);
  const scope = { catalog, edition: root.edition, replan, overlay, defineField };
  const source = ['function resolve(params) {', ...writer.lines, `return ${result}; }`];
  return generate(source.join('\n'), writer.constants, scope);
}

module.exports = { unroll };
