'use strict';

// The "facts" of an errored instance, such as `args` and `originalError`. They can be read by name,
// but are never listed among its keys.

const { recordOf } = require('../model/record.js');
const { extract } = require('../reading/fields.js');
const { parse } = require('../reading/structure.js');

/** @import { InstanceRecord } from '../model/record.js' */
/** @import { ErroredStack } from './errored-stack.js' */

/**
 * The facts that `getProps` gives for every errored instance.
 * @type {PropertyKey[]}
 */
const FACT_NAMES = ['args', 'originalError', 'instance', 'exceptionReason', 'reasons', 'surplus'];

/** The names of all the facts, which the thrown error's own properties do not hide. */
const ANSWERED_NAMES = new Set([
  ...FACT_NAMES,
  'BaseStack',
  'stack',
  'constructor',
  'extract',
  'parse',
]);

/**
 * Hooks read the failed type's name from `constructor.name`. But pino would log that as the error's
 * class, so the constructor gets a `Symbol.toStringTag`, which makes pino use the error's `name`.
 * @type {ProxyHandler<any>}
 */
const CONSTRUCTOR_TRAPS = {
  get(target, key) {
    if (key === Symbol.toStringTag) return 'Type';
    return key === Symbol.hasInstance ? target[key].bind(target) : target[key];
  },
  construct: (target, args) => Reflect.construct(target, args),
};

/** The facts of one errored instance. It is a class because a literal with getters is slow to make. */
class Facts {
  #stack;

  /**
   * @param {InstanceRecord} record
   * @param {ErroredStack} stack
   */
  constructor({ self, layers, details }, stack) {
    /** @param {unknown} receiver the errored instance, or a child that was built on it */
    const subjectFor = (receiver) =>
      receiver === self || !recordOf(receiver) ? details?.subject : receiver;
    this.#stack = stack;
    Object.assign(this, details?.facts, {
      constructor: new Proxy(layers.target, CONSTRUCTOR_TRAPS),
      extract() {
        return extract(subjectFor(this));
      },
      parse() {
        return parse(subjectFor(this));
      },
    });
  }

  get BaseStack() {
    return this.#stack.thrown;
  }

  /** For Boom's copy of an error, which has the same prototype and no stack of its own. */
  get stack() {
    return this.#stack.text;
  }
}

module.exports = { ANSWERED_NAMES, FACT_NAMES, Facts };
