'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it, test } = require('node:test');
const ts = require('typescript');
const { COMPILERS, compile, createConsumer } = require('../support/consumer.js');

const read = (file) => fs.readFileSync(path.join(__dirname, file), 'utf8');

/** Each step adds a field and replaces `last`; every other one is async, and drops a field. */
function longPipeline(length) {
  const steps = Array.from({ length }, (_, n) =>
    n % 2 === 0
      ? `.step('S${n}', () => ({ f${n}: ${n}, scratch: true, last: 'text' }))`
      : `.step('S${n}', async () => ({ f${n}: ${n}, last: 1 }), { drop: ['scratch'] })`,
  );
  return `import { pipeline } from 'mnemonica/pipeline';
    import { exact } from './exact.js';
    interface Input { id: string; last: null }
    const long = pipeline<Input>('Long')${steps.join('\n')};
    long.step('End', (hovered) => {
      exact<string>()(hovered.id);
      exact<number>()(hovered.f0);
      exact<number>()(hovered.last);
      // @ts-expect-error it was dropped
      hovered.scratch;
    });
    long.resume({ journal: '', from: 'S0', patch: (row) => exact<number | undefined>()(row.f0) });`;
}

/** All kinds of step in turn. Each turn adds `bN`, `eN` and an optional `wN`. */
function mixedPipeline(turns) {
  const steps = Array.from(
    { length: turns },
    (_, n) => `
      .batch('B${n}', async (rows) => rows.map(() => ({ b${n}: ${n} })), { size: 9, reads: ['id'] })
      .filter('F${n}', (row): row is typeof row & { note: string } => row.b${n} > 0)
      .step('W${n}', () => ({ w${n}: ${n} }), { when: (row) => row.note })
      .each('E${n}', (row) => [{ n: row.b${n} }], child, { into: 'e${n}' })`,
  );
  return `import { pipeline } from 'mnemonica/pipeline';
    import { exact } from './exact.js';
    const child = pipeline<{ n: number }>('Child');
    export const mixed = pipeline<{ id: string; note?: string }>('Mixed')${steps.join('')};
    mixed.step('End', (hovered) => {
      exact<string>()(hovered.note);
      exact<number>()(hovered.b0);
      exact<number | undefined>()(hovered.w0);
      exact<{ n: number }[]>()(hovered.e0);
    });`;
}

const FILES = {
  'exact.ts': read('../types/cases/exact.ts'),
  'rows.ts': read('types/rows.ts'),
  'calls.mts': read('types/calls.ts'),
  'steps.ts': read('types/steps.ts'),
  'syncs.ts': read('types/syncs.ts'),
  'thirty.ts': longPipeline(30),
  'mixed.ts': mixedPipeline(8),
};

describe('exact types', { concurrency: 2 }, () => {
  for (const compiler of COMPILERS) {
    it(`under ${compiler}`, async (t) => {
      // Emitting declarations shows that an exported pipeline can be named outside the package.
      const options = { declaration: true, emitDeclarationOnly: true };
      assert.equal(await compile(compiler, createConsumer(t, FILES), options), '');
    });
  }

  it('under exactOptionalPropertyTypes, with the types of Node, and for 60 steps', async (t) => {
    const signal = `import { pipeline } from 'mnemonica/pipeline';
      pipeline('Fetch').step('Got', async (_, { signal }) => void (await fetch('', { signal })));`;
    const folder = createConsumer(t, {
      ...FILES,
      'signal.ts': signal,
      'long.ts': longPipeline(60),
      'long-mixed.ts': mixedPipeline(15),
    });
    const options = { noEmit: true, exactOptionalPropertyTypes: true, skipLibCheck: true };
    assert.equal(await compile('typescript-7', folder, { ...options, types: ['node'] }), '');
  });
});

/** The fields that an editor shows for `hovered` in one of the files. */
function hoveredFields(t, fileName) {
  const source = FILES[fileName];
  const file = path.join(createConsumer(t, FILES), fileName);
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => ({
      strict: true,
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.Node16,
      noErrorTruncation: true,
      types: [],
    }),
    getScriptFileNames: () => [file],
    getScriptVersion: () => '1',
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(ts.sys.readFile(name) ?? ''),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  const { displayParts } = service.getQuickInfoAtPosition(file, source.indexOf('hovered'), 10_000);
  const hover = ts.displayPartsToString(displayParts).replace(/\s+/g, ' ');
  const [, fields] = /^\(parameter\) hovered: \{ (.*); \}$/.exec(hover) ?? assert.fail(hover);
  return fields.split(/; (?!\})/).sort();
}

test('a hover shows the row as one list of fields, also after 30 steps', (t) => {
  const added = Array.from({ length: 30 }, (_, n) => `f${n}: number`);
  assert.deepEqual(hoveredFields(t, 'thirty.ts'), ['id: string', 'last: number', ...added].sort());
});

test('it does so after batches, filters, conditions and children too', (t) => {
  const added = Array.from({ length: 8 }, (_, n) => [
    `b${n}: number`,
    `w${n}?: number | undefined`,
    `e${n}: { n: number; }[]`,
  ]).flat();
  assert.deepEqual(hoveredFields(t, 'mixed.ts'), ['id: string', 'note: string', ...added].sort());
});
