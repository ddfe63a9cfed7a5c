'use strict';

// The Rust core. `#core` in package.json gives Node the loader that tries the addon and then
// WebAssembly, and gives bundlers WebAssembly alone, because a `.node` file would stop them.
// Bundlers are known by the `module` condition. Node can be given that too, so `node-addons`,
// which Node sets and they do not, comes first. For browsers the `browser` field replaces this file.

function loader() {
  try {
    return require('#core');
  } catch {
    // Jest before 29.4 knows no `imports`. Bundlers must not see this as a `require`.
    return Reflect.get(module, 'require').call(module, './runtime-files.js');
  }
}

module.exports = loader()();
