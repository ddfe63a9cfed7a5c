'use strict';

const { bullmqFailures } = require('../lib/pipeline/bullmq/failures.js');
const { bullmqProcessor } = require('../lib/pipeline/bullmq/processor.js');
const { final } = require('../lib/pipeline/final.js');
const { limit, pipeline } = require('../lib/pipeline/pipeline.js');

// Node finds the named exports for `import` by reading this literal.
module.exports = { pipeline, limit, final, bullmqProcessor, bullmqFailures };
