'use strict';

// Generates the files of `lib/native` that name each binary. Tools that trace a program's files
// follow only literal `require` paths, and forgive a missing file only inside `try`.

const { writeGenerated } = require('./generated.js');
const { platforms } = require('./platforms.js');

/**
 * The source of a function that loads a build by its name.
 * @param {string[][]} builds each a name and its file
 */
function attemptOf(builds) {
  const cases = builds.map(
    ([build, file]) => `      case '${build}': return require('../../native/${file}');`,
  );
  return `(build) => {
  try {
    switch (build) {
${cases.join('\n')}
    }
  } catch (failure) {
    return { failure };
  }
}`;
}

function buildLoaders() {
  /** @param {string} addon */
  const binaries = (addon) => platforms().map(({ name }) => [name, `${addon}.${name}.node`]);
  const runtime = attemptOf([...binaries('runtime'), ['wasm', 'runtime.wasm.js']]);
  const loaders = {
    'runtime-files.js': `() => require('./load.js').loadRuntime(${runtime})`,
    'journal-files.js': `() => require('./load.js').loadAddon('journal', ${attemptOf(binaries('journal'))})`,
    'tactica.js': `require('./load.js').loadAddon('tactica', ${attemptOf(binaries('tactica'))})`,
  };
  for (const [file, exported] of Object.entries(loaders)) {
    writeGenerated(`lib/native/${file}`, `'use strict';\n\nmodule.exports = ${exported};\n`);
  }
}

module.exports = { buildLoaders };
