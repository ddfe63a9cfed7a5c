// Compiled with standard and with experimental decorators, and then run.

import assert from 'node:assert/strict';
import {
  call,
  createTypesCollection,
  decorate,
  errors,
  getProps,
  lookup,
  registerHook,
  utils,
} from 'mnemonica';
import type { DecoratedClass, TypeConstructor } from 'mnemonica';

@decorate()
class Parcel {
  static readonly carrier = 'post';
  declare Weighed: TypeConstructor<Parcel & Weighed, [grams: number]>;
  #opened = 0;
  constructor(readonly to: string) {}
  open() {
    return ++this.#opened;
  }
}

@decorate(Parcel)
class Weighed {
  constructor(readonly grams: number) {}
  get heavy() {
    return this.grams > 1000;
  }
}

const ParcelType = Parcel as DecoratedClass<typeof Parcel>;

export const patterns: Record<string, () => void> = {
  'a class becomes a root type'() {
    const parcel = new Parcel('Oslo');
    assert.equal(lookup('Parcel'), Parcel);
    assert.ok(parcel instanceof Parcel);
    assert.deepEqual(utils.extract(parcel), { to: 'Oslo' });
    assert.deepEqual(getProps(parcel).__args__, ['Oslo']);
    assert.deepEqual([parcel.open(), parcel.open()], [1, 2]);
  },

  'the class keeps its name and its static members'() {
    assert.equal(Parcel.name, 'Parcel');
    assert.equal(Parcel.carrier, 'post');
  },

  'options reach a root type'() {
    const failure = new RangeError('torn');
    @decorate({ blockErrors: false })
    class Torn {
      constructor() {
        throw failure;
      }
    }
    assert.throws(
      () => new Torn(),
      (thrown) => thrown === failure,
    );
  },

  'a parent makes the class a subtype'() {
    const parcel = new Parcel('Oslo');
    const weighed = new parcel.Weighed(1200);
    assert.equal(lookup('Parcel.Weighed'), Weighed);
    assert.equal(lookup('Weighed'), undefined);
    assert.ok(weighed instanceof Parcel && weighed instanceof Weighed);
    assert.equal(utils.parent(weighed), parcel);
    assert.deepEqual([weighed.to, weighed.heavy], ['Oslo', true]);
  },

  'options reach a subtype, and not its parent'() {
    @decorate(Parcel, { submitStack: true })
    class Traced {}
    const parcel = new Parcel('Oslo');
    assert.equal(typeof getProps(call(parcel, Traced))?.__stack__, 'string');
    assert.equal(getProps(parcel).__stack__, undefined);
  },

  'a decorated class decorates its subtypes'() {
    @ParcelType()
    class Stamped {
      stamp = 'red';
    }
    const StampedType = Stamped as DecoratedClass<typeof Stamped>;
    @StampedType({ submitStack: true })
    class Sorted {
      bin = 4;
    }
    const sorted = call(call(new Parcel('Oslo'), Stamped), Sorted);
    assert.equal(lookup('Parcel.Stamped.Sorted'), Sorted);
    assert.deepEqual(utils.extract(sorted), { to: 'Oslo', stamp: 'red', bin: 4 });
    assert.equal(typeof getProps(sorted).__stack__, 'string');
  },

  "so does a type's own `decorate`"() {
    @ParcelType.decorate({ submitStack: true })
    class Insured {
      sum = 50;
    }
    const insured = call(new Parcel('Oslo'), Insured);
    assert.equal(lookup('Parcel.Insured'), Insured);
    assert.deepEqual(utils.extract(insured), { to: 'Oslo', sum: 50 });
    assert.equal(typeof getProps(insured).__stack__, 'string');
  },

  'a base class still does its part'() {
    class Stored {
      shelf = 'A';
      locate() {
        return `shelf ${this.shelf}`;
      }
    }
    @decorate(Parcel)
    class Held extends Stored {
      override locate() {
        return `held on ${super.locate()}`;
      }
    }
    const held = call(new Parcel('Oslo'), Held);
    assert.deepEqual([held.to, held.locate()], ['Oslo', 'held on shelf A']);
  },

  'a decorated class can be extended'() {
    @decorate()
    class Letter {
      pages = 1;
      count() {
        return this.pages;
      }
    }
    @decorate()
    class Postcard extends Letter {
      picture = 'fjord';
    }
    const postcard = new Postcard();
    assert.ok(postcard instanceof Postcard);
    assert.deepEqual([postcard.picture, postcard.count()], ['fjord', 1]);
  },

  'inside the class, its name stands for the type'() {
    @decorate()
    class Ticket {
      number = 1;
      static issue() {
        return new Ticket();
      }
    }
    assert.equal(getProps(Ticket.issue()).__type__.TypeName, 'Ticket');
  },

  'a static field can be assigned, whatever its name'() {
    @decorate()
    class Route {
      static MAX_STOPS = 9;
      static made = 0;
      constructor() {
        Route.made += 1;
      }
    }
    new Route();
    assert.deepEqual([Route.MAX_STOPS, Route.made], [9, 1]);
  },

  'hooks see its constructions'() {
    const seen: number[] = [];
    registerHook(Weighed, 'postCreation', (data) => seen.push(data.inheritedInstance.grams));
    new Parcel('Oslo').Weighed(7);
    assert.deepEqual(seen, [7]);
  },

  'a name that is taken is refused'() {
    const declareTwin = () => {
      @decorate()
      class Twin {}
      return Twin;
    };
    const first = declareTwin();
    assert.throws(declareTwin, errors.ALREADY_DECLARED);
    assert.equal(lookup('Twin'), first);
  },

  'a collection decorates into itself'() {
    const depot = createTypesCollection();
    @depot.decorate()
    class Van {}
    assert.equal(depot.lookup('Van'), Van);
    assert.equal(lookup('Van'), undefined);
  },
};
