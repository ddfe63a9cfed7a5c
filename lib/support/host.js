'use strict';

// The questions about a value that only Node can answer, such as whether it is a Proxy. In a
// browser, the `browser` field of package.json replaces this file with portable-host.js.

/** @returns {typeof import('node:util') | undefined} */
function nodeUtil() {
  try {
    return require('node:util');
  } catch {
    // A bundle in the form of an ES module has no `require` for Node's own modules.
    return globalThis.process?.getBuiltinModule?.('node:util');
  }
}

/**
 * Gives a quick test of whether a package has been loaded. The package is looked for once: from
 * here, from the main script and from the working directory.
 * @param {string} name
 */
function watchPackage(name) {
  const { process } = globalThis;
  /** @type {(() => boolean)[]} */
  const tests = [];
  for (const from of [
    () => Reflect.get(module, 'filename'),
    () => process.argv[1],
    () => `${process.cwd()}/`,
  ]) {
    try {
      // Bundlers must not see this as a `require`.
      const load = Reflect.get(module, 'require').call(module, 'node:module').createRequire(from());
      const file = load.resolve(name);
      tests.push(() => file in load.cache);
    } catch {
      // It is not installed there, or this is a bundle.
    }
  }
  return () => tests.some((test) => test());
}

/**
 * @param {typeof import('node:util')} util
 * @returns {typeof import('./portable-host.js')}
 */
function hostOn({ inspect, types }) {
  return {
    describeValue: (value) => inspect(value, { depth: 1, customInspect: false }),
    // @ts-expect-error: only a bundler adds it.
    hasHotReload: Boolean(module.hot),
    isArrayBuffer: types.isArrayBuffer,
    isBoxedPrimitive: types.isBoxedPrimitive,
    isDate: types.isDate,
    isMap: types.isMap,
    isNativeError: types.isNativeError,
    isPromise: types.isPromise,
    isProxy: types.isProxy,
    isRegExp: types.isRegExp,
    isSet: types.isSet,
    mayBeProxy: types.isProxy,
    warn: (message, code) => globalThis.process.emitWarning(message, { code }),
    watchPackage,
  };
}

const util = nodeUtil();

module.exports = util ? hostOn(util) : require('./portable-host.js');
