import { utils, type Snapshot } from 'mnemonica';
import { bullmqFailures, bullmqProcessor, pipeline, type Summary } from 'mnemonica/pipeline';
import { exact } from './exact.js';

interface Env {
  rateOf(currency: string): number;
}
declare const env: Env;
const input = { id: '1', amount: '5', card: '4242' };
const journal = 'payments.db';

export const payments = pipeline<typeof input, Env>('Payment', { omit: ['card'] })
  .step('Valid', (row) => ({ amount: Number(row.amount) }), { drop: ['card'] })
  .step('Priced', (row, context) => {
    exact<Env>()(context.env);
    exact<string>()(context.key);
    exact<number>()(context.attempt);
    exact<boolean>()(context.signal.aborted);
    // @ts-expect-error a spread has no signal
    void { ...context }.signal;
    return { euros: row.amount * context.env.rateOf('CHF') };
  });
export const processor = bullmqProcessor(payments, { env, key: (row) => row.id });

export async function calls() {
  const row = await payments.one(input, { env });
  exact<{ id: string; amount: number; euros: number }>()(row);
  exact<number | undefined>()(utils.explain(row).euros?.[0].value);
  payments.types.registerHook('postCreation', () => {});

  const summary = await payments.run([input], {
    env,
    key: ({ id }, index) => id + index,
    onResult: (result) => exact<typeof row>()(result),
    onFailure(failure, { step }) {
      exact<string>()(failure.message);
      exact<number | undefined>()(failure.euros);
      exact<'Valid' | 'Priced' | undefined>()(step);
    },
  });
  exact<Summary>()(summary);

  await payments.resume({
    env,
    journal,
    from: 'Valid',
    where: (failure) => failure.message.includes('CHF'),
    patch(saved) {
      exact<{ id: string; amount: string | number; card?: string; euros?: number }>()(saved);
      return { card: '4242' };
    },
  });
  exact<Snapshot[]>()(await bullmqFailures({ name: 'payments', getJobs: async () => [] }));

  // @ts-expect-error env is missing
  await payments.one(input);
  // @ts-expect-error env is missing
  await payments.run([input], { concurrency: 2 });
  // @ts-expect-error env is missing
  await payments.resume({ journal });
  // @ts-expect-error env is missing
  bullmqProcessor(payments);
  // @ts-expect-error env lacks a member
  bullmqProcessor(payments, { env: {} });
  // @ts-expect-error the input lacks a field
  await payments.run([{ id: '1' }], { env });
  // @ts-expect-error there is no such step
  await payments.resume({ env, journal, from: 'Prised' });
  // @ts-expect-error nor here, where it would choose no row
  await payments.resume({ env, journal, where: (_, { step }) => step === 'Prised' });
  // @ts-expect-error the journal is missing
  await payments.resume({ env });
  // @ts-expect-error a patch of the wrong type
  await payments.resume({ env, journal, patch: () => ({ card: 4242 }) });

  const bare = pipeline<{ n: number }>('Bare');
  exact<{ n: number }>()(await bare.one({ n: 1 }));
  await bare.run([{ n: 1 }]);
}
