import { bullmqProcessor, pipeline } from 'mnemonica/pipeline';
import type {
  BullmqJob,
  Diff,
  FailurePlace,
  FilteredSummary,
  Pipeline,
  Summary,
} from 'mnemonica/pipeline';
import { exact } from './exact.js';

type Input = { id: number; code: string };
type Row = { id: number; code: string; euros: number };
declare const job: BullmqJob<Input>;
const env = { rate: 1 };
const input = { id: 1, code: 'a' };
const journal = 'prices.db';

export const all = pipeline<Input, typeof env>('Price', {
  around(call, next) {
    exact<{ pipeline: string; step: string; keys: string[]; attempt: number }>()(call);
    return next().finally(() => {});
  },
}).step('Priced', (row, context) => ({ euros: row.id * context.env.rate }), { version: '2' });
export const some = all.filter('Dear', (row) => row.euros > 1).step('Stored', () => {});
export const processor = bullmqProcessor(some, { env, from: 'Dear', rerun: 'changed' });

export async function filters() {
  exact<Row>()(await all.one(input, { env }));
  exact<Row | undefined>()(await some.one(input, { env }));
  exact<Record<string, unknown>>()(await bullmqProcessor(all, { env })(job));
  exact<Record<string, unknown> | undefined>()(await processor(job));
  exact<FilteredSummary>()(await some.resume({ env, journal, final: true }));
  const summary = await some.run([input], {
    env,
    onResult: (row) => exact<Row>()(row),
    onProgress: (counts) => exact<number>()(counts.filtered),
  });
  exact<number>()(summary.filtered);
  // @ts-expect-error it has no filter
  void (await all.run([input], { env })).filtered;
  // @ts-expect-error there is no such step
  bullmqProcessor(some, { env, from: 'Deer' });
}

declare function runAny<In, Env, Out, AnyRow, Step extends string, HasFilter extends boolean>(
  steps: Pipeline<In, Env, Out, AnyRow, Step, HasFilter>,
): Out;
exact<Row>()(runAny(some));
exact<Row>()(runAny(all));
export const either: Pipeline<Input, typeof env, Row, any, any, boolean>[] = [all, some];
// @ts-expect-error its `one` may give undefined
export const unfiltered: Pipeline<Input, typeof env, Row, any, any> = some;

export async function failures() {
  await all.resume({
    env,
    journal,
    onFailure(_, place) {
      exact<string | undefined>()(place.row.code);
      // @ts-expect-error a spread has no row
      void { ...place }.row;
    },
    where: (_, { row }) => exact<number | undefined>()(row.euros),
    patch: (_, __, { row, key }) => ({ code: row.code ?? key }),
  });
}

declare function report(failure: Error, place: FailurePlace): void;
all.resume({ env, journal, onFailure: report, where: (_, { row }) => row.code });

export async function syncs() {
  const sync = { env, journal, keep: 'history', rerun: 'changed' } as const;
  const onMissing = async (key: string) => key;
  exact<Summary>()(await all.run([input], { ...sync, key: (row) => row.id, maxMissing: 5 }));
  await all.run([input], { ...sync, onMissing: (key) => exact<string>()(key) });
  await all.resume(sync);
  await all.resume({ env, journal, onMissing });
  // @ts-expect-error there is no such mode
  await all.run([input], { env, journal, rerun: 'all' });
  // @ts-expect-error nor here
  await all.run([input], { env, journal, keep: true });

  for await (const row of some.results({ journal, key: 1 })) exact<Row>()(row);
  // @ts-expect-error the journal is missing
  some.results({});

  const diff = await some.diff({
    env,
    journal,
    sample: 100,
    patch: (row, { key }) => ({ code: row.code + key }),
    onChange: ({ key, fields }) => exact<string>()(key + fields[0]?.step),
    onProgress: ({ done, total }) => done / total,
  });
  exact<Diff>()(diff);
  exact<Record<string, number>>()(diff.calls);
  exact<unknown>()(diff.fields[0].examples[0].before);
  // @ts-expect-error env is missing
  await some.diff({ journal });
  // @ts-expect-error a patch of the wrong type
  await some.diff({ env, journal, patch: () => ({ code: 1 }) });
}
