'use strict';

// The parts that load on first use, so that only the programs which need them pay for them. This
// file is the entry of a bundle of its own; see scripts/bundle.js.

module.exports = {
  lineages: () => require('../lineage/index.js'),
  snapshots: () => require('../snapshot/index.js'),
  values: () => require('../values/index.js'),
};
