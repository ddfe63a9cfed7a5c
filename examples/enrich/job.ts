// The job with mnemonica. plain.ts is the same job without, and lists what both promise.

import { limit, pipeline } from 'mnemonica/pipeline';
import { split, type Doc } from './documents.js';
import { isBusyOrDown, type Chunk, type Services } from './services.ts';

const api = limit({ rate: 20, pauseIf: isBusyOrDown });

const chunks = pipeline<Chunk, Services>('Chunk').batch(
  'Embedded',
  (rows, { env }) => env.embed(rows),
  { size: 50, limit: api, checkpoint: true },
);

const documents = pipeline<Doc, Services>('Document')
  .each('Chunks', split, chunks, { into: 'chunks' })
  .step('Stored', (row, { env }) => env.store(row));

export const run = (source: Iterable<Doc>, env: Services, journal: string) =>
  documents.run(source, { env, journal, key: (row) => row.id, concurrency: 4 });
