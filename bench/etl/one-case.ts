// Usage: tsx one-case.ts JOB VERSION FOLDER
// Times one import, and prints the result as JSON.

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
  const [start, cpuBefore] = [performance.now(), process.cpuUsage()];
  const counts = await IMPORTS[name as 'lines'][version as 'plain'](folder, RATES);
  const { user, system } = process.cpuUsage(cpuBefore);
  const rows = counts.passed + counts.failed;
  const speed = (1000 * rows) / (performance.now() - start);
  console.log(JSON.stringify({ counts, speed, cpu: (user + system) / rows }));
}

main(process.argv.slice(2));
