'use strict';

const { createContainer } = require('../lib/moa/container.js');

const { define, mixin, resolve, getRegistry, getTypeInfo, clear, validate } = createContainer();

// Node finds the named exports for `import` by reading this literal.
module.exports = {
  define,
  mixin,
  resolve,
  getRegistry,
  getTypeInfo,
  clear,
  validate,
  createContainer,
};
