'use strict';

// The properties that other software reads from an error and acts on. A failure must not take these
// from the chain, or a request's body could choose the reply's status and what the log says. The
// integration tests watch the real packages, and fail when one reads a name that is not here.

const NAMES = {
  language: ['name', 'cause', 'errors', 'error', 'suppressed', 'then', 'toJSON'],
  conversions: [Symbol.toPrimitive, Symbol.toStringTag, Symbol.iterator],
  node: ['code', 'errno', 'syscall', 'path', 'dest', Symbol.for('nodejs.util.inspect.custom')],
  http: ['status', 'statusCode', 'status_code', 'headers', 'expose', 'headerSent'],
  fastify: ['validation', 'validationContext', 'serialization'],
  hapi: ['isBoom', 'isServer', 'isMissing', 'isDeveloperError', 'isImmutable', 'output'],
  // With these, pino mistakes the error for a request or a response.
  pino: ['method', 'socket', 'setHeader'],
  winston: ['level', 'timestamp', 'splat', 'padding', 'exception', 'rejection'],
  winstonSymbols: ['level', 'message', 'splat'].map((name) => Symbol.for(name)),
  assertions: ['actual', 'expected', 'showDiff', 'diff', 'diffOptions', 'matcherResult'],
  printers: ['asymmetricMatch', '$$typeof', 'nodeType', 'inspect', '_isMockFunction'],
};

/** @type {Set<string | symbol>} */
const INTERPRETED = new Set(Object.values(NAMES).flat());
const MARKERS = /^(?:__sentry|__vitest|@@__IMMUTABLE_)/;

/** @param {string | symbol} key */
function isInterpreted(key) {
  return INTERPRETED.has(key) || (typeof key === 'string' && MARKERS.test(key));
}

module.exports = { isInterpreted };
