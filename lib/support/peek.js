'use strict';

// A loaded row has traps in its gaps, which throw when they are read; see lib/values/gaps/.

const state = {
  /** Most programs never load a gap, and this lets them skip every lookup. */
  hasGaps: false,
  /** Set while the library itself reads a row, so that no trap throws. */
  isPeeking: false,
  /** Counts the traps that were read meanwhile, to tell whether a getter or a codec met one. */
  trapsPeeked: 0,
};

/**
 * @template T
 * @param {() => T} read
 */
function peek(read) {
  const { isPeeking } = state;
  state.isPeeking = true;
  try {
    return read();
  } finally {
    state.isPeeking = isPeeking;
  }
}

module.exports = { state, peek };
