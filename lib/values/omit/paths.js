'use strict';

// The paths in `omit`, which are written as in pino's `redact`: `a.b`, `a["b-c"]`, `a[0]`, `*.b`.

/** Stands for any one key. */
const ANY = Symbol('any');

const BYTE_ORDER_MARKS = ['\ufeff', '\u00ef\u00bb\u00bf'];

const PATH_SIGN = /[.[*]/;
const SEGMENT = /(?:^|\.)([^.[\]]+)|\.?\[(?:(\*|\d+)|"([^"]*)"|'([^']*)')\]/gy;

/** A node in the tree of paths. */
class PathNode {
  /** @type {Map<string | symbol, PathNode>} */
  next = new Map();
  /** A path ends here. */
  isEnd = false;
}

/** @typedef {readonly PathNode[]} Paths the places in that tree to which the keys so far have led */

/** @type {Paths} */
const NO_PATHS = [];

/**
 * A name, and its spellings as the first column of a CSV file whose byte order mark was not
 * stripped. A parser may then keep the quotes too, and in Latin-1 the mark is three characters.
 * @param {string | symbol} name
 * @returns {(string | symbol)[]}
 */
function spellingsOf(name) {
  const spellings = [name];
  if (typeof name === 'string')
    for (const mark of BYTE_ORDER_MARKS) spellings.push(mark + name, `${mark}"${name}"`);
  return spellings;
}

/**
 * @param {string} text
 * @returns {(string | symbol)[]} none if it is only a name
 */
function segmentsOf(text) {
  const matches = [...text.matchAll(SEGMENT)];
  if (matches.map(([whole]) => whole).join('') !== text) return [];
  return matches.map(([, name, index, double, single]) =>
    (name ?? index) === '*' ? ANY : (name ?? index ?? double ?? single),
  );
}

/**
 * @param {readonly (string | symbol)[]} omit
 * @returns {Paths}
 */
function pathsIn(omit) {
  const texts = omit.filter((entry) => typeof entry === 'string' && PATH_SIGN.test(entry));
  if (texts.length === 0) return NO_PATHS;
  const root = new PathNode();
  for (const text of texts) {
    let node = root;
    for (const segment of segmentsOf(String(text))) {
      const next = node.next.get(segment) ?? new PathNode();
      for (const spelling of spellingsOf(segment)) node.next.set(spelling, next);
      node = next;
    }
    node.isEnd = node !== root;
  }
  return root.next.size > 0 ? [root] : NO_PATHS;
}

/**
 * @param {Paths} paths
 * @param {PropertyKey} key
 * @returns {Paths}
 */
function follow(paths, key) {
  if (paths.length === 0 || typeof key === 'symbol') return NO_PATHS;
  let reached = NO_PATHS;
  for (const { next } of paths) {
    const [named, any] = [next.get(String(key)), next.get(ANY)];
    if (named) reached = [...reached, named];
    if (any) reached = [...reached, any];
  }
  return reached;
}

module.exports = { NO_PATHS, pathsIn, follow, spellingsOf };
