'use strict';

const { Disk, Socket, Cache, Clock, Logger } = require('./classes.js');
const { UserStore, OrderStore, Users, Orders, App } = require('./classes.js');

/** @type {Record<string, [new (...args: any[]) => object, ...string[]]>} a class, then its needs */
const GRAPH = {
  disk: [Disk],
  socket: [Socket],
  cache: [Cache],
  clock: [Clock],
  logger: [Logger],
  userStore: [UserStore, 'disk'],
  orderStore: [OrderStore, 'socket'],
  users: [Users, 'userStore', 'cache'],
  orders: [Orders, 'orderStore', 'clock'],
  app: [App, 'users', 'orders', 'logger'],
};

/** @type {Record<string, (this: any, needs: any) => void>} the classes' constructors, for Moa */
const INITIALISERS = {
  userStore({ disk }) {
    this.disk = disk;
  },
  orderStore({ socket }) {
    this.socket = socket;
  },
  users({ userStore, cache }) {
    this.userStore = userStore;
    this.cache = cache;
  },
  orders({ orderStore, clock }) {
    this.orderStore = orderStore;
    this.clock = clock;
  },
  app({ users, orders, logger }) {
    this.users = users;
    this.orders = orders;
    this.logger = logger;
  },
};

function byHand() {
  return () =>
    new App(
      new Users(new UserStore(new Disk()), new Cache()),
      new Orders(new OrderStore(new Socket()), new Clock()),
      new Logger(),
    );
}

function moa() {
  const { define, resolve } = require('../../entries/moa.js');
  for (const [name, [, ...needs]] of Object.entries(GRAPH)) {
    const $ctor = Object.fromEntries(needs.map((need) => [need, need]));
    define(name, { $ctor: INITIALISERS[name], $di: { $ctor } });
  }
  return () => resolve('app');
}

/** As under `--disallow-code-generation-from-strings`, a flag that mitata cannot run with. */
function moaInterpreted() {
  require('../../lib/moa/unroll.js').unroll = () => undefined;
  return moa();
}

async function awilix() {
  const { createContainer, asClass } = await import('awilix');
  // By parameter name, which its manual recommends over proxies for speed.
  const container = createContainer({ injectionMode: 'CLASSIC' });
  for (const [name, [Class]] of Object.entries(GRAPH)) container.register(name, asClass(Class));
  return () => container.resolve('app');
}

/** @param {{ jitless?: boolean }} [options] */
async function inversify(options) {
  const { Container, decorate, inject, injectable } = await import('inversify');
  const container = new Container(options);
  for (const [name, [Class, ...needs]] of Object.entries(GRAPH)) {
    decorate(injectable(), Class);
    needs.forEach((need, position) => decorate(inject(need), Class, position));
    container.bind(name).to(Class);
  }
  return () => container.get('app');
}

/** @type {Record<string, () => (() => unknown) | Promise<() => unknown>>} */
const contenders = {
  Moa: moa,
  'Moa, code generation forbidden': moaInterpreted,
  'inversify, default mode': () => inversify(),
  'inversify, `jitless: false`': () => inversify({ jitless: false }),
  'awilix, classic mode': awilix,
  'Hand-written `new`': byHand,
};

module.exports = { contenders, byHand };
