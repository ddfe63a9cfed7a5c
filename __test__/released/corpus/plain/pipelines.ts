// Wrappers, stored options and annotated callbacks of pipelines.

import { utils, type Snapshot } from 'mnemonica';
import { bullmqFailures, bullmqProcessor, pipeline } from 'mnemonica/pipeline';
import type * as P from 'mnemonica/pipeline';

type Input = { id: number; amount: string; card: string };
type Env = { rate: number };

const saving: P.PipelineOptions = { omit: ['card'] };
const patient: P.StepOptions = { attempts: 3, backoff: (attempt) => attempt * 100, timeout: 50 };

function price(row: { cents: number }, { env, key, attempt }: P.StepContext<Env>) {
  return { euros: row.cents * env.rate, note: key.repeat(attempt) };
}

const payments = pipeline<Input, Env>('Payment', saving)
  .step('Valid', ({ amount }) => ({ cents: Number(amount) }), { drop: ['card'] })
  .step('Priced', price, patient);
type Row = P.RowOf<typeof payments>;

const running: P.RunOptions<Input, Env, Row, Partial<Row>> = {
  env: { rate: 1 },
  key: (row, index): P.RowKey => row.id + index,
  onResult: (row: Row, about: { key: string }) => [row.euros, about.key],
  onProgress: ({ passed, failed, skipped }: P.Summary) => passed + failed + skipped,
};

function report(failure: P.RowFailure<Partial<Row>>, { key, step }: P.FailurePlace) {
  return [failure.message, failure.originalError, failure.cents, key, step];
}

export async function runAll(inputs: Input[], env: Env): Promise<P.Summary[]> {
  const journal = 'payments.db';
  const once: P.OneOptions<Env> = { env, key: 1 };
  const row: Row = await payments.one(inputs[0], once);
  // @ts-expect-error it was dropped
  void row.card;
  // @ts-expect-error `env` is required
  await payments.run(inputs);
  // @ts-expect-error no step has this name
  await payments.resume({ env, journal, from: 'Prized' });
  // @ts-expect-error the cents are a number
  await payments.resume({ env, journal, patch: () => ({ cents: '1' }) });
  return [
    await payments.run(inputs, running),
    await payments.run(inputs, { env, onFailure: report }),
    await payments.resume({
      env,
      journal,
      where: (failure, place: P.SavedPlace) => failure.cents === 0 && place.key.length,
      patch: (saved, failure, { key }) => ({ amount: saved.amount + failure.message + key }),
    }),
  ];
}

export function runWithDefaults<In, Out, AnyRow, Step extends string>(
  steps: P.Pipeline<In, Env, Out, AnyRow, Step>,
  source: Iterable<In>,
  options: P.RunOptions<In, Env, Out, AnyRow, Step>,
): Promise<P.Summary> {
  return steps.run(source, { concurrency: 8, ...options });
}

export function resumeAll<In, Out, AnyRow, Step extends string>(
  steps: P.Pipeline<In, Env, Out, AnyRow, Step>,
  options: P.ResumeOptions<In, Env, Out, AnyRow, Step>,
): Promise<P.Summary> {
  return steps.resume(options);
}

export function timed<Of, Result>(step: (row: Of, context: P.StepContext<Env>) => Result) {
  return (row: Of, context: P.StepContext<Env>): Result => step(row, context);
}
export const wrapped = payments.step('Again', timed(price));

// What a user's tests make by hand: a new member of any of these has to be optional.
export const nothing: P.Summary = { passed: 0, failed: 0, skipped: 0 };
export const place: P.FailurePlace = { key: '1', step: 'Valid' };
export const savedPlace: P.SavedPlace = { key: '1', step: undefined };
export const context = (signal: P.StepContext['signal']): P.StepContext<Env> => ({
  env: { rate: 1 },
  key: '1',
  attempt: 1,
  signal,
});
const job: P.BullmqJob<Input> = {
  data: { id: 1, amount: '1', card: '4242' },
  timestamp: 0,
  updateData: async () => {},
};
const queue: P.BullmqQueue = { name: 'payments', getJobs: async () => [job] };

export const result: Promise<Record<string, unknown>> = bullmqProcessor(payments, {
  env: { rate: 1 },
  key: (input) => input.id,
})(job);
export const failures: Promise<Snapshot[]> = bullmqFailures(queue);
export const restored = failures.then(([first]) => utils.restore(first, payments.types));
