'use strict';

// Which build of the core is wanted, and the load of the WebAssembly one in a bundle. Browsers run
// this file too.

const HOW_TO_GET_WASM =
  'To get the WebAssembly core, run `npm run build:wasm` and `npm pack` in a clone of mnemonica, and install that tarball.';

function readSetting() {
  try {
    // Through `globalThis`, because a bundler that sees `process` adds a polyfill for it.
    return globalThis.process?.env?.MNEMONICA_CORE;
  } catch {
    // Deno refuses without `--allow-env`.
    return undefined;
  }
}

/** The core that `MNEMONICA_CORE` forces, if any. */
function forcedCore() {
  const setting = readSetting() || undefined;
  if (setting === undefined || setting === 'native' || setting === 'wasm') return setting;
  throw new Error(`MNEMONICA_CORE must be "native" or "wasm", and is ${JSON.stringify(setting)}.`);
}

/**
 * Who may have forbidden the module to compile. Both throw the same error.
 * @param {any} cause
 */
function remedyFor(cause) {
  if (cause?.name !== 'CompileError' && cause?.name !== 'EvalError') return '';
  return Reflect.get(globalThis, 'navigator')?.userAgent === 'Cloudflare-Workers'
    ? ' A Worker compiles only while it starts: import mnemonica at the top of a module, and use a compatibility date of 2025-06-01 or later.'
    : " A content security policy must allow 'wasm-unsafe-eval' in script-src.";
}

/** @param {() => object} [requireWasm] absent if the package was built without that core */
function loadInBundle(requireWasm) {
  if (!requireWasm) {
    throw new Error(`This copy of mnemonica has only its native addon. ${HOW_TO_GET_WASM}`);
  }
  if (forcedCore() === 'native') {
    throw new Error(
      'MNEMONICA_CORE is "native", but a bundle holds only the WebAssembly core. Mark mnemonica as external to use its addon.',
    );
  }
  try {
    return requireWasm();
  } catch (cause) {
    throw new Error(
      `mnemonica cannot start its WebAssembly core.${remedyFor(cause)} The cause: ${cause}`,
      { cause },
    );
  }
}

module.exports = { forcedCore, HOW_TO_GET_WASM, loadInBundle };
