'use strict';

// `mnemonica/module` for a `require` that cannot load an ES module. It has what module.mjs exports.

const mnemonica = require('../index.js');

Object.defineProperty(exports, '__esModule', { value: true });
Object.assign(exports, mnemonica, { default: mnemonica });
