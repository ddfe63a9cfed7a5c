'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { joinTopics } = require('../../scripts/lib/declarations.js');

test('joined topics keep only their outside imports, once, and export no helper', () => {
  const outside = "import type { TypeClass } from '../../index.js';\n";
  const joined = joinTopics([
    `${outside}import type {\n  Helper,\n} from './b.js';\n\nexport type A = Helper;\n`,
    `${outside}\n/** Helps. */\n/** @internal */\nexport type Helper = TypeClass;\nexport {};\n`,
  ]);
  assert.deepEqual(joined.trim().split('\n\n'), [
    "import type { TypeClass } from './index.js';",
    'export type A = Helper;',
    '/** Helps. */\ntype Helper = TypeClass;',
    'export {};',
  ]);
});
