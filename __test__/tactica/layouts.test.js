'use strict';

// The compiler is the oracle: tactica must read the sources that it reads, and no others. Where a
// layout offers several files for one import, the list tells which of them was taken.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const { Compiler } = require('../../lib/tactica/compiler/index.js');
const { runProject } = require('../../lib/tactica/project.js');
const { createFolder } = require('../support/consumer.js');
const { LAYOUTS } = require('../support/layouts.js');
const { needsLinks } = require('../support/links.js');
const { install } = require('../support/tactica.js');

function lay(t, compiler, { files, links = {} }) {
  const text = (content) => (typeof content === 'string' ? content : JSON.stringify(content));
  const entries = Object.entries(files).map(([name, content]) => [name, text(content)]);
  const folder = createFolder(t, Object.fromEntries(entries));
  install(folder, { typescript: compiler });
  for (const [link, target] of Object.entries(links)) {
    const [from, to] = [link, target].map((name) => path.resolve(folder, name));
    fs.mkdirSync(path.dirname(from), { recursive: true });
    fs.symlinkSync(to, from, fs.statSync(to).isDirectory() ? 'junction' : 'file');
  }
  return folder;
}

function optionsFor({ links, linksFiles }) {
  if (linksFiles && process.platform === 'win32')
    return { skip: 'on Windows a link to a file takes a privilege' };
  return links ? needsLinks() : {};
}

/** The sources of a project and of those that it refers to, as an editor has them before a build. */
function compilersFiles(ts, tsconfig) {
  const fail = ({ messageText }) => assert.fail(ts.flattenDiagnosticMessageText(messageText, '\n'));
  const system = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: fail };
  const config = ts.getParsedCommandLineOfConfigFile(tsconfig, { noLib: true, types: [] }, system);
  config.errors.forEach(fail);
  const { fileNames: rootNames, options, projectReferences = [] } = config;
  const host = {
    ...ts.createCompilerHost(options),
    useSourceOfProjectReferenceRedirect: () => true,
  };
  const program = ts.createProgram({ rootNames, options, projectReferences, host });
  const isSource = (file) => rootNames.includes(file) || !file.includes('/node_modules/');
  return [
    ...program
      .getSourceFiles()
      .map((file) => file.fileName)
      .filter(isSource),
    ...projectReferences.flatMap((other) =>
      compilersFiles(ts, ts.resolveProjectReferencePath(other)),
    ),
  ];
}

for (const compiler of ['typescript', 'typescript-6']) {
  describe(`the files are those of ${compiler}`, () => {
    const ts = require(compiler);
    for (const [name, layout] of Object.entries(LAYOUTS)) {
      it(name, optionsFor(layout), (t) => {
        const folder = lay(t, compiler, layout);
        const tsconfig = path.join(folder, layout.project ?? 'tsconfig.json');
        const output = path.join(folder, '.tactica');
        const modes = { plain: true, global: false };
        const settings = { root: folder, tsconfig, output, modes, check: true };
        const ours = runProject({ ...settings, compiler: new Compiler(folder) });
        const named = (files) => {
          const real = files.map((file) => path.relative(folder, fs.realpathSync.native(file)));
          return [...new Set(real)].map((file) => file.replaceAll('\\', '/')).sort();
        };
        const expected = named(compilersFiles(ts, tsconfig));
        assert.deepEqual(named(ours.files), expected);
        assert.equal(ours.diagnostics.length, layout.warnings ?? 0);
        assert.ok(expected.includes(layout.proof), `${layout.proof} is not among ${expected}`);
      });
    }
  });
}
