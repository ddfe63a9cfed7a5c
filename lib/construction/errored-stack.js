'use strict';

const { cleanStack, traced } = require('../errors/stack.js');
const { readQuietly } = require('../support/values.js');

/** @import { Site } from '../errors/stack.js' */
/** @import { Type } from '../registry/type.js' */

const { propertyIsEnumerable: isEnumerable } = Object.prototype;

/**
 * The stack of an errored instance: three sections or, for a flat type, the thrown error's own. It
 * is read as late as possible, since turning frames into text is a third of a failure's cost.
 */
class ErroredStack {
  #error;
  #type;
  #event;
  #site;
  /** @type {string | undefined} */
  #thrown;
  /** @type {string | undefined} */
  #text;

  /**
   * @param {Error} error
   * @param {Type} type
   * @param {'creation' | 'lifecycle'} event
   * @param {Site | undefined} site
   */
  constructor(error, type, event, site) {
    this.#error = error;
    this.#type = type;
    this.#event = event;
    this.#site = type.options.flat ? undefined : site;
  }

  /** The thrown error's stack, with no cleaner applied. */
  get thrown() {
    if (this.#thrown !== undefined) return this.#thrown;
    const stack = readQuietly(this.#error, 'stack');
    if (typeof stack === 'string') return (this.#thrown = stack);
    const message = readQuietly(this.#error, 'message');
    return (this.#thrown = `Thrown: ${typeof message === 'string' ? message : ''}`);
  }

  get text() {
    return (this.#text ??= this.#write());
  }

  #write() {
    const thrownStack = cleanStack(this.thrown);
    if (this.#site === undefined) return thrownStack;
    return [
      traced(this.#event, this.#type.name, this.#site),
      `<-- with the following error -->\n${thrownStack}\n`,
      `<-- of constructor definitions stack -->\n${this.#type.definitionTrace}\n`,
    ].join('\n');
  }

  /**
   * Gives `errored` its property `stack`. The thrown error's own is left unread until it is needed.
   * @param {Error} errored
   */
  attachTo(errored) {
    const enumerable = isEnumerable.call(this.#error, 'stack');
    const set = enumerable ? setListedStack : setHiddenStack;
    if (this.#site) return set.call(errored, this.text);
    const get = () => this.text;
    Object.defineProperty(errored, 'stack', { get, set, enumerable, configurable: true });
  }
}

/** @param {boolean} enumerable */
function stackSetter(enumerable) {
  /** @this {object} */
  return function (/** @type {unknown} */ value) {
    Reflect.defineProperty(this, 'stack', {
      value,
      writable: true,
      enumerable,
      configurable: true,
    });
  };
}

const [setListedStack, setHiddenStack] = [true, false].map(stackSetter);

module.exports = { ErroredStack };
