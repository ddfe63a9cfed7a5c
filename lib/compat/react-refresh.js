'use strict';

// React Refresh takes a capitalised function with an empty prototype for a component. It would
// reload a module that exports only types by itself, and leave its importers with the old ones.

/** @param {Function} Type one that is defined under hot reloading */
function markAsNoComponent(Type) {
  Reflect.defineProperty(Object(Type.prototype), 'not a React component', {});
}

module.exports = { markAsNoComponent };
