'use strict';

const seed = Number(process.env.FUZZ_SEED ?? 1);
const numRuns = Number(process.env.FUZZ_RUNS ?? 300);

/** What the programs must bring about, or agreeing on them would prove little. */
const SITUATIONS = {
  'a chain of four': ([event, made]) => event === 'made' && made.types.length >= 4,
  'an async construction': ([event, how]) => event === 'returned' && how === 'a promise',
  'an errored instance': ([event, error]) => event === 'threw' && error.types.length > 1,
  'an error that was not wrapped': ([event, error]) => event === 'threw' && !error.types.length,
  'a refused parent': ([event, error]) => event === 'threw' && /made on/.test(error.message),
  'an accepted failure': ([event, made]) => event === 'made' && 'message' in made,
  'a hook inside a hook': ([event, , , type]) => event === 'hook' && type === 'Helper',
  'a subtype that is not offered': ([event, , kind]) => event === 'offers' && kind === 'undefined',
};

module.exports = { SITUATIONS, numRuns, seed };
