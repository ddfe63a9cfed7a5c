'use strict';

// A dev server's reload or a minifier can make a correct `define` fail. If there are signs of that,
// the error says so. Otherwise it keeps the original's wording, which programs match on.

const { errors } = require('../errors/classes.js');
const { isClass, sourceOf } = require('../native/functions.js');

/** @import { Site } from '../errors/stack.js' */
/** @import { Type } from '../registry/type.js' */

/**
 * A call of `define` that failed.
 * @typedef {object} DefineCall
 * @property {Site} site
 * @property {unknown} [run] the handler
 * @property {boolean} [namesType] no name was given, so the handler's own is used
 * @property {boolean} [isFromFactory]
 */

const LONGEST_MINIFIED_NAME = 2;
const OWN_FILE = /[\\/]lib[\\/](?:api|compat|registry)[\\/]/;
/** Dev servers add a query to the address of a module to load it anew. */
const PLACE_IN_FRAME = /([^\s(@?]+)(?:\?\S*)?:(\d+):(\d+)\)?$/;

const AFTER_MINIFIER =
  'A minifier may have shortened or dropped the name of the handler: pass the name, as in ' +
  "define('Name', handler), or keep names (keepNames in esbuild, keep_classnames and " +
  'keep_fnames in terser)';

/** @param {Type} occupant */
function definedTwice({ name, parent, site }) {
  const owner = parent?.name ?? 'collection';
  const { file, line } = placeOf(site);
  return (
    `It was first defined ${file ? `at ${file}:${line}` : 'elsewhere'}. Keep one definition: ` +
    `${owner}.${name} = handler is one, just as ${owner}.define('${name}', handler) is. ` +
    "If there is only one, its module may have run twice, as after a dev server's reload: define " +
    'its types in a createTypesCollection() that it makes itself, or call ' +
    `${owner}.subtypes.delete('${name}') first`
  );
}

/**
 * Where `define` was called.
 * @param {Site} site
 */
function placeOf(site) {
  const places = site.frames.map((frame) => frame.match(PLACE_IN_FRAME)?.slice(1) ?? ['']);
  // The innermost frame is ours, whatever file a bundler has put it in.
  const [file, line, column] =
    places.find(([it]) => it !== places[0][0] && !OWN_FILE.test(it)) ?? [];
  return { file, line, column };
}

/**
 * @param {Type} occupant
 * @param {DefineCall} call
 */
function looksReloaded(occupant, { site, run }) {
  const [now, then] = [site, occupant.site].map(placeOf);
  // The line may differ, since any edit above moves it.
  if (now.file === then.file && now.column === then.column) return true;
  return typeof run === 'function' && sourceOf(run) === occupant.handler.source;
}

/** @param {DefineCall} call */
function looksMinified({ run, namesType, isFromFactory }) {
  if (!namesType || typeof run !== 'function' || typeof run.name !== 'string') return false;
  // A factory that returns `function () {}` probably never had a name, so blame no minifier.
  if (run.name === '') return !isFromFactory || isClass(run);
  return run.name.length <= LONGEST_MINIFIED_NAME;
}

/**
 * Adds the likely causes of a refused definition, and their remedies, to the error.
 * @param {unknown} thrown
 * @param {DefineCall} call
 * @param {Type} [occupant] the type that has the name
 */
function withAdvice(thrown, call, occupant) {
  if (!(thrown instanceof errors.BASE_MNEMONICA_ERROR)) return thrown;
  const advice = [];
  if (occupant && looksReloaded(occupant, call)) advice.push(definedTwice(occupant));
  if (looksMinified(call)) advice.push(AFTER_MINIFIER);
  if (advice.length === 0) return thrown;
  const message = [thrown.message, ...advice].join('. ');
  return Reflect.construct(errors.BASE_MNEMONICA_ERROR, [message], thrown.constructor);
}

module.exports = { withAdvice };
