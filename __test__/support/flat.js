'use strict';

const { createTypesCollection } = require('mnemonica');
const { assigning } = require('./core.js');

/** A flat `Form` that takes its argument's fields, and its subtype `Step`, which `make` builds. */
function formWith(handler, config) {
  const Form = createTypesCollection({ flat: true, ...config }).define('Form', assigning());
  const Step = Form.define('Step', handler);
  return { Form, Step, make: (fields, ...args) => new Form(fields).Step(...args) };
}

/** A copy that keeps the prototype, as Joi makes one of what it validates. */
const copyOf = (object) => Object.assign(Object.create(Object.getPrototypeOf(object)), object);

module.exports = { copyOf, formWith };
