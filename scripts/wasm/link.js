'use strict';

// Joins the module, the glue and emnapi into one CommonJS file. It is JavaScript that requires
// nothing, so every bundler takes it without a loader, and there is no file to copy or fetch.

const fs = require('node:fs');
const path = require('node:path');
const { deflateRawSync } = require('node:zlib');
const esbuild = require('esbuild');

/**
 * emnapi looks for these. A bundler that sees their names adds polyfills or warns, and with
 * `process` emnapi would destroy the core on `beforeExit`, while the program may still use it.
 */
const HOST_GLOBALS = {
  Buffer: 'undefined',
  global: 'globalThis',
  process: 'undefined',
  require: 'undefined',
  setImmediate: 'globalThis.setImmediate',
  __non_webpack_require__: 'undefined',
  __webpack_public_path__: 'undefined',
};

/**
 * Takes the functions of Node-API that `wasm` does not import off emnapi's lists, so that the
 * minifier finds them unused. They are a third of emnapi.
 * @param {Uint8Array<ArrayBuffer>} wasm
 * @returns {esbuild.Plugin}
 */
function leanEmnapi(wasm) {
  const imports = WebAssembly.Module.imports(new WebAssembly.Module(wasm)).map(({ name }) => name);
  return {
    name: 'lean-emnapi',
    setup(build) {
      build.onLoad({ filter: /emnapi-core\.mjs$/ }, ({ path: file }) => ({
        contents: fs
          .readFileSync(file, 'utf8')
          .replace(/^ +(_?(?:napi|node_api|emnapi)_\w+): \1,?$/gm, (entry, name) =>
            imports.includes(name) ? entry : '',
          ),
      }));
    },
  };
}

/**
 * A comment, of the kind that minifiers keep, with the licence of each package in the bundle.
 * @param {string[]} inputs
 */
function noticeFor(inputs) {
  const packages = inputs.flatMap(
    (file) => file.match(/(?<=node_modules\/)(@[^/]+\/)?[^/]+/g) ?? [],
  );
  /** @type {Map<string, string[]>} */
  const byLicence = new Map();
  for (const name of new Set(packages.sort())) {
    const licence = fs.readFileSync(path.join(__dirname, 'node_modules', name, 'LICENSE'), 'utf8');
    byLicence.set(licence, [...(byLicence.get(licence) ?? []), name]);
  }
  const notices = Array.from(
    byLicence,
    ([text, names]) => `${names.join(', ')}:\n\n${text.trim()}`,
  );
  return `/*! The WebAssembly core of mnemonica includes these packages.\n\n${notices.join('\n\n')}\n*/\n`;
}

/**
 * @param {Uint8Array<ArrayBuffer>} wasm
 * @returns {Promise<string>} the source of a module that exports what the addon does
 */
async function link(wasm) {
  const { outputFiles, metafile } = await esbuild.build({
    absWorkingDir: __dirname,
    entryPoints: ['glue/instantiate.mjs'],
    // The builds that bundlers get by default are lowered to ES5.
    alias: {
      '@emnapi/core': './node_modules/@emnapi/core/dist/emnapi-core.mjs',
      '@emnapi/runtime': './node_modules/@emnapi/runtime/dist/emnapi.mjs',
    },
    bundle: true,
    globalName: 'glue',
    target: 'es2022',
    define: HOST_GLOBALS,
    plugins: [leanEmnapi(wasm)],
    metafile: true,
    write: false,
  });
  // Unlike esbuild, terser drops unused functions inside a function, where all of emnapi's are.
  const { minify } = await import('terser');
  const { code } = await minify(outputFiles[0].text, {
    ecma: 2020,
    compress: { passes: 2 },
    format: { comments: false },
  });
  // Base64 hides a module's patterns from gzip, so it is compressed first.
  const packed = deflateRawSync(wasm, { level: 9 }).toString('base64');
  const notice = noticeFor(Object.keys(metafile.inputs));
  return `${notice}${code}\nmodule.exports = glue.instantiate('${packed}');\n`;
}

module.exports = { link };
