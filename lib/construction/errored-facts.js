'use strict';

// The "facts": what can be read by name on an errored instance, but is never listed.

const { recordOf } = require('../model/record.js');
const { extract } = require('../reading/fields.js');
const { parse } = require('../reading/structure.js');

/** @import { InstanceRecord } from '../model/record.js' */
/** @import { ErroredStack } from './errored-stack.js' */

/**
 * What `getProps` tells of every errored instance.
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
 * Hooks read the failed type from `constructor.name`, but pino logs that as the error's class,
 * unless the constructor has a tag of its own. Then it logs the error's `name`.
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
