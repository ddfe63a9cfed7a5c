'use strict';

// The zones that a value can be in. Each may alter a value more than the one before.

/** Fields and arguments, which are exact. What cannot travel is refused, or under `lossy` is a gap. */
const DATA = 0;
/** Data that only came along. What cannot travel is a gap, and so is a text with a secret in it. */
const BAGGAGE = 1;
/** Inside an error. What cannot travel leaves a note, and secrets are blanked. */
const ERROR = 2;

module.exports = { DATA, BAGGAGE, ERROR };
