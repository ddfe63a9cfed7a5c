'use strict';

/** The names that a binary for this machine may carry, likeliest first. */
function platformsToTry() {
  const machine = `${process.platform}-${process.arch}`;
  // Trying both C libraries is quicker than finding out which one this is.
  if (process.platform === 'linux') return [`${machine}-gnu`, `${machine}-musl`];
  return [process.platform === 'win32' ? `${machine}-msvc` : machine];
}

/**
 * Loads an addon, or throws an error that reports every attempt.
 * @param {string} addon
 * @param {(platform: string) => { failure?: Error } | undefined} attempt gives the addon's
 *   exports, the failure to load it, or nothing for a platform that we do not build for
 */
function load(addon, attempt) {
  const tried = [];
  for (const platform of platformsToTry()) {
    const outcome = attempt(platform);
    if (outcome && !outcome.failure) return outcome;
    const reason = outcome?.failure?.message.split('\n')[0] ?? 'not a supported platform';
    tried.push(`  native/${addon}.${platform}.node: ${reason}`);
  }
  const lines = [
    `mnemonica cannot load its native addon on ${process.platform}-${process.arch}. Tried:`,
    ...tried,
    'To build it for this machine, install Rust and then install mnemonica from its git URL,',
    'or run `npm pack` in a clone here and install that tarball.',
  ];
  throw new Error(lines.join('\n'));
}

module.exports = { load };
