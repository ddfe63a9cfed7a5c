import { final, limit, pipeline, type BatchContext, type RowOf } from 'mnemonica/pipeline';
import { exact } from './exact.js';

interface Doc {
  id: number;
  body: string;
  language: string;
  author?: string;
}
interface Env {
  embed(texts: string[]): Promise<number[][]>;
  insert(rows: object[]): Promise<void>;
}
declare const chance: boolean;
declare function rowOf<Of extends { one(...args: any): unknown }>(of: Of): RowOf<Of>;
type Plain = { id: number; body: string; language: string; author?: string };
const start = pipeline<Doc, Env>('Document');
const ids = pipeline<{ id: number }>('Id');
const size = 10;

// A limit fits the steps whose rows have what its cost reads.
export const api = limit({ rate: 20, pauseIf: (error) => error.status === 429 });
export const tokens = limit({ rate: 9000, cost: (row: { body: string }) => row.body.length });
start.step('Limited', () => {}, { limit: [api, tokens], version: 2 });
start.step('Inline', () => {}, {
  limit: limit({ rate: 1, cost: (row) => (exact<Plain>()(row), 1) }),
});
// @ts-expect-error these rows have no body
ids.step('Bad', () => {}, { limit: tokens });
// @ts-expect-error options are not a limit
ids.step('Bad', () => {}, { limit: { rate: 1 } });
exact<RangeError>()(final(new RangeError()));
exact<Error>()(final('declined'));
exact<Error>()(final(chance as unknown));

// A batch sets the fields of its entries.
export const chunks = pipeline<{ text: string }, Pick<Env, 'embed'>>('Chunk').batch(
  'Embedded',
  async (rows, context) => {
    exact<{ text: string }[]>()(rows);
    exact<BatchContext<Pick<Env, 'embed'>>>()(context);
    exact<string[]>()(context.keys);
    // @ts-expect-error a batch has many keys
    void context.key;
    return (await context.env.embed(rows.map((row) => row.text))).map((vector) => ({ vector }));
  },
  { size, limit: api, checkpoint: true, weight: (row) => row.text.length, wait: 5 },
);
exact<{ text: string; vector: number[] }>()(rowOf(chunks));
const silent = start.batch('Stored', (rows, { env }) => env.insert(rows), { size });
exact<Plain>()(rowOf(silent));
const refusing = ids.batch('B', (rows) => rows.map(() => (chance ? { n: 1 } : new Error())), {
  size,
  drop: ['id'],
  splitIf: (error) => error.code === '23505',
});
exact<{ n: number }>()(rowOf(refusing));
const sparse = ids.batch('B', (rows) => rows.map(() => (chance ? { n: 1 } : undefined)), { size });
exact<{ id: number; n?: number }>()(rowOf(sparse));
const byId = ids.batch('B', (rows) => new Map(rows.map(({ id }) => [id, { n: 1 }])), { size });
exact<{ id: number; n: number }>()(rowOf(byId));
const byKey = ids.batch('B', async () => new Map<string, { n: number } | TypeError>(), { size });
exact<{ id: number; n: number }>()(rowOf(byKey));
const likeError = ids.batch('B', (rows) => rows.map(() => ({ name: '', message: '' })), { size });
exact<{ id: number; name: string; message: string }>()(rowOf(likeError));
const loose = ids.batch('B', async (): Promise<any[]> => [], { size });
exact<number>()(rowOf(loose).id);
exact<any>()(rowOf(loose).other);
// @ts-expect-error the size is missing
ids.batch('Bad', () => {}, {});
// @ts-expect-error an entry is a number
ids.batch('Bad', (rows) => rows.map(({ id }) => id), { size });
// @ts-expect-error an entry is an array
ids.batch('Bad', async () => [[1]], { size });
// @ts-expect-error an entry is null
ids.batch('Bad', () => [null], { size });
// @ts-expect-error an entry is a promise
ids.batch('Bad', (rows) => rows.map(async () => ({ n: 1 })), { size });
// @ts-expect-error an entry of a Map is a number
ids.batch('Bad', () => new Map([['1', 1]]), { size });
// @ts-expect-error a Map by row
ids.batch('Bad', (rows) => new Map(rows.map((row) => [row, {}])), { size });
// @ts-expect-error one object for all rows
ids.batch('Bad', async () => ({ rowCount: 1 }), { size });

// `each` sets one field to the children's rows.
export const split = start.each(
  'Chunks',
  (row) => row.body.split('.').map((text, page) => ({ text, page })),
  chunks,
  { into: 'chunks', key: (input, index) => input.page + index, drop: ['body', 'author'] },
);
exact<{ id: number; language: string; chunks: { text: string; vector: number[] }[] }>()(
  rowOf(split),
);
start.each('Later', async (row) => [{ text: row.body }], chunks, { into: 'parts' });
start.each(
  'Streamed',
  async function* (row, { env }) {
    exact<Env>()(env);
    yield { text: row.body };
  },
  chunks,
  { into: 'parts', key: (input) => input.text },
);
const tagged = pipeline<{ tag: 'a' | 'b' }>('Tag').filter('First', (row) => row.tag === 'a');
const tags = ids.each('Tags', () => [{ tag: 'a' }], tagged, { into: 'id' });
exact<Promise<{ id: { tag: 'a' | 'b' }[] }>>()(tags.one({ id: 1 }));
const pairs = pipeline<{ tag: 'a' | 'b'; pair: [number, string] }>('Pair');
ids.each('Pairs', () => [{ tag: 'a', pair: [1, ''] }], pairs, { into: 'pairs' });
start.each('Untyped', () => [] as Doc[], pipeline('Any'), { into: 'any' });
export const nested = start.each('Copies', (row) => [row], split, { into: 'copies' });
exact<number[]>()(rowOf(nested).copies[0].chunks[0].vector);
start.each('Stepless', (row) => new Set([row]), start, { into: 'copies' });
export function withChunks<Of extends Env>(child: ReturnType<typeof pipeline<Doc, Of>>) {
  pipeline<Doc, Of>('Parent').each('Copies', (row) => [row], child, { into: 'copies' });
}
// @ts-expect-error a child's input lacks a field
start.each('Bad', (row) => [{ txet: row.body }], chunks, { into: 'chunks' });
// @ts-expect-error a child's input has a field of the wrong type
start.each('Bad', (row) => [{ text: row.id }], chunks, { into: 'chunks' });
// @ts-expect-error one child, and no list
start.each('Bad', (row) => ({ text: row.body }), chunks, { into: 'chunks' });
// @ts-expect-error the parent has no env
ids.each('Bad', () => [{ text: '' }], chunks, { into: 'chunks' });
const storing = pipeline<Doc, Pick<Env, 'insert'>>('Storing');
// @ts-expect-error the parent has another env
storing.each('Bad', () => [{ text: '' }], chunks, { into: 'chunks' });
// @ts-expect-error `into` is missing
start.each('Bad', () => [], chunks, {});
// @ts-expect-error the child's steps are the checkpoints
start.each('Bad', () => [], chunks, { into: 'chunks', checkpoint: true });

// A type guard narrows, whether it is declared or inferred.
declare function hasAuthor(row: { author?: string }): row is { author: string };
type Signed = { id: number; body: string; language: string; author: string };
exact<Signed>()(rowOf(start.filter('Signed', hasAuthor)));
exact<Signed>()(rowOf(start.filter('Signed', hasAuthor, { reads: ['author'] })));
exact<Plain>()(rowOf(start.filter('Signed', hasAuthor, { when: (row) => row.id > 1 })));
exact<Plain>()(rowOf(start.filter('Known', async (row, { env }) => env.embed([row.body]))));
const shapes = pipeline<{ kind: 'a'; a: number } | { kind: 'b'; b: string }>('Union');
const narrowed = shapes.filter('A', (row) => row.kind === 'a');
exact<{ kind: 'a'; a: number }>()(rowOf(narrowed));
// @ts-expect-error a filter changes nothing
start.filter('Bad', () => true, { drop: ['body'] });

// With `when`, what the step does may not have happened.
export const translated = start.step('Translated', () => ({ english: '', id: '' }), {
  when: async (row) => row.language !== 'en',
  drop: ['body', 'author'],
});
exact<{
  id: string | number;
  body?: string;
  language: string;
  author?: string;
  english?: string;
}>()(rowOf(translated));
// @ts-expect-error it may be missing
translated.step('Bad', (row) => ({ length: row.english.length }));
const perhaps = chance ? () => true : undefined;
const counted = ids.batch('B', (rows) => rows.map(() => ({ n: 1 })), { size, when: perhaps });
exact<{ id: number; n?: number }>()(rowOf(counted));
const parent = ids.each('E', (row) => [row], ids, { into: 'all', when: (row) => row.id });
exact<{ id: number; all?: { id: number }[] }>()(rowOf(parent));
shapes
  .step('Timed', () => ({ at: 1 }), { when: () => chance })
  .step('Seen', (row) => {
    if (row.kind === 'a') exact<{ kind: 'a'; a: number; at?: number }>()(row);
  });

// `reads` types the step's row. The options and the later steps have all of it.
const read = start.step('Read', (row) => exact<{ body: string; author?: string }>()(row), {
  reads: ['body', 'author'],
  when: (row) => exact<Plain>()(row),
  limit: tokens,
});
exact<Plain>()(rowOf(read));
start.step('Nothing', (row) => exact<{}>()(row), { reads: [] });
start.filter('Read', (row) => exact<{ id: number }>()(row), { reads: ['id'] });
start.batch('Read', (rows) => exact<{ id: number }[]>()(rows), {
  size,
  reads: ['id'],
  weight: (row) => row.body.length,
});
start.each('Read', (row) => (exact<{ id: number }>()(row), [row]), ids, {
  into: 'all',
  reads: ['id'],
});
pipeline<Record<string, string>>('Csv').step('Read', (row) => exact<{ a: string }>()(row), {
  reads: ['a'],
});
// @ts-expect-error the step does not read it
start.step('Bad', (row) => ({ n: row.id }), { reads: ['body'] });
// @ts-expect-error nor does this one
start.step('Bad', (row: { id: number }) => row, { reads: ['body'] });
// @ts-expect-error there is no such field
start.step('Bad', () => {}, { reads: ['bdoy'] });
