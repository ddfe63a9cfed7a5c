// Prints the spans that @mnemonica/otel exports for each scenario, without ids and times.

import { setImmediate as tick } from 'node:timers/promises';
import { getErrorInstance } from '@mnemonica/dive';
import * as otel from '@mnemonica/otel';
import { context, trace } from '@opentelemetry/api';
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
import * as sdk from '@opentelemetry/sdk-trace-base';
import { defaultTypes, define } from 'mnemonica';

const exporter = new sdk.InMemorySpanExporter();
const provider = new sdk.BasicTracerProvider({
  spanProcessors: [new sdk.SimpleSpanProcessor(exporter)],
});
trace.setGlobalTracerProvider(provider);
context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());

const constructions = new otel.MnemonicaOtelProvider();
otel.attachHooks(defaultTypes);
constructions.attachHooks(defaultTypes);
new otel.DiveOtelProvider().attach();
new otel.AsyncFlowProvider().attach();

const Parcel = define('Parcel', function (id) {
  if (!id) throw new RangeError('no id');
  this.id = id;
});
Parcel.prototype.label = function () {
  return `parcel ${this.id}`;
};
const Weighed = Parcel.define('Weighed', function (weigh) {
  this.grams = weigh();
});
Weighed.define('Posted', async function (isLost) {
  await tick();
  if (isLost) throw new Error(`${this.id} is lost`);
  this.posted = true;
  return this;
});
Parcel.define('Wrapped', function () {
  this.weighed = new Parcel(`${this.id} box`);
});

const weigh = () => 250;
const post = (id, isLost) => new new new Parcel(id).Weighed(weigh).Posted(isLost);

async function reportOf(action) {
  try {
    return await action();
  } catch (error) {
    return { ...otel.buildUnblindReport(error), blamed: getErrorInstance(error)?.id ?? null };
  }
}

function inRequest(name, action) {
  const span = trace.getTracer('test').startSpan(name);
  return constructions.runWithSpan(span, action).finally(() => span.end());
}

const scenarios = {
  'a chain': async () => (await post('a')).posted,
  'two roots': () => [new Parcel('b').label(), new Parcel('c').label()],
  siblings() {
    const parcel = new Parcel('d');
    return [1, 2, 3].map((grams) => new parcel.Weighed(() => grams).grams);
  },
  'a construction inside a handler': () => new new Parcel('e').Wrapped().weighed.id,
  'roots that fail': async () => [
    await reportOf(() => new Parcel('')),
    await reportOf(() => new Parcel(null)),
    new Parcel('f').id,
  ],
  'requests that overlap': () =>
    Promise.all(
      ['g', 'h', 'i'].map((id) =>
        inRequest(id, () => reportOf(async () => (await post(id, id === 'h')).id)),
      ),
    ),
};

async function takeSpans() {
  await provider.forceFlush();
  const spans = exporter.getFinishedSpans();
  exporter.reset();
  const ids = spans.map((span) => span.spanContext().spanId);
  return spans.map(({ name, parentSpanContext, status, attributes, events }) => ({
    name,
    parent: parentSpanContext ? ids.indexOf(parentSpanContext.spanId) : null,
    status,
    attributes: { ...attributes, 'dive.duration_ms': undefined },
    events: events.map((event) => ({ ...event.attributes, 'exception.stacktrace': undefined })),
  }));
}

const seen = {};
for (const [name, scenario] of Object.entries(scenarios))
  seen[name] = { result: await scenario(), spans: await takeSpans() };
// Dive names a function by the place where it was handed over.
console.log(JSON.stringify(seen).replaceAll(import.meta.dirname, ''));
