// Usage: tsx command.ts job|plain run|resume FOLDER

import { CORRECTED_RATES, RATES } from './rules.ts';

async function main([version, call, folder]: string[]) {
  const job = await (version === 'plain' ? import('./plain.ts') : import('./job.ts'));
  console.log(
    await (call === 'run' ? job.run(folder, RATES) : job.resume(folder, CORRECTED_RATES)),
  );
}

main(process.argv.slice(2));
