'use strict';

const { Site } = require('../errors/stack.js');
const { PromisedType } = require('../model/instance-of.js');

/** @import { Type } from '../registry/type.js' */
/** @typedef {(type: Type, parent: unknown, args: unknown[], site?: Site) => unknown} BuildStep */

/**
 * Adds an instance's subtypes to the promise of it, so that a chain of sync and async steps needs
 * only one `await`. Each call returns a new promise, so two calls are two branches.
 * @param {BuildStep} buildStep
 */
function chainablePromises(buildStep) {
  const subtypes = new Proxy(Object.create(Promise.prototype), {
    get(target, key, promise) {
      const subtype = typeof key === 'string' ? subtypeOfPromise(promise, key) : undefined;
      return subtype ? stepAfter(promise, subtype) : Reflect.get(target, key, promise);
    },
  });
  // Each `await` reads `constructor`, which is slow through a Proxy.
  const prototype = Object.create(subtypes, { constructor: { value: Promise, writable: true } });

  /**
   * @param {Promise<unknown>} promise
   * @param {Type} type
   */
  function stepAfter(promise, type) {
    return function step(/** @type {unknown[]} */ ...args) {
      // By the time the step runs, its caller is no longer on the stack.
      const frames = type.options.submitStack ? undefined : 1;
      const site = type.tracesSteps ? new Site(step, frames) : undefined;
      return chainable(
        promise.then((parent) => buildStep(type, parent, args, site)),
        type,
      );
    };
  }

  /**
   * @param {Promise<unknown>} promise one that nobody else holds yet
   * @param {Type} type
   */
  function chainable(promise, type) {
    return Object.setPrototypeOf(new PromisedType(promise, type), prototype);
  }

  return chainable;
}

/**
 * @param {unknown} promise
 * @param {string} name
 */
function subtypeOfPromise(promise, name) {
  const promised = PromisedType.of(promise);
  if (promised?.options.strictChain) return promised.children.get(name);
  for (let type = promised; type !== undefined; type = type.parent) {
    if (type.children.has(name)) return type.children.get(name);
  }
  return undefined;
}

module.exports = { chainablePromises };
