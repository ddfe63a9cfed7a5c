'use strict';

// Preloaded into Next, which looks for its own updates even with telemetry off.

const { fetch } = globalThis;

globalThis.fetch = async (resource, options) => {
  const { hostname } = new URL(resource.url ?? resource);
  if (!['127.0.0.1', 'localhost', ''].includes(hostname)) throw new TypeError('fetch failed');
  return fetch(resource, options);
};
