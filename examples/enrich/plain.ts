// What job.ts does, without mnemonica. Both promise that:
// - chunks of different documents share calls: 50 in a call, 4 calls at once, 20 a second;
// - when the API is busy or down, all calls wait, for its Retry-After or for growing times, and the
//   job gives up after ten minutes of that;
// - after a kill, only the calls that were in flight are paid for again;
// - a document is stored whole or not at all. One that fails is recorded, and the others go on;
// - memory does not grow with the source.

import { setTimeout as sleep } from 'node:timers/promises';
import pMap from 'p-map';
import pThrottle from 'p-throttle';
import { split, type Doc } from './documents.js';
import { isBusyOrDown, openDatabase, type Chunk, type Services } from './services.ts';

function patient(env: Services) {
  // The API counts a call when it arrives, so the interval has a margin.
  const embed = pThrottle({ limit: 20, interval: 1040, strict: true })(env.embed);
  let pause: Promise<unknown> | undefined;
  return async (chunks: Chunk[]) => {
    for (let wait = 100, deadline = Date.now() + 600_000; ; wait = Math.min(2 * wait, 30_000)) {
      await pause;
      try {
        return await embed(chunks);
      } catch (error) {
        if (!isBusyOrDown(error)) return String(error);
        if (Date.now() > deadline) throw error;
        pause = Promise.all([
          pause,
          sleep(1000 * Number(error.headers.get('retry-after')) || wait),
        ]);
      }
    }
  };
}

/** It reads the source twice, which is shorter than tracking the chunks that a document awaits. */
export async function run(source: Iterable<Doc>, env: Services, file: string) {
  const journal = openDatabase(file);
  journal.exec('CREATE TABLE IF NOT EXISTS done (key TEXT PRIMARY KEY, vector TEXT, error TEXT)');
  const find = journal.prepare('SELECT * FROM done WHERE key = ?');
  const put = journal.prepare('INSERT INTO done VALUES (?, ?, ?)');
  const chunksOf = (doc: Doc) =>
    split(doc).map(({ text }, at) => ({ text, key: `${doc.id}/${at}` }));

  function* batches(batch: ReturnType<typeof chunksOf> = []) {
    for (const doc of source)
      for (const chunk of chunksOf(doc))
        if (!find.get(chunk.key) && batch.push(chunk) === 50) yield batch.splice(0);
    if (batch.length > 0) yield batch;
  }
  const embed = patient(env);
  async function send(batch: ReturnType<typeof chunksOf>) {
    const answer = await embed(batch);
    journal.exec('BEGIN');
    for (const [at, { key }] of batch.entries())
      if (typeof answer === 'string') put.run(key, null, answer);
      else put.run(key, JSON.stringify(answer[at].vector), null);
    journal.exec('COMMIT');
  }
  await pMap(batches(), send, { concurrency: 4 });

  const counts = { passed: 0, failed: 0, skipped: 0 };
  for (const doc of source) {
    if (find.get(`${doc.id}`) && ++counts.skipped) continue;
    let error = null;
    try {
      const chunks = chunksOf(doc).map(({ text, key }) => {
        const saved = find.get(key);
        if (saved.error) throw new Error(saved.error);
        return { text, vector: JSON.parse(saved.vector) };
      });
      env.store({ id: doc.id, chunks });
    } catch (thrown) {
      error = String(thrown);
    }
    put.run(`${doc.id}`, null, error);
    counts[error ? 'failed' : 'passed']++;
  }
  return counts;
}
