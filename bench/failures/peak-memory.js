'use strict';

// Preloaded into a process, it prints the most memory that the process held, in kB.

const fs = require('node:fs');

process.on('exit', () => {
  // On Linux, `maxRSS` starts at what the parent process had.
  const status = process.platform === 'linux' ? fs.readFileSync('/proc/self/status', 'utf8') : '';
  console.error(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
});
