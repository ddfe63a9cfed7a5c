'use strict';

const { rejection } = require('../../../support/core.js');
const { mnemonica } = require('../../application/support/library.js');

const { createTypesCollection, utils } = mnemonica;

/** `Row.Done`, where `Done` awaits what `pipeline.work` gives for the row. */
function createPipeline(config) {
  const types = createTypesCollection(config);
  const Row = types.define('Row', function (fields) {
    Object.assign(this, fields);
  });
  const pipeline = {
    types,
    fail(fields, work) {
      pipeline.work = work;
      return rejection(new Row(fields).Done());
    },
    retry(failure, work) {
      pipeline.work = work;
      return utils.retry(failure);
    },
  };
  Row.define('Done', async function () {
    this.result = await pipeline.work(this);
    return this;
  });
  return pipeline;
}

module.exports = { createPipeline, utils };
