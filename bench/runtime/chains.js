'use strict';

// The chain that most cases use: four types of two fields each, written in several ways.

/** @typedef {(this: any, value: number) => unknown} Fill */

const NAMES = ['A', 'B', 'C', 'D'];

/** @type {(() => Fill)[]} */
const FUNCTION_FACTORIES = [
  () =>
    function A(value) {
      this.a1 = value;
      this.a2 = 'a';
    },
  () =>
    function B(value) {
      this.b1 = value;
      this.b2 = 'b';
    },
  () =>
    function C(value) {
      this.c1 = value;
      this.c2 = 'c';
    },
  () =>
    function D(value) {
      this.d1 = value;
      this.d2 = 'd';
    },
];

const FUNCTIONS = FUNCTION_FACTORIES.map((make) => make());

/**
 * The same as the manual writes them, inside `define`.
 * @type {Fill[]}
 */
const ANONYMOUS_FUNCTIONS = [
  function (value) {
    this.a1 = value;
    this.a2 = 'a';
  },
  function (value) {
    this.b1 = value;
    this.b2 = 'b';
  },
  function (value) {
    this.c1 = value;
    this.c2 = 'c';
  },
  function (value) {
    this.d1 = value;
    this.d2 = 'd';
  },
];

/** @param {new () => object} Base */
const classesOn = (Base) => [
  class A extends Base {
    /** @param {number} value */ constructor(value) {
      super();
      this.a1 = value;
      this.a2 = 'a';
    }
  },
  class B extends Base {
    /** @param {number} value */ constructor(value) {
      super();
      this.b1 = value;
      this.b2 = 'b';
    }
  },
  class C extends Base {
    /** @param {number} value */ constructor(value) {
      super();
      this.c1 = value;
      this.c2 = 'c';
    }
  },
  class D extends Base {
    /** @param {number} value */ constructor(value) {
      super();
      this.d1 = value;
      this.d2 = 'd';
    }
  },
];

const CLASSES = [
  class A {
    /** @param {number} value */ constructor(value) {
      this.a1 = value;
      this.a2 = 'a';
    }
  },
  class B {
    /** @param {number} value */ constructor(value) {
      this.b1 = value;
      this.b2 = 'b';
    }
  },
  class C {
    /** @param {number} value */ constructor(value) {
      this.c1 = value;
      this.c2 = 'c';
    }
  },
  class D {
    /** @param {number} value */ constructor(value) {
      this.d1 = value;
      this.d2 = 'd';
    }
  },
];

/** @type {Fill[]} */
const ASYNC_FUNCTIONS = FUNCTIONS.map(
  (fill) =>
    async function (value) {
      fill.call(this, value);
      return this;
    },
);

/**
 * Sixteen fields in all, made as a pipeline makes them.
 * @type {((this: any, value: any) => void)[]}
 */
const WORKING = [
  function (id) {
    this.id = id;
    this.sku = `sku-${id}`;
    this.count = Math.abs(id) + 2;
    this.price = 250;
  },
  function (least) {
    this.code = this.sku.slice(4);
    this.isBulk = this.count > least;
    this.net = Math.round(this.price * this.count);
    this.isValid = Number.isInteger(this.net);
  },
  function (rate) {
    this.rate = rate;
    this.tax = Math.round((this.net * rate) / 100);
    this.gross = this.net + this.tax;
    this.discount = this.isBulk ? Math.floor(this.net / 10) : 0;
  },
  function (batch) {
    this.batch = batch;
    this.total = Math.max(0, this.gross - this.discount);
    this.isLarge = this.total > 1000;
    this.state = this.isValid ? 'stored' : 'refused';
  },
];

/**
 * Defines A, A.B, A.B.C and A.B.C.D in a new collection.
 * @param {any} library
 * @param {Function[]} handlers
 * @param {object} [config] for the collection
 */
function defineChain(library, handlers = FUNCTIONS, config) {
  const types = library.createTypesCollection(config);
  handlers.reduce((scope, handler, index) => scope.define(NAMES[index], handler), types);
  return types;
}

/** @param {any} library */
function defineFactoryChain(library) {
  const types = library.createTypesCollection();
  // 1.3.1 moved factories from `define` to `lazy`.
  const method = library.lazy ? 'lazy' : 'define';
  FUNCTION_FACTORIES.reduce((scope, factory) => scope[method](factory), types);
  return types;
}

/**
 * An operation that builds a fresh chain.
 * @param {any} types
 */
function chainBuilder({ A }) {
  return () => new new new new A(1).B(2).C(3).D(4);
}

/**
 * One step of the floor: what V8 charges for the prototype chain alone.
 * @param {object} parent
 * @param {number} index
 */
function bareStep(parent, index) {
  const instance = Object.create(parent);
  FUNCTIONS[index].call(instance, index);
  return instance;
}

function bareChain() {
  return bareStep(bareStep(bareStep(bareStep(Object.prototype, 0), 1), 2), 3);
}

module.exports = {
  FUNCTION_FACTORIES,
  FUNCTIONS,
  ANONYMOUS_FUNCTIONS,
  CLASSES,
  classesOn,
  WORKING,
  ASYNC_FUNCTIONS,
  defineChain,
  defineFactoryChain,
  chainBuilder,
  bareStep,
  bareChain,
};
