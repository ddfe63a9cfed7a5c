'use strict';

/** After this many runs of a loop, compiling generated code for it pays off. */
const USES_WHEN_HOT = 200;

let isAllowed = true;
let count = 0;

/**
 * Compiles a function with inline caches of its own, unless the process forbids generated code.
 * The source must be made of fixed text and numbers alone: keys, names and values reach it as
 * the constants `c0`, `c1` and so on.
 * @param {string} source of a function expression
 * @param {unknown[]} constants
 * @param {Record<string, unknown>} [scope] more constants, by name
 * @returns {any} the function, or `undefined`
 */
function generate(source, constants, scope = {}) {
  if (!isAllowed) return undefined;
  const lines = [
    // The counter makes each source unique. V8 would share one set of inline caches among equal
    // ones.
    `'use strict'; // ${count++}`,
    `const { ${Object.keys(scope).join(', ')} } = scope;`,
    ...constants.map((_, index) => `const c${index} = constants[${index}];`),
    `return ${source};`,
  ];
  try {
    return new Function('scope', 'constants', lines.join('\n'))(scope, constants);
  } catch (thrown) {
    if (!(thrown instanceof EvalError)) throw thrown;
    isAllowed = false;
    return undefined;
  }
}

module.exports = { USES_WHEN_HOT, generate };
