'use strict';

// Failures to show to other software, and the bare errors to compare them with.

const Boom = require('@hapi/boom');
const { NotFoundException } = require('@nestjs/common');
const { Forbidden } = require('http-errors');
const { z } = require('zod');
const { assigning, caught, throwing } = require('../../../support/core.js');
const { mnemonica } = require('./library.js');

class Declined extends Error {
  #status = 402;
  name = 'Declined';
  get status() {
    return this.#status;
  }
  set status(status) {
    this.#status = status;
  }
}

const SOCKET_ERROR = new RangeError('socket closed');

/** Each makes a new error, since the software under test writes on the one that it is given. */
const ERRORS = {
  plain: () => new Error('db down'),
  'with a cause': () => new TypeError('no reply', { cause: SOCKET_ERROR }),
  'of the system': () => Object.assign(new Error('refused'), { errno: -111, code: 'ECONNREFUSED' }),
  'of several': () => new AggregateError([SOCKET_ERROR], 'all failed'),
  'with a status and headers': () =>
    Object.assign(new Error('later'), { statusCode: 429, headers: { 'retry-after': '5' } }),
  'with private state': () => new Declined('over the limit'),
  'of http-errors': () => new Forbidden('not yours'),
  'of Boom': () => Boom.conflict('taken'),
  'of Nest': () => new NotFoundException('no such order'),
  'of zod': () => caught(() => z.object({ id: z.number() }).parse({})),
};

/** `Req` takes a body's fields, and its subtype `Stored` throws what it is given. */
function createTypes(config) {
  const Req = mnemonica.createTypesCollection(config).define('Req', assigning());
  Req.define('Stored', throwing());
  return Req;
}

/**
 * What `show` tells of the failure that `fail` makes of an error, and of that error alone. The
 * bare one is given the failure's stack, which is the one thing that may differ.
 */
async function compare(show, createError, fail) {
  let stack;
  const errored = await show((...context) => {
    const failure = caught(() => fail(createError(), ...context));
    stack = failure.stack;
    return failure;
  });
  const bare = await show(() => Object.assign(createError(), { stack }));
  return { errored, bare };
}

/** An error that notes each name which is looked for on it and is missing. */
function spyOn(error, names) {
  const note =
    (operation) =>
    (target, key, ...rest) => {
      if (!(key in target)) names.add(key);
      return operation(target, key, ...rest);
    };
  const traps = { get: note(Reflect.get), has: note(Reflect.has) };
  const prototype = Object.create(Object.getPrototypeOf(error));
  return Object.setPrototypeOf(error, new Proxy(prototype, traps));
}

module.exports = { ERRORS, compare, createTypes, spyOn };
