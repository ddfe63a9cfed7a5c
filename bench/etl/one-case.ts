// One import, as a child process of main.js, whose arguments are JOB VERSION FOLDER.

import * as job from '../../examples/etl/job.ts';
import * as plain from '../../examples/etl/plain.ts';
import { RATES } from '../../examples/etl/rules.ts';
import { onPipeline, onPlainObjects } from './lines.ts';

const IMPORTS = {
  example: { plain: plain.run, pipeline: job.run },
  lines: { plain: onPlainObjects, pipeline: onPipeline },
};

// tsx turns these on. They make every stack slow to read, which would hide the cost of saving it.
process.setSourceMapsEnabled(false);

async function main([name, version, folder]: string[]) {
  const cpuBefore = process.cpuUsage();
  const counts = await IMPORTS[name as 'lines'][version as 'plain'](folder, RATES);
  const { user, system } = process.cpuUsage(cpuBefore);
  process.send?.({ counts, cpu: user + system });
}

process.once('message', () => main(process.argv.slice(2)));
process.send?.('loaded');
