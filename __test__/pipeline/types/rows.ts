import { pipeline, type RowOf } from 'mnemonica/pipeline';
import { exact } from './exact.js';

interface CsvRow {
  readonly id: string;
  amount: string;
  card: string;
  note?: string;
}
declare const chance: boolean;
const start = pipeline<CsvRow>('Payment');

// A step adds, replaces and drops fields.
export const payments = start
  .step('Valid', (row) => ({ amount: Number(row.amount) }), { drop: ['card'] })
  .step('Checked', (row) => {
    exact<{ id: string; amount: number; note?: string }>()(row);
    // @ts-expect-error it was dropped
    void row.card;
    // @ts-expect-error it is mistyped
    void row.amuont;
  })
  .step('Stored', async (row) => ({ entry: BigInt(row.id), note: 'stored' }));
declare const stored: RowOf<typeof payments>;
exact<{ id: string; amount: number; entry: bigint; note: string }>()(stored);

// What a step sets only sometimes.
start
  .step('Maybe', () => (chance ? { amount: 1, fee: 2, note: 3 } : undefined))
  .step('Seen', (row) => {
    exact<string | number>()(row.amount);
    exact<number | undefined>()(row.fee);
    exact<string | number | undefined>()(row.note);
  });
start
  .step('Either', async () => (chance ? { kind: 'a', a: 1 } : { kind: 'b', b: true }))
  .step('Seen', (row) => {
    exact<string>()(row.kind);
    exact<number | undefined>()(row.a);
    exact<boolean | undefined>()(row.b);
  });

// Nothing, the row itself, an interface, a step that always throws, and a field of its own to drop.
interface Fee {
  fee: number | undefined;
}
declare function fee(): PromiseLike<Fee>;
start
  .step('Nothing', async () => {})
  .step('Same', (row) => row)
  .step('Fee', fee)
  .step('Never', (): never => {
    throw new Error();
  })
  .step('Scratch', () => ({ scratch: 1 }), { drop: ['scratch', 'note'] })
  .step('Seen', (row) => {
    exact<{ id: string; amount: string; card: string; fee: number | undefined }>()(row);
  });

// An index signature stays, and a declared field wins over it.
pipeline<Record<string, string>>('Csv')
  .step('Parsed', (row) => ({ amount: Number(row.amount) }))
  .step('More', () => ({ ok: true }))
  .step('Seen', (row) => {
    exact<number>()(row.amount);
    exact<boolean>()(row.ok);
    exact<string>()(row.other);
  });

// A result of type `any` makes no known field `any`.
start
  .step('Loose', () => JSON.parse(''))
  .step('LooseLater', async () => JSON.parse(''))
  .step('Seen', (row) => {
    exact<string>()(row.amount);
    exact<any>()(row.other);
  });

// An input that is a union can still be narrowed.
pipeline<{ kind: 'a'; a: number } | { kind: 'b'; b: string }>('Union')
  .step('Timed', () => ({ at: 1 }))
  .step('Seen', (row) => {
    if (row.kind === 'a') exact<{ kind: 'a'; a: number; at: number }>()(row);
  });

// @ts-expect-error there is no such field
start.step('Bad', () => {}, { drop: ['crad'] });
// @ts-expect-error an array
start.step('Bad', () => [1]);
// @ts-expect-error a number
start.step('Bad', () => 1);
// @ts-expect-error null
start.step('Bad', () => null);
// @ts-expect-error a promise of an array
start.step('Bad', async () => [1]);
// @ts-expect-error a promise of a number
start.step('Bad', async () => 1);
// @ts-expect-error a Map
start.step('Bad', () => new Map());
// @ts-expect-error a Date
start.step('Bad', () => new Date());
// @ts-expect-error there is no such option
start.step('Bad', () => {}, { checkPoint: true });
