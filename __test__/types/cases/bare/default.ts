// The default collection, once its config has been assigned.

import {
  createTypesCollection,
  defaultTypes,
  define,
  lazy,
  mnemonica,
  SymbolConfig,
  utils,
} from 'mnemonica';
import type { BareInstance, GeneratedRegistry } from 'mnemonica';
import { exact } from './exact.js';

type Row = { id: number; source: string } & BareInstance;
type Pen = { size: number; Fed: new () => Fed };
type Fed = { size: number; meal: string };

declare module 'mnemonica' {
  interface DefaultTypesConfig {
    instanceMethods: false;
  }
  interface TypeRegistry extends GeneratedRegistry {
    Row: new () => Row;
  }
  interface CollectionRegistry {
    Pen: new () => Pen;
    'Pen.Fed': new () => Fed;
  }
}
defaultTypes[SymbolConfig].instanceMethods = false;

class Note {
  text = '';
}
exact<Note & BareInstance>()(new (define('Note', Note))());
exact<Note & BareInstance>()(new (mnemonica.define('Note', Note))());
exact<Note & BareInstance>()(new (lazy(() => Note))());
exact<{ text: string }>()(utils.extract(new (define(Note))()));

// A generated entry is the type of the instance for `InstanceType` too.
const Row = define('Row', function () {});
exact<Row>()(new Row());
exact<Row>()({} as InstanceType<typeof Row>);

// The other collections share a registry, which says nothing of the default one.
const zoo = createTypesCollection();
const Pen = zoo.define('Pen', function () {});
exact<Fed>()(new new Pen().Fed());
exact<Pen>()({} as InstanceType<typeof Pen>);
exact<Fed>()(new (zoo.lookup('Pen.Fed')!)());
// @ts-expect-error the path may be another collection's
new (zoo.lookup('Pen'))();
exact<Note & BareInstance>()(new (mnemonica.define('Pen', Note))());
