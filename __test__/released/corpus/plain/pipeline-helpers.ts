// Pipelines under wider annotations, helpers that add steps, and callbacks that a test calls.

import { bullmqProcessor, pipeline } from 'mnemonica/pipeline';
import type * as P from 'mnemonica/pipeline';

type Input = { id: number };
type Env = { rate: number };
type Row = { id: number; euros: number };
type AnyRow = { id: number; euros?: number };
type AnyPipeline = P.Pipeline<any, any, any, any, any>;
const env = { rate: 1 };

const prices = pipeline<Input, Env>('Price').step('Priced', () => ({ euros: 1 }));
export const named: P.Pipeline<Input, Env, Row, AnyRow, 'Priced'> = prices;
export const anyRows: P.Pipeline<Input, Env, any, any, any> = prices;
export const fewerFields: P.Pipeline<Input, Env, Input, any, 'Priced'> = prices;
export const empty: P.Pipeline<Input, Env> = pipeline<Input, Env>('Empty');
export const all: AnyPipeline[] = [prices];

export function build(names: string[]) {
  let built: AnyPipeline = pipeline('Built');
  for (const name of names) built = built.step(name, (row) => ({ [name]: row.id }));
  return built;
}

export function logged<In, Of, Out extends Input, Any, Step extends string>(
  steps: P.Pipeline<In, Of, Out, Any, Step>,
  log: (row: Out, env: Of) => void,
  options?: P.StepOptions,
) {
  return steps.step('Logged', (row, context) => void [row.id, log(row, context.env)], options);
}
export const afterLog: Promise<Row> = logged(prices, () => {}).one({ id: 1 }, { env });

export async function first<In, Out, Any, Step extends string>(
  steps: P.Pipeline<In, Env, Out, Any, Step>,
  input: In,
): Promise<P.RowOf<typeof steps>> {
  const row: Out = await steps.one(input, { env });
  return await row;
}
export const idOf = <Of extends typeof prices>(row: P.RowOf<Of>): number => row.id;
export const ofStub: P.RowOf<{ one(): Promise<Input> }> = { id: 1 };
type InputOf<Of> = Of extends P.Pipeline<infer In, any, any, any, any> ? In : never;
export const input: InputOf<typeof prices> = { id: 1 };

prices.step<'Typed', { n: number }>('Typed', () => ({ n: 1 }), { attempts: 2 });
prices.step<'Typed', void, 'id'>('Typed', () => {}, { drop: ['id'] });

const queued: P.BullmqOptions<Input, Env, AnyRow> = { env };
bullmqProcessor(prices, queued);
bullmqProcessor<Input, Env, Row, AnyRow, 'Priced'>(prices, { env });

export function callBack(
  options: P.ResumeOptions<Input, Env, Row, AnyRow, 'Priced'>,
  failure: P.RowFailure<AnyRow>,
) {
  const place = { key: '1', step: 'Priced' } as const;
  options.onFailure?.(failure, place);
  options.where?.(failure, place);
  void options.patch?.({ id: 1 }, failure, place);
  options.onProgress?.({ passed: 0, failed: 1, skipped: 0 });
  return prices.run([], options);
}

// A test runner types a mock by `Parameters`.
export const mockResume = async (...[options]: Parameters<typeof prices.resume>) => {
  options.where?.({} as P.RowFailure<AnyRow>, { key: '1', step: 'Priced' });
  return callBack(options, {} as P.RowFailure<AnyRow>);
};
export const mockRun = async (
  ...[, options]: Parameters<typeof prices.run>
): Promise<P.Summary> => {
  options.onFailure?.({} as P.RowFailure<AnyRow>, { key: '1', step: 'Priced' });
  return { passed: 0, failed: 1, skipped: 0 };
};
prices.run = mockRun;
prices.resume = mockResume;
