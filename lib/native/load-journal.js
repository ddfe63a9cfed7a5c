'use strict';

// A function that loads the journal's addon. `#journal` in package.json chooses between the real
// loader and `no-journal.js`, in the way that `runtime.js` describes for `#core`.

/** @returns {() => typeof import('./journal.js')} */
function loader() {
  try {
    return require('#journal');
  } catch {
    // Jest before 29.4 knows no `imports`. Bundlers must not see this as a `require`.
    return Reflect.get(module, 'require').call(module, './journal-files.js');
  }
}

module.exports = loader();
