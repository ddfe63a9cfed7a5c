'use strict';

// What is run on each platform.

const { QUICK_SUITES, testFiles } = require('../lib/suites.js');

/** The files of each part, by its name. */
const PARTS = {
  install: ['__test__/slow/installed.js'],
  quick: testFiles(QUICK_SUITES),
  // No platform bears on the declarations.
  pipeline: testFiles(['__test__/pipeline/'], [...QUICK_SUITES, 'pipeline/types.']),
  kills: ['__test__/slow/kills.js'],
  command: testFiles(['__test__/failures/']),
  tactica: testFiles(['__test__/tactica/']),
};

/** Where the processor is emulated, the random tests make fewer tries unless more are asked for. */
const FEWER_TRIES = { KILLS: '20', FUZZ_RUNS: '60' };

module.exports = { FEWER_TRIES, PARTS };
