'use strict';

// `around` with the OpenTelemetry SDK.

const assert = require('node:assert/strict');
const { beforeEach, it } = require('node:test');
const { setImmediate: nextTurn } = require('node:timers/promises');
const { limit, pipeline } = require('mnemonica/pipeline');
const { rowsOf, summary, withJournal } = require('../../support/pipeline.js');
const { requirePackage } = require('./support/programs.js');

const { SpanStatusCode, context } = requirePackage('@opentelemetry/api');
const { AsyncLocalStorageContextManager } = requirePackage('@opentelemetry/context-async-hooks');
const sdk = requirePackage('@opentelemetry/sdk-trace-base');

context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
const exporter = new sdk.InMemorySpanExporter();
const spanProcessors = [new sdk.SimpleSpanProcessor(exporter)];
const tracer = new sdk.BasicTracerProvider({ spanProcessors }).getTracer('test');
beforeEach(() => exporter.reset());

const inSpan = (name, attributes, work) =>
  tracer.startActiveSpan(name, { attributes }, async (span) => {
    try {
      return await work();
    } catch (error) {
      span.setStatus({ code: SpanStatusCode.ERROR, message: error.message });
      throw error;
    } finally {
      span.end();
    }
  });

const around = ({ pipeline: name, step, keys, attempt }, next) =>
  inSpan(`${name}.${step} ${keys.toSorted()}`, { attempt }, next);

/** A step's own span, which begins after other calls have had a turn. */
const query = (keys) => nextTurn().then(() => inSpan(`query ${keys.toSorted()}`, {}, nextTurn));

/** Each span's name, after those of its ancestors. */
function paths() {
  const spans = new Map(
    exporter.getFinishedSpans().map((span) => [span.spanContext().spanId, span]),
  );
  function pathOf({ name, parentSpanContext: parent }) {
    return parent ? `${pathOf(spans.get(parent.spanId))} > ${name}` : name;
  }
  return [...spans.values()].map(pathOf).sort();
}

it("each call has a span in the job's, and the step's own spans nest in it", async (t) => {
  const chunks = pipeline('Chunk', { around }).batch('Embedded', (_, { keys }) => query(keys), {
    size: 4,
  });
  const documents = pipeline('Document', { around })
    .step('Fetched', (_, { key }) => query([key]), {
      limit: limit({ concurrency: 1 }),
      checkpoint: true,
    })
    .each('Chunks', () => [{}, {}], chunks, { into: 'chunks' })
    .step('Stored', (_, { key }) => query([key]));
  const options = withJournal(t, { concurrency: 2 });
  assert.deepEqual(await inSpan('job', {}, () => documents.run(rowsOf(2), options)), summary(2));
  const withQuery = (step, keys) => [
    `job > ${step} ${keys}`,
    `job > ${step} ${keys} > query ${keys}`,
  ];
  const expected = [
    'job',
    ...withQuery('Chunk.Embedded', '0/0,0/1,1/0,1/1'),
    ...[0, 1].flatMap((key) => [
      ...withQuery('Document.Fetched', key),
      `job > Document.Chunks ${key}`,
      ...withQuery('Document.Stored', key),
    ]),
  ];
  assert.deepEqual(paths(), expected.sort());
});

it('requests that wait for one limit stay in their own traces', async () => {
  const api = limit({ concurrency: 1 });
  const steps = pipeline('Order', { around }).step('Charged', (_, { key }) => query([key]), {
    limit: api,
  });
  const keys = ['a', 'b', 'c'];
  await Promise.all(keys.map((key) => inSpan(`request ${key}`, {}, () => steps.one({}, { key }))));
  assert.deepEqual(
    paths().filter((path) => path.includes('query')),
    keys.map((key) => `request ${key} > Order.Charged ${key} > query ${key}`),
  );
});

it('each attempt has a span, and a failed one has the error', async () => {
  function send(_, { attempt }) {
    if (attempt === 1) throw new Error('busy');
  }
  await pipeline('Order', { around }).step('Sent', send, { attempts: 2 }).one({}, { key: 7 });
  assert.deepEqual(
    exporter
      .getFinishedSpans()
      .map(({ attributes, status }) => [attributes.attempt, status.message]),
    [
      [1, 'busy'],
      [2, undefined],
    ],
  );
  assert.deepEqual(paths(), ['Order.Sent 7', 'Order.Sent 7']);
});
