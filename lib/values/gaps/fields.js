'use strict';

const { requireRecord } = require('../../reading/relatives.js');
const { extract } = require('../../reading/fields.js');
const { putField } = require('../../support/values.js');
const { Gap } = require('./gap.js');
const { gapsUpTo, stillOpen } = require('./restored.js');
const { peek } = require('../../support/peek.js');
const { trapsOn } = require('./traps.js');

/**
 * The fields of an instance as a plain object, with a Gap for each one that it lacks.
 * @param {object} instance
 */
function fieldsOf(instance) {
  const fields = peek(() => extract(instance));
  for (const [name, restored] of stillOpen(instance, gapsUpTo(requireRecord(instance)))) {
    const gap = new Gap(name, restored.fault, restored.isHidden);
    putField(fields, name, Object.assign(gap, { value: restored.value }));
  }
  for (const [name, gap] of trapsOn(instance)) putField(fields, name, gap);
  return fields;
}

module.exports = { fieldsOf };
