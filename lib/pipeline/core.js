'use strict';

// The one place where pipelines reach the core. `lib/api/internals.js` is the other end.

const api = require('../../index.js');

/** @type {typeof import('../api/internals.js').internals} */
const internals = Reflect.get(api.utils, Symbol.for('mnemonica.internals'));

/** @type {ReturnType<typeof internals.values> | undefined} */
let loadedValues;

/** `lib/values/`. It loads on first use, since a pipeline that saves nothing has no need of it. */
const values = () => (loadedValues ??= internals.values());

module.exports = { api, internals, values };
