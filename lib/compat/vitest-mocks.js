'use strict';

// `vi.fn(handler)` reads `new.target`, but only to pass it on. Judged by that source, it would be
// run like a class, and a `delete` at the start of a flat step would do nothing.

/**
 * The function that a mock stands for, or else `run` itself.
 * @param {any} run
 * @returns {Function}
 */
function behindMock(run) {
  const implementation = run._isMockFunction === true && run.getMockImplementation?.();
  return typeof implementation === 'function' ? implementation : run;
}

module.exports = { behindMock };
