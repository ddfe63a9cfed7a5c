'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { after, before, describe, it } = require('node:test');
const { gzipSync } = require('node:zlib');
const { esbuild, vite, viteSettings, webpack } = require('./support/builds.js');
const { launch, open, shownIn } = require('./support/chromium.js');
const { createProject, edit, EXPECTED } = require('./support/project.js');
const { serve } = require('./support/serve.js');

/** With the most bytes that each may have when it is gzipped. */
const BUNDLES = {
  'the core, lineage and Moa': { external: ['mnemonica/pipeline'], most: 250_000 },
  'with pipelines': { external: [], most: 300_000 },
};

/** webpack advises against a script over 244 KiB before compression, and Vite over 500 kB. */
const SIZE_HINT = /size limit|performance recommendations/;

const ON_WINDOW = {
  title: 'on window',
  path: '/',
  hasDocument: true,
  base64: 'YQ==',
  isWindowChanged: false,
};

let browser;
before(async () => (browser = await launch()));
after(() => browser?.close());

const createPage = (t) =>
  createProject(t, 'page', { packages: ['react', 'react-dom', 'scheduler'] });

/** Opens what a build left in `out`. */
async function openBuilt(t, folder, headers) {
  const html = path.join(folder, 'out', 'index.html');
  if (!fs.existsSync(html)) fs.copyFileSync(path.join(folder, 'index.html'), html);
  return open(t, browser, await serve(t, path.dirname(html), headers));
}

async function assertPlayed({ page, complaints }) {
  assert.deepEqual(complaints, []);
  assert.deepEqual(await shownIn(page, 'report'), EXPECTED);
  assert.deepEqual(await shownIn(page, 'shown'), ON_WINDOW);
  assert.deepEqual(complaints, []);
}

describe('a page on `window` and ReactDOM', () => {
  for (const [name, build] of Object.entries({ esbuild, webpack, vite })) {
    it(`runs in Chromium when ${name} builds it`, async (t) => {
      const folder = createPage(t);
      const warnings = await build(folder);
      assert.deepEqual(
        warnings.filter((text) => !SIZE_HINT.test(text)),
        [],
      );
      await assertPlayed(await openBuilt(t, folder));
    });
  }

  it("runs on Vite's dev server, also after its types are edited", async (t) => {
    const folder = createPage(t);
    // As React's plugin does for a component: an edit runs the module again, in the same page.
    const hot = 'import.meta.hot.accept(); window.timesLoaded = (window.timesLoaded ?? 0) + 1;';
    fs.appendFileSync(path.join(folder, 'report.js'), hot);
    const complaints = [];
    const { createServer } = await import('vite');
    const settings = await viteSettings(folder, complaints);
    const server = await createServer({ ...settings, server: { host: '127.0.0.1', port: 0 } });
    try {
      await server.listen();
      const opened = await open(t, browser, server.resolvedUrls.local[0]);
      await assertPlayed(opened);
      edit(folder, 'types.js', 'weight = 2', 'weight = 3');
      await opened.page.getByText('"weight":3').waitFor();
      assert.equal(await opened.page.evaluate('timesLoaded'), 2);
      assert.equal((await shownIn(opened.page, 'report')).refusal, 'ALREADY_DECLARED');
      assert.deepEqual([...complaints, ...opened.complaints], []);
    } finally {
      await server.close();
    }
  });
});

describe('a content security policy', () => {
  async function openUnder(t, policy) {
    const folder = createPage(t);
    await esbuild(folder);
    return openBuilt(t, folder, { 'content-security-policy': policy });
  }

  it("needs 'wasm-unsafe-eval', and not 'unsafe-eval'", async (t) => {
    await assertPlayed(await openUnder(t, "script-src 'self' 'wasm-unsafe-eval'"));
  });

  it('that lacks it is named by the error', async (t) => {
    const { complaints } = await openUnder(t, "script-src 'self'");
    assert.match(
      complaints.join('\n'),
      /^mnemonica cannot start .* must allow 'wasm-unsafe-eval'/m,
    );
  });
});

it('a panic in Chromium is an Error with its message, and the core works on', async (t) => {
  const folder = createPage(t);
  await esbuild(folder, { entryPoints: { main: 'panic.js' } });
  const { page } = await openBuilt(t, folder);
  assert.deepEqual(await shownIn(page, 'report'), ['in a hook', 1]);
});

it('batches, children, filters and limits run in Chromium, with no journal', async (t) => {
  const folder = createPage(t);
  await esbuild(folder, { entryPoints: { main: 'steps.js' } });
  const { page, complaints } = await openBuilt(t, folder);
  assert.deepEqual(await shownIn(page, 'report'), {
    counts: { passed: 2, failed: 1, skipped: 0, filtered: 1 },
    batches: ['a bb ccc', 'dddd eeeee bad'],
    calls: 3,
    wrapped: ['Public', 'Words', 'Trimmed', 'Embedded'],
    results: [
      [false, 1, 2],
      [true, 3, 4, 5],
    ],
    failures: ['refused'],
  });
  assert.deepEqual(complaints, []);
});

it('a browser bundle of everything is small, and names nothing of Node', async (t) => {
  const folder = createProject(t, 'server');
  // A bundler that polyfills does so for these names.
  const define = Object.fromEntries(
    ['process', 'Buffer', 'global', 'setImmediate', '__dirname'].map((name) => [
      name,
      'POLYFILLED',
    ]),
  );
  for (const [what, { external, most }] of Object.entries(BUNDLES)) {
    await esbuild(folder, { define, external });
    const bundle = fs.readFileSync(path.join(folder, 'out', 'main.js'));
    assert.equal(bundle.includes('POLYFILLED'), false);
    const { length } = gzipSync(bundle, { level: 9 });
    t.diagnostic(`${what}: ${bundle.length} bytes minified, ${length} gzipped`);
    assert.ok(length < most, `${what}: ${length} bytes`);
  }
});
