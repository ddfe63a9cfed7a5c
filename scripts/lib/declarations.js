'use strict';

// Each entry point's declarations are written as topic files, `types/<entry>/*.d.ts`, and shipped
// as one file, because `declare module 'mnemonica'` augments only what that very file declares.

const fs = require('node:fs');
const path = require('node:path');
const { writeGenerated } = require('./generated.js');
const { root } = require('./run.js');

const IMPORT = /^import\s[^;]*?'([^']+)';\n/gm;
const INTERNAL_EXPORT = /^\/\*\* @internal \*\/\nexport /gm;
const PATH_TO_ROOT = /(?<=from '|import\(')\.\.\/\.\.\//g;
const EMPTY_EXPORT = /^export \{\};\n/gm;

/**
 * Joins topic files into one module. Their imports of one another are dropped, and an export
 * under a line that says only `@internal` is there for those imports, so it becomes private.
 * @param {string[]} topics
 * @param {string} [toRoot] the way from the joined file to the top of the package
 */
function joinTopics(topics, toRoot = './') {
  const imports = new Set();
  const bodies = topics.map((topic) =>
    topic
      .replace(IMPORT, (statement, source) => {
        if (!source.startsWith('./')) imports.add(statement);
        return '';
      })
      .replace(INTERNAL_EXPORT, '')
      .replace(EMPTY_EXPORT, ''),
  );
  // Without `export {}`, a declaration file exports even what it does not mark.
  const parts = [[...imports].join(''), ...bodies, 'export {};'].map((part) => part.trim());
  return `\n${parts.filter(Boolean).join('\n\n')}\n`.replace(PATH_TO_ROOT, toRoot);
}

/** Generates `index.d.ts` and the declarations in `entries/`. */
function buildDeclarations() {
  const types = path.join(root, 'types');
  for (const entry of fs.readdirSync(types)) {
    const folder = path.join(types, entry);
    if (!fs.statSync(folder).isDirectory()) continue;
    const files = fs.readdirSync(folder).filter((file) => file.endsWith('.d.ts'));
    const topics = files.sort().map((file) => fs.readFileSync(path.join(folder, file), 'utf8'));
    if (entry === 'index') writeGenerated('index.d.ts', joinTopics(topics));
    else writeGenerated(`entries/${entry}.d.ts`, joinTopics(topics, '../'));
  }
  writeGenerated(
    'entries/module.d.mts',
    "export * from '../index.js';\nexport { default } from '../index.js';\n",
  );
  writeGenerated(
    'entries/module.d.ts',
    "import * as mnemonica from '../index.js';\nexport * from '../index.js';\nexport default mnemonica;\n",
  );
}

module.exports = { buildDeclarations, joinTopics };
