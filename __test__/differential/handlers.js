'use strict';

// The ways to write a type. Each is given `run`, which does the work and says what to return.

const HANDLERS = {
  function: (run) =>
    function (order) {
      return run(this, order);
    },
  promise: (run) =>
    function (order) {
      return Promise.resolve().then(() => run(this, order));
    },
  async: (run) =>
    async function (order) {
      await Promise.resolve();
      return run(this, order);
    },
  class: (run) =>
    class {
      constructor(order) {
        return run(this, order);
      }
    },
};

/** A new handler with the name and the prototype members that a program asks for. */
function createHandler(name, { style, defaults }, run) {
  const handler = HANDLERS[style](run);
  if (style !== 'async') for (const key of defaults) handler.prototype[key] = `${name}’s default`;
  return Object.defineProperty(handler, 'name', { value: name });
}

module.exports = { STYLES: Object.keys(HANDLERS), createHandler };
