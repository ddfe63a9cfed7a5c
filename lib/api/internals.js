'use strict';

// What `lib/pipeline/` needs beyond the public API. That folder is not part of the main bundle, so
// it cannot require these modules: it would get copies with a state of their own.

const { StagedType, addedPropsOf, setFields } = require('../construction/staged.js');
const { makeStandIn } = require('../model/stand-in.js');

const internals = {
  StagedType,
  addedPropsOf,
  makeStandIn,
  setFields,
  values: () => require('./later.js').values(),
};

module.exports = { internals };
