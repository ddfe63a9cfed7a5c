'use strict';

// What bundlers get in place of the journal's loader, because a `.node` file would stop them.

module.exports = function loadJournal() {
  throw new Error(
    "A pipeline's journal needs the native addon, which a bundle does not hold. On Node, mark mnemonica as external; in a browser, run without `journal`.",
  );
};
