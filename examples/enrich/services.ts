// The API's client and the search index, which know nothing of mnemonica.

import { DatabaseSync } from '@photostructure/sqlite'; // node:sqlite, for Node 20 too

export type Chunk = { text: string };
export type Embedded = { vector: number[] };
export type Services = ReturnType<typeof openServices>;

export class ApiError extends Error {
  status: number;
  headers: Headers;

  constructor({ status, headers }: Response) {
    super(`the API answered ${status}`);
    this.status = status;
    this.headers = headers;
  }
}

export const isBusyOrDown = (error: unknown): error is ApiError =>
  error instanceof ApiError && (error.status === 429 || error.status >= 500);

export function openDatabase(file: string) {
  const database = new DatabaseSync(file);
  database.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL');
  return database;
}

export function openServices(folder: string, url: string) {
  const index = openDatabase(`${folder}/index.db`);
  index.exec('CREATE TABLE IF NOT EXISTS documents (id INTEGER PRIMARY KEY, chunks TEXT)');
  const put = index.prepare('REPLACE INTO documents VALUES (?, ?)');
  return {
    /** The API charges for each chunk. It allows 50 in a call, and 20 calls a second. */
    async embed(chunks: Chunk[]): Promise<Embedded[]> {
      const body = JSON.stringify(chunks.map(({ text }) => text));
      const response = await fetch(url, { method: 'POST', body });
      if (!response.ok) throw new ApiError(response);
      return ((await response.json()) as number[][]).map((vector) => ({ vector }));
    },
    store({ id, chunks }: { id: number; chunks: readonly (Chunk & Embedded)[] }) {
      put.run(id, JSON.stringify(chunks));
    },
    close: () => index.close(),
  };
}
