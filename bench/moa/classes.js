'use strict';

// The graph that every contender builds: ten transient objects, three levels deep.
//
//   app -> users  -> userStore  -> disk
//                 -> cache
//       -> orders -> orderStore -> socket
//                 -> clock
//       -> logger

class Disk {}
class Socket {}
class Cache {}
class Clock {}
class Logger {}

class UserStore {
  /** @param {Disk} disk */
  constructor(disk) {
    this.disk = disk;
  }
}

class OrderStore {
  /** @param {Socket} socket */
  constructor(socket) {
    this.socket = socket;
  }
}

class Users {
  /**
   * @param {UserStore} userStore
   * @param {Cache} cache
   */
  constructor(userStore, cache) {
    this.userStore = userStore;
    this.cache = cache;
  }
}

class Orders {
  /**
   * @param {OrderStore} orderStore
   * @param {Clock} clock
   */
  constructor(orderStore, clock) {
    this.orderStore = orderStore;
    this.clock = clock;
  }
}

class App {
  /**
   * @param {Users} users
   * @param {Orders} orders
   * @param {Logger} logger
   */
  constructor(users, orders, logger) {
    this.users = users;
    this.orders = orders;
    this.logger = logger;
  }
}

module.exports = { Disk, Socket, Cache, Clock, Logger, UserStore, OrderStore, Users, Orders, App };
