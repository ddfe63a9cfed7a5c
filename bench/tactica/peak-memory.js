'use strict';

// Preloaded into the command that is measured: reports its peak resident memory, in kilobytes.

const { writeSync } = require('node:fs');

process.on('exit', () => writeSync(3, String(process.resourceUsage().maxRSS)));
