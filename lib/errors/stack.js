'use strict';

// Saved at load time, because test tools replace it.
const { captureStackTrace } = Error;

/** @type {RegExp[]} */
const cleaners = [];

/** @param {RegExp} pattern */
function addCleaner(pattern) {
  // With the flag `g` or `y`, a match would start where the last one ended.
  cleaners.push(new RegExp(pattern.source, pattern.flags.replace(/[gy]/g, '')));
}

/**
 * Drops each line that a cleaner matches, unless that would leave nothing.
 * @param {string} stack
 */
function cleanStack(stack) {
  if (cleaners.length === 0) return stack;
  const kept = stack.split('\n').filter((line) => !cleaners.some((cleaner) => cleaner.test(line)));
  return kept.length > 0 ? kept.join('\n') : stack;
}

/**
 * @param {number} frames the most frames that a stack is to have
 * @returns {number | undefined} the previous limit, if it was changed and has to be restored
 */
function shortenStacks(frames) {
  const limit = Error.stackTraceLimit;
  return limit > frames && Reflect.set(Error, 'stackTraceLimit', frames) ? limit : undefined;
}

function plainError() {
  return new Error();
}

/**
 * Makes a real error without capturing frames. The caller must replace its `stack`.
 * @param {() => Error} [create]
 */
function stacklessError(create = plainError) {
  const limit = Error.stackTraceLimit;
  // If the limit is not a number, V8 skips the stack entirely, which is faster than a limit of 0.
  const isChanged = limit > 0 && Reflect.set(Error, 'stackTraceLimit', undefined);
  try {
    return create();
  } finally {
    if (isChanged) Error.stackTraceLimit = limit;
  }
}

/** A place in the program. V8 turns the frames into text only when somebody asks. */
class Site {
  /** @type {{ stack?: unknown }} */
  #trace = {};

  /**
   * @param {Function} boundary the frames from the call of this function inwards are left out
   * @param {number} [frames] how many to keep. Capturing them costs more than a construction, so
   *   keep few if the site is needed only after a failure
   */
  constructor(boundary, frames = Infinity) {
    const limit = shortenStacks(frames);
    try {
      captureStackTrace(this.#trace, boundary);
    } finally {
      if (limit !== undefined) Error.stackTraceLimit = limit;
    }
  }

  /** One line for each call, innermost first, whatever the cleaners say. */
  get frames() {
    const { stack } = this.#trace;
    return typeof stack === 'string' ? stack.split('\n').slice(1) : [];
  }

  /**
   * The frames under a title.
   * @param {string} title
   */
  describe(title) {
    return cleanStack([title, ...this.frames].join('\n'));
  }
}

/**
 * A section of an errored instance's stack, headed `<-- creation of [ Type ] traced -->`.
 * @param {'creation' | 'lifecycle'} event
 * @param {string} typeName
 * @param {Site} site
 */
function traced(event, typeName, site) {
  return `\n${site.describe(`<-- ${event} of [ ${typeName} ] traced -->`)}\n`;
}

module.exports = { addCleaner, cleanStack, Site, stacklessError, traced };
