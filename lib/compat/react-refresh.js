'use strict';

// React Refresh assumes that a capitalised function with an empty prototype is a component. If a
// module exported only types, it would reload that module alone, and its importers would keep the
// old types.

/** @param {Function} Type one that is defined under hot reloading */
function markAsNoComponent(Type) {
  Reflect.defineProperty(Object(Type.prototype), 'not a React component', {});
}

module.exports = { markAsNoComponent };
