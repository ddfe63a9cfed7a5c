// Runs the runtime's WebAssembly module on emnapi, which implements Node-API in JavaScript. The
// build bundles this file, its packages and the module into `native/runtime.wasm.js`.

import { createNapiModule } from '@emnapi/core';
import { createContext } from '@emnapi/runtime';
import { inflateSync } from 'fflate';
import { Traps } from './traps.mjs';

/** @param {string} packed the module, deflated and in Base64 */
function unpack(packed) {
  const text = atob(packed);
  const deflated = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) deflated[i] = text.charCodeAt(i);
  // Node's own is many times faster than JavaScript that runs for the first time.
  const zlib = globalThis.process?.getBuiltinModule?.('node:zlib');
  return zlib ? zlib.inflateRawSync(deflated) : inflateSync(deflated);
}

/**
 * Gives what the addon exports, synchronously.
 * @param {string} packed the module, deflated and in Base64
 * @returns {object}
 */
function instantiate(packed) {
  const context = createContext();
  // It would wrap each export in generated code, only to give it a name.
  context.feature.supportNewFunction = false;
  const napiModule = createNapiModule({ context });
  const { env, napi, emnapi } = napiModule.imports;
  const traps = new Traps();

  const module = new WebAssembly.Module(unpack(packed));
  const instance = new WebAssembly.Instance(module, {
    env: { ...env, ...napi, ...emnapi },
    napi,
    mnemonica: traps.imports,
  });
  traps.guard(instance);
  // In a native library these are static constructors, one for each `#[napi]` item.
  for (const [name, register] of Object.entries(instance.exports)) {
    if (name.startsWith('__napi_register__')) /** @type {Function} */ (register)();
  }
  return napiModule.init({ instance, module });
}

export { instantiate };
