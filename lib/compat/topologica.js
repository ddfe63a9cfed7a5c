'use strict';

// The original's types have no `name`, so topologica files a ready type under the name of its file
// or export, and looks for its subtypes in the folder of that name. Everyone else is promised the
// type's name, which leaves only the reader to tell the two apart. That takes a stack, so it is
// done only once the program has loaded topologica.

const { Site } = require('../errors/stack.js');
const { watchPackage } = require('../support/host.js');

const FRAME_OF_TOPOLOGICA = /@mnemonica[\\/]topologica[\\/]/;

/** @type {(() => boolean) | undefined} */
let isLoaded;

/** @param {Function} trap that is answering the read */
function isReadByTopologica(trap) {
  if (!(isLoaded ??= watchPackage('@mnemonica/topologica'))()) return false;
  const [reader = ''] = new Site(trap, 1).frames;
  return FRAME_OF_TOPOLOGICA.test(reader);
}

module.exports = { isReadByTopologica };
