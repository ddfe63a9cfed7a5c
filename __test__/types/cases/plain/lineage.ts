import { createTypesCollection, utils } from 'mnemonica';
import type { Failure, FieldOrigin, LineageGraph, LineageStep, Snapshot } from 'mnemonica';
import { exact } from './exact.js';

const types = createTypesCollection();
const Reading = types.define('Reading', function (this: { celsius: number }) {});
const reading = new Reading();
type Instance = typeof reading;

exact<LineageStep[]>()(utils.lineage(reading));
exact<[FieldOrigin<number>, ...FieldOrigin[]] | undefined>()(utils.explain(reading).celsius);
// @ts-expect-error no step sets such a field
void utils.explain(reading).kelvin;

exact<string>()(utils.graph([reading], { format: 'dot' }));
exact<string>()(utils.graph(types));
// @ts-expect-error there are two formats
utils.graph(reading, { format: 'svg' });

export const saved = utils.snapshot(reading, { args: true });
exact<Snapshot<Instance>>()(saved);
exact<1 | 2 | 3>()(saved.format);
exact<Instance>()(utils.restore(saved, types));
exact<Instance[]>()(utils.restore(utils.snapshot([reading])));
exact<Instance | Promise<Instance>>()(utils.replay(saved));

// What was omitted or came from outside has no known type, until it is given one.
exact<unknown>()(utils.restore(utils.snapshot(reading, { omit: ['celsius'] })));
declare const received: unknown;
exact<unknown>()(utils.restore(received));
exact<Instance>()(utils.restore<Instance>(received));
// @ts-expect-error omit takes a list
utils.snapshot(reading, { omit: 'celsius' });
// @ts-expect-error a type is not a collection
utils.restore(saved, Reading);

exact<LineageGraph>()(utils.lineage([reading], { args: true, props: ['__timestamp__'] }));
declare const untyped: any;
exact<LineageStep[]>()(utils.lineage(untyped));

// What `catch` gives is unknown.
const codecs = { Url: { is: (value: unknown) => value === 1, encode: String, decode: Number } };
const failure = utils.snapshot(received, { codecs, refs: { reading } });
const error = utils.restore(failure, undefined, { codecs, refs: { reading }, rename: { A: 'B' } });
exact<Instance>()(utils.retry<Instance>(error, 20));
// @ts-expect-error a ref has an identity
utils.snapshot(reading, { refs: { rate: 2 } });
// @ts-expect-error loading needs decode
utils.restore(failure, types, { codecs: { Url: { encode: String } } });

declare const thrown: unknown;
if (utils.isFailure(thrown)) {
  exact<Failure>()(thrown);
  exact<string>()(thrown.message);
  exact<unknown>()(thrown.originalError);
  exact<unknown>()(thrown.instance.celsius);
  exact<Failure>()(utils.restore(utils.snapshot(thrown)));
  exact<Promise<Instance>>()(utils.retry<Promise<Instance>>(thrown));
}
if (utils.isFailure<Instance>(thrown)) exact<number>()(thrown.extract().celsius);
exact<number>()(utils.restore<Failure<Instance>>(received).instance.celsius);
