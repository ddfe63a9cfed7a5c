'use strict';

// Loggers, reporters and the runners' printers. Each takes an error, and gives what it would write.

const { Writable } = require('node:stream');
const { format, inspect } = require('node:util');
const Sentry = require('@sentry/node');
const jest29 = require('jest-message-util');
const pino = require('pino');
const winston = require('winston');
const { requireFromRoot } = require('./library.js');

const jest30 = requireFromRoot('jest-message-util');

function withPino(write, options) {
  return (error) => {
    const lines = [];
    const stream = { write: (line) => lines.push(line) };
    write(pino({ timestamp: false, ...options }, stream), error);
    return lines;
  };
}

function withWinston(write, ...formats) {
  return async (error) => {
    const lines = [];
    const stream = new Writable({ write: (line, _, done) => done(void lines.push(`${line}`)) });
    const logger = winston.createLogger({
      format: winston.format.combine(...formats),
      transports: [new winston.transports.Stream({ stream })],
      // These get each entry that claims to be of an uncaught error.
      exceptionHandlers: [new winston.transports.Stream({ stream })],
      rejectionHandlers: [new winston.transports.Stream({ stream })],
    });
    write(logger, error);
    await new Promise(setImmediate);
    logger.close();
    return lines;
  };
}

/** The events that Sentry would send, without what differs from one to the next. */
async function withSentry(error) {
  const events = [];
  const client = new Sentry.NodeClient({
    // It wants an address, though this transport sends nothing.
    dsn: 'http://key@127.0.0.1/1',
    transport: () => ({
      send: async ([, items]) => void events.push(...items.map(([, event]) => event)),
      flush: async () => true,
    }),
    stackParser: Sentry.defaultStackParser,
    integrations: [
      Sentry.eventFiltersIntegration(),
      Sentry.linkedErrorsIntegration(),
      Sentry.systemErrorIntegration(),
      Sentry.extraErrorDataIntegration(),
      Sentry.zodErrorsIntegration(),
    ],
  });
  client.init();
  const scope = new Sentry.Scope();
  scope.setClient(client);
  scope.captureException(error);
  await client.close();
  return events.map(({ exception, extra, contexts }) => ({
    exception,
    extra,
    contexts: { ...contexts, trace: undefined },
  }));
}

const withJest = (printer) => (error) =>
  printer.formatExecError(error, { rootDir: '/', testMatch: [] }, { noCodeFrame: true });

const { errors, json, simple, splat, timestamp } = winston.format;
const logAlone = (logger, error) => logger.error(error);
const noon = timestamp({ format: () => 'noon' });

const REPORTERS = {
  'pino, given the error': withPino(logAlone),
  'pino, given { err }': withPino((logger, err) => logger.error({ err }, 'failed')),
  'pino, under another key': withPino((logger, failure) => logger.error({ failure })),
  'pino, with causes': withPino(logAlone, {
    serializers: { err: pino.stdSerializers.errWithCause },
  }),
  'winston, as JSON': withWinston(logAlone, timestamp({ alias: 'at' }), untimed(), json()),
  'winston, as text': withWinston(logAlone, splat(), simple()),
  'winston, with stacks': withWinston(logAlone, errors({ stack: true, cause: true }), noon, json()),
  'winston, as metadata': withWinston((logger, error) => logger.error('failed', error), json()),
  Sentry: withSentry,
  'the console': (error) => inspect(error),
  'the console, with hidden properties': (error) =>
    // Whether `stack` is an accessor or data differs between Node versions, and does not matter.
    format('%o', Object.defineProperty(error, 'stack', { value: error.stack, writable: true })),
  'JSON.stringify': (error) => JSON.stringify(error),
  "Jest 29's printer": withJest(jest29),
  "Jest 30's printer": withJest(jest30),
  async "Vitest's serializer"(error) {
    const { processError } = await import('@vitest/utils/error');
    // The constructor is the failed type, and Vitest does not print it.
    return { ...processError(error), constructor: undefined };
  },
};

/** Tells whether winston stamped the line itself, which it does only if it has no timestamp yet. */
function untimed() {
  return winston.format((info) => {
    info.timestamp = info.timestamp === info.at;
    delete info.at;
    return info;
  })();
}

module.exports = { REPORTERS };
