import {
  apply,
  bind,
  call,
  createTypesCollection,
  define,
  getProps,
  setProps,
  utils,
} from 'mnemonica';
import type {
  MnemonicaException,
  MnemonicaInstance,
  Namespace,
  Parsed,
  Props,
  SiblingAccessor,
  TypeClass,
  TypeDef,
} from 'mnemonica';
import { exact } from './exact.js';

export interface Track {
  title: string;
  seconds: number;
}
const Song = define('Song', function (this: Track, title: string) {});
const Cover = Song.define('Cover', function (this: { by: string; seconds: bigint }, by: string) {});
const song = new Song('a');

exact<{ title: string; seconds: number }>()(song.extract());
exact<{ title: string }>()({ ...song.pick('title') });
exact<{ title: string; seconds: number }>()({ ...song.pick(['title', 'seconds']) });
exact<Record<string, unknown>>()(song.pick('any keys'.split(' ')));
exact<object | undefined>()(song.parent('Album.Song'));
exact<typeof song>()(song.clone);
exact<typeof song>()(song.fork('b'));
exact<typeof song>()(song.fork.call({}, 'b'));
exact<MnemonicaException>()(song.exception(new Error()));
exact<Error>()(new song.exception(new Error(), 1).originalError);
exact<TypeClass | undefined>()(song.sibling('Album'));
exact<TypeClass | undefined>()(song.sibling.Album);
exact<unknown[]>()(song.__args__);
exact<Namespace>()(song.__namespace__);

// `call`, `apply` and `bind` merge parent and child, and check the arguments.
type Covered = { title: string; by: string; seconds: bigint };
export const cover = call(song, Cover, 'bo');
exact<Covered>()(cover.extract());
exact<Covered>()(apply(song, Cover, ['bo']).extract());
exact<Covered>()(bind(song, Cover)('bo').extract());
// @ts-expect-error the argument is a string
call(song, Cover, 1);
// @ts-expect-error the argument is required
apply(song, Cover);
// @ts-expect-error the argument is a string
bind(song, Cover)(1);
apply(
  song,
  Song.define('Muted', function (this: {}) {}),
);
exact<boolean>()(call(Object.assign(song, { live: true as boolean }), Cover, 'bo').live);

// @ts-expect-error a literal array is checked
apply(song, Cover, [1]);

// Any object can be a root.
exact<string>()(Song.bind({ host: 'h' })('a').host);
export const hosted = Song.call({ host: 'h', title: 1 }, 'a');
exact<{ host: string; title: string; seconds: number }>()(hosted.extract());
exact<string>()(Song.apply({ host: 'h' }, ['a']).host);
// @ts-expect-error the argument is a string
Song.call({}, 1);

// Data wins over a method of its name.
const Twig = define('Twig', function (this: { parent: null; clone: number }) {});
exact<null>()(new Twig().parent);
exact<number>()(new Twig().fork().clone);
exact<{ parent: null; clone: number }>()(new Twig().extract());

// `exposeInstanceMethods: false` hides the methods from the type alone.
const Quiet = define('Quiet', function (this: Track) {}, { exposeInstanceMethods: false });
const quiet = new Quiet();
exact<Track>()(quiet);
exact<Track & MnemonicaInstance>()(getProps(quiet).__self__);
exact<Track>()(
  new (define('Quiet', function (this: Track) {}, {}, { exposeInstanceMethods: false }))(),
);
const hidden = createTypesCollection({ exposeInstanceMethods: false });
exact<Track>()(new (hidden.define('Quiet', function (this: Track) {}))());
exact<Track & MnemonicaInstance>()(
  new (hidden.define('Loud', function (this: Track) {}, { exposeInstanceMethods: true }))(),
);
const Untyped = define(
  'Untyped',
  function (data) {
    Object.assign(this, data);
  },
  { exposeInstanceMethods: false },
);
getProps(new Untyped({ n: 1 })).__self__.extract();

// Records.
exact<Props<typeof song>>()(getProps(song));
exact<typeof song>()(getProps(song).__self__);
exact<TypeDef>()(getProps(song).__type__);
exact<number>()(getProps(song).__timestamp__);
exact<unknown>()(getProps(song).custom);
exact<Props | undefined>()(getProps(getProps(song).__parent__));
exact<Props | undefined>()(getProps(5 as unknown));
exact<unknown[] | undefined>()(getProps(new Error()).args);
setProps(song, { __timestamp__: 1, custom: true });

// Utilities.
exact<{ title: string; seconds: number }>()(utils.extract(quiet));
exact<Pick<Track, 'title'>>()(utils.pick(quiet, 'title'));
exact<Pick<Track, 'title'>>()(utils.pick(quiet, ['title']));
exact<object | undefined>()(utils.parent(song));
exact<Track | undefined>()(utils.parent<Track>(cover, 'Song'));
exact<Track | undefined>()(song.parent<Track>('Song'));
exact<Track>()(utils.clone(quiet));
exact<Track>()(utils.fork(quiet).call(song, 1));
exact<SiblingAccessor>()(utils.sibling(song));
exact<MnemonicaException>()(new utils.exception(song, new Error()));
exact<Covered & { host: string } extends infer T ? { [K in keyof T]: T[K] } : never>()(
  utils.merge(cover, hosted).extract(),
);
exact<Parsed<typeof song>>()(utils.parse(song));
exact<string>()(utils.parse(song).props.title);
exact<typeof song>()(utils.deepParse(song)[0].self);
exact<object | null>()(utils.deepParse(song)[0].parent);
exact<string[]>()(utils.deepParse(cover).map(({ name }) => name));
exact<string>()(utils.toJSON(song));
exact<string[]>()(utils.collectConstructors(song, true));
exact<Record<string, true>>()(utils.collectConstructors(song));
// @ts-expect-error an instance is an object
utils.extract('song');

// `instanceof` narrows.
export function narrow(value: unknown) {
  if (value instanceof Song) exact<typeof song>()(value);
}
