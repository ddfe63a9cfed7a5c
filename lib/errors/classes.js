'use strict';

const { isNativeError } = require('../support/host.js');
const { MNEMONICA, SymbolConstructorName } = require('../support/constants.js');
const { defineHidden } = require('../support/values.js');
const { cleanStack } = require('./stack.js');

/** The title that starts each class's messages. */
const ErrorMessages = Object.freeze({
  BASE_ERROR_MESSAGE: 'UNPREDICTABLE BEHAVIOUR',
  TYPENAME_MUST_BE_A_STRING: 'typename must be a string',
  HANDLER_MUST_BE_A_FUNCTION: 'handler must be a function',
  WRONG_TYPE_DEFINITION: 'wrong type definition',
  WRONG_INSTANCE_INVOCATION: 'wrong instance invocation',
  WRONG_MODIFICATION_PATTERN: 'wrong modification pattern',
  ALREADY_DECLARED: 'this type has already been declared',
  WRONG_ARGUMENTS_USED: 'wrong arguments : should use proper invocation',
  WRONG_HOOK_TYPE: 'this hook type does not exist',
  MISSING_HOOK_CALLBACK: 'hook definition requires callback',
  MISSING_CALLBACK_ARGUMENT: 'callback is required argument',
  FLOW_CHECKER_REDEFINITION: 'attempt to re-define flow checker callback',
  OPTIONS_ERROR: 'options must be an object or a string',
  WRONG_STACK_CLEANER: 'wrong stack cleaner instanceof',
});

/** @typedef {keyof typeof ErrorMessages} ClassName */

class BASE_MNEMONICA_ERROR extends Error {
  /** @param {string} [message] */
  constructor(message = ErrorMessages.BASE_ERROR_MESSAGE) {
    super(message);
    defineHidden(this, 'BaseStack', this.stack);
    if (typeof this.stack === 'string') this.stack = cleanStack(this.stack);
  }

  static get [SymbolConstructorName]() {
    return `base of : ${MNEMONICA} : errors`;
  }
}

// A minifier would rename the class.
Object.defineProperty(BASE_MNEMONICA_ERROR, 'name', { value: 'BASE_MNEMONICA_ERROR' });

/**
 * @param {string} name
 * @param {string} title
 */
function errorClass(name, title) {
  return {
    [name]: class extends BASE_MNEMONICA_ERROR {
      /** @param {string} [detail] */
      constructor(detail) {
        super(detail ? `${title} : ${detail}` : title);
      }
    },
  }[name];
}

const titled = Object.entries(ErrorMessages).map(([name, title]) => [
  name,
  errorClass(name, title),
]);

const errors = {
  BASE_MNEMONICA_ERROR,
  .../** @type {Record<ClassName, typeof BASE_MNEMONICA_ERROR>} */ (Object.fromEntries(titled)),
};

const NATIVE_PREFIX = 'mnemonica:';

/**
 * Turns an error of the Rust core into the public class that its `code` names. Any other error that
 * passed through a native call is returned as it is.
 * @param {any} thrown
 * @returns {unknown}
 */
function publicError(thrown) {
  const code = isNativeError(thrown)
    ? Object.getOwnPropertyDescriptor(thrown, 'code')?.value
    : undefined;
  if (typeof code !== 'string' || !code.startsWith(NATIVE_PREFIX)) return thrown;
  const name = /** @type {ClassName} */ (code.slice(NATIVE_PREFIX.length));
  return Object.hasOwn(errors, name) ? new errors[name](thrown.message) : thrown;
}

/**
 * Makes a native call that may be refused.
 * @template T
 * @param {() => T} call
 */
function askCore(call) {
  try {
    return call();
  } catch (thrown) {
    throw publicError(thrown);
  }
}

module.exports = { errors, ErrorMessages, askCore };
