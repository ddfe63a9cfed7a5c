'use strict';

const { bullmqFailures, bullmqProcessor } = require('../lib/pipeline/bullmq.js');
const { pipeline } = require('../lib/pipeline/pipeline.js');

// Node finds the named exports for `import` by reading this literal.
module.exports = { pipeline, bullmqProcessor, bullmqFailures };
