'use strict';

// topologica relies on the original's types having no `name`: it then names a type after its file
// or export, and looks for subtypes in a folder of that name. Everyone else expects the type's
// name, so we have to check who is reading. That needs a stack trace, which is slow, so it is done
// only once the program has loaded topologica.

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
