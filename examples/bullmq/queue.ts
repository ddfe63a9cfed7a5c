// What both programs need. Run `npm ci` here and in ../etl first.

export const QUEUE = 'payments';

/** The Redis server on this machine whose port is the first argument. */
export function connectionFromArguments() {
  const port = Number(process.argv[2]);
  if (!port) throw new Error('Give the port of a local Redis server as the first argument');
  return { host: '127.0.0.1', port };
}
