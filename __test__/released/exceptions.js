'use strict';

// Where `npm run test:released` lets today's package differ from a release.
//
// `fails` has a file's path below `__test__`, and the names of its tests that fail. In a file that
// is only compiled, the name is the text of the line. Copy both from the report. An entry that no
// longer fails is an error.

/** @typedef {import('../../scripts/released/verdict.js').Exception} Exception */

/**
 * Results that were wrong. `step` quotes the words of docs/upgrading.md that tell users what to do.
 * @type {Exception[]}
 */
const CORRECTED = [
  {
    step: 'Read `--json`, and its `complete`',
    fails: {
      'failures/journal.test.js': [
        'tells in one screen what failed, and how to retry it',
        'reads a journal during its run, which goes on',
      ],
      'tutorial.test.js': ['each command of the tutorial prints what the page shows'],
    },
  },
  {
    step: 'Throw from the handler to refuse a row',
    fails: { 'core/errors.test.js': ['a handler that returns something else is refused'] },
  },
  {
    step: 'Read an inherited field from the instance',
    fails: {
      'types/cases/plain/instance.ts': [
        'exact<string | undefined>()(utils.parse(song).props.title);',
      ],
      'released/corpus/plain/parse-optional.ts': [
        'export const blank: Parsed<Order> = { ...utils.parse(order), props: {} };',
        'export const inherited: number = utils.parse(paid).props.total;',
      ],
    },
  },
  {
    step: 'Allow `null` in its annotation',
    fails: {
      'released/corpus/plain/deep-parse-as-parsed.ts': [
        'export const link: object | undefined = steps[0].parent;',
      ],
    },
  },
  {
    step: "Use `Snapshot['format']`",
    fails: {
      'released/corpus/plain/snapshot-format.ts': [
        'export const format: 1 | 2 = utils.snapshot(order).format;',
      ],
    },
  },
  {
    step: 'Add `warnings: []`',
    fails: {
      'released/corpus/plain/tactica-results.ts': [
        'export const skipped: AnalyzeResult = { types: [], errors: [] };',
      ],
    },
  },
];

/**
 * Tests that fail because they rely on what no user is promised, such as a module of `lib/` or the
 * tables of a journal. `because` says what that is.
 * @type {(Exception & { because: string })[]}
 */
const NOT_API = [
  {
    because: 'it takes format 2 for one of a later release',
    fails: {
      'pipeline/breaking.test.js': ['of a newer format'],
      'pipeline/bullmq.test.js': [
        'a job is left as it is if its checkpoint would run again, or its format is newer',
      ],
    },
  },
];

/** The starts of the paths of test files that are not run. */
const NOT_RUN = [
  // Their subject is the repository: its manual, its folders and its build.
  'docs.test.js',
  'floors.test.js',
  'links.test.js',
  'packaging/build.',
  'packaging/dist.',
  'packaging/entries.',
  'packaging/without-wasm.',
  'tactica/modules.',
  'types/topics.',
  // Their subject is a module of `lib/`, which they call directly.
  'core/bundle-load.',
  'hazards/panic.',
  'packaging/loader.',
  'packaging/portable.',
  'tactica/compiler.',
  'tactica/layouts.',
  'wasm/',
  // Its cases are compiled instead, so that one corrected line does not excuse all the others.
  'types/types.',
];

/**
 * The starts of the paths of slow test files. One of these is left to `npm test` for as long as
 * neither it nor its helpers and fixtures have been edited since the release.
 */
const SLOW = [
  'decorators/',
  'differential/',
  'hazards/memory.',
  'hazards/runners.',
  'lineage/properties.',
  'lineage/rules.',
  'pipeline/types.',
  'tactica/',
  'types/editor.',
];

/** Folders of `lib/` that a released test loads a module from, and where they are now. */
const MOVED = { 'lib/failures': 'lib/report' };

module.exports = { CORRECTED, MOVED, NOT_API, NOT_RUN, SLOW };
