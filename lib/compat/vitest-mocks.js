'use strict';

// `vi.fn(handler)` reads `new.target` only to pass it on. Judged by its own source, it would be run
// as a class is, and a flat step's first `delete` would do nothing.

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
