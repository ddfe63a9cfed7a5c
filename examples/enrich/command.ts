// Usage: tsx command.ts job|plain DOCUMENTS FOLDER API_URL

import { readDocuments } from './documents.js';
import { openServices } from './services.ts';

async function main([version, count, folder, url]: string[]) {
  const { run } = await (version === 'plain' ? import('./plain.ts') : import('./job.ts'));
  const source = { [Symbol.iterator]: () => readDocuments(Number(count)) };
  const services = openServices(folder, url);
  const counts = await run(source, services, `${folder}/journal.db`);
  services.close();
  console.log(counts);
  if (counts.failed > 0) process.exitCode = 1;
}

main(process.argv.slice(2));
