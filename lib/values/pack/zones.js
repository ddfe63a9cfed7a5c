'use strict';

// Where in a snapshot a value is. Each zone allows more changes to a value than the one before.

/** Fields and arguments, saved exactly. An unsavable value is refused, or is a gap under `lossy`. */
const DATA = 0;
/** Instances that only an error refers to. An unsavable value, or a text with a secret, is a gap. */
const BAGGAGE = 1;
/** Inside an error. An unsavable value is replaced by a note, and secrets are blanked. */
const ERROR = 2;

module.exports = { DATA, BAGGAGE, ERROR };
