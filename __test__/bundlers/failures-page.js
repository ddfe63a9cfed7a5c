'use strict';

// The page that `mnemonica failures --html` writes, opened from a file in Chromium.

const assert = require('node:assert/strict');
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const { after, before, it } = require('node:test');
const { pathToFileURL } = require('node:url');
const support = require('../support/failures.js');
const { withJournal } = require('../support/pipeline.js');
const { final, pipeline } = require('../../entries/pipeline.js');
const { launch, open } = require('./support/chromium.js');

const { HOSTILE, HOSTILE_SHOWN, failed, failures, fileOf, linesOf, times, wordOf } = support;

let browser;
before(async () => (browser = await launch()));
after(() => browser?.close());

function pageFor(file) {
  assert.equal(failures(file, '--html', `${file}.html`).status, 0);
  return pathToFileURL(`${file}.html`).href;
}

/** Thirty rows fail at Priced, and three at Parsed. */
async function openPayments(t) {
  const options = withJournal(t);
  const parse = ({ id, currency }) => {
    if (id >= 30) throw new TypeError(`row ${id} has no amount`);
    return { currency: currency.toUpperCase() };
  };
  const price = () => Promise.reject(new RangeError('no rate for CHF'));
  const rowOf = (id) => ({ id, card: 1, mail: `buyer${id}@example.com`, currency: 'chf' });
  await pipeline('Payment')
    .step('Parsed', parse, { drop: ['card'] })
    .step('Priced', price, { attempts: 2 })
    .step('Stored', () => {})
    .run(times(33, rowOf), options);
  return open(t, browser, pageFor(options.journal));
}

const textsOf = async (page, selector) =>
  (await page.locator(`${selector}:visible`).allInnerTexts()).map((text) =>
    text.replace(/\s+/g, ' ').trim(),
  );

const hostile = (t) => {
  const fields = { [HOSTILE]: HOSTILE, ['k'.repeat(190)]: 'v'.repeat(1000) };
  const snapshot = failed(HOSTILE, fields, { step: HOSTILE, key: HOSTILE });
  Object.assign(snapshot.steps[1].error.value, { stack: HOSTILE, [HOSTILE]: HOSTILE });
  return pageFor(fileOf(t, linesOf([snapshot])));
};

/** Opens the page of a pipeline's run, once its keys can be searched. */
async function openRun(t, steps, rows) {
  const options = withJournal(t);
  await steps.run(rows, options).catch((error) => assert.equal(error.message, 'lost'));
  const opened = await open(t, browser, pageFor(options.journal));
  await opened.page.locator('#tools[aria-busy=false]').waitFor({ state: 'attached' });
  return opened;
}

const fail = (error) => Promise.reject(error);

it('has the steps, the true counts, the date, and a row that leads with what matters', async (t) => {
  const { page, complaints } = await openPayments(t);
  assert.equal(await page.title(), 'Payment: 33 rows failed');
  assert.match((await textsOf(page, '#facts'))[0], /^journal.db · written \d{4}-.* UTC$/);
  await page.getByText('1 run so far').click();
  assert.match((await textsOf(page, '#runs li'))[0], /^run at \d{4}-.*, complete$/);
  assert.deepEqual(await textsOf(page, '.step'), [
    'Payment none failed',
    'Parsed 3 failed',
    'Priced 30 failed',
    'Stored none failed',
  ]);
  assert.equal(
    (await textsOf(page, 'article'))[0],
    '30 91% at Priced · RangeError no rate for CHF currency = "CHF" in 30 of 30, set by Parsed 20 sample rows of 30',
  );
  await page.getByText('20 sample rows of 30').click();
  await page.locator('.row').waitFor();
  assert.deepEqual((await textsOf(page, '.row > *')).slice(1), [
    'RangeError: no rate for CHF',
    'currency Payment "chf" Parsed "CHF" card Payment 1 Parsed dropped',
    '2 more fields, unchanged',
    '1 earlier attempt',
    'Stack and properties',
    'In a terminal',
  ]);
  assert.deepEqual(await textsOf(page, 'ins'), ['"CHF"']);
  assert.match((await textsOf(page, '#advice li'))[0], /^If Parsed set currency .* from: "Parsed"/);
  assert.deepEqual(complaints, []);
});

it('works by keyboard alone', async (t) => {
  const { page, complaints } = await openPayments(t);
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press('Tab', 'Tab', 'Enter');
  assert.deepEqual(await textsOf(page, '[aria-pressed=true]'), ['Parsed 3 failed']);
  assert.deepEqual(await textsOf(page, '#status'), ['1 of 2 causes']);
  await press('Tab', 'Tab', 'Tab', 'Tab', 'ArrowRight');
  assert.deepEqual(await textsOf(page, '.row b'), ['Key 31']);

  await press('/');
  await page.keyboard.type('BUYER0@');
  assert.match((await textsOf(page, '#hints'))[0], /^1 match at another step\. Show all steps/);
  await press('Tab', 'Enter');
  assert.deepEqual(await textsOf(page, '.row b'), ['Key 0']);
  assert.deepEqual(await textsOf(page, 'mark'), ['buyer0@']);
  await page.keyboard.type('nothing');
  assert.deepEqual(await textsOf(page, 'article'), []);
  assert.match(
    (await textsOf(page, '#hints'))[0],
    /^Nothing found. No failed row has exactly that/,
  );
  assert.deepEqual(complaints, []);
});

it('answers for every failed key, and puts an exact key first', async (t) => {
  const refused = Object.assign(new Error('no connection'), { code: 'ECONNREFUSED' });
  const steps = pipeline('Row').step('Sent', ({ id }) =>
    fail(id < 1000 ? new Error('fetch failed', { cause: refused }) : new Error('too late')),
  );
  const rowOf = (id) => ({ id, ...(id === 0 && { zip: '10011', by: 'Müller', file: 'C:\\dir' }) });
  const { page, complaints } = await openRun(t, steps, times(1500, rowOf));
  await page.fill('#search', '1001');
  assert.deepEqual(await textsOf(page, '.message'), ['too late', 'fetch failed']);
  assert.deepEqual(await textsOf(page, '.row mark'), ['1001']);
  assert.deepEqual(await textsOf(page, '.row .command'), [
    'npx mnemonica failures journal.db --key 1001',
  ]);
  for (const [typed, marked] of [
    ['econnrefused', 'ECONNREFUSED'],
    ['Muller', 'Müller'],
    ['C:\\dir', 'C:\\\\dir'],
  ]) {
    await page.fill('#search', typed);
    assert.equal((await textsOf(page, '.row mark'))[0], marked);
  }
  assert.deepEqual(complaints, []);
});

it('says so if it lacks some keys, and offers the command', async (t) => {
  // Hashes cannot be compressed, and these take more than the room for keys.
  const keyOf = (n) => createHash('shake256', { outputLength: 150 }).update(`${n}`).digest('hex');
  const rows = times(20_000, (n) => failed('no rate', {}, { key: keyOf(n) }));
  const url = pageFor(fileOf(t, linesOf(rows)));
  assert.ok(fs.statSync(new URL(url)).size < 5_000_000);
  const { page } = await open(t, browser, url);
  await page.fill('#search', 'order 7');
  await page.getByText('does not have every failed key').waitFor();
  assert.deepEqual(await textsOf(page, '#hints .command'), [
    "npx mnemonica failures in.jsonl --key 'order 7'",
  ]);
  assert.match((await textsOf(page, 'footer'))[0], /too many keys/);
});

it('draws fifty causes, and the others when asked', async (t) => {
  const rows = times(60, (n) => failed(`no ${wordOf(n)}`));
  const { page } = await open(t, browser, pageFor(fileOf(t, linesOf(rows))));
  assert.equal(await page.locator('article').count(), 50);
  await page.getByRole('button', { name: 'Show 10 more causes' }).press('Enter');
  assert.equal(await page.locator('article').count(), 60);
  assert.equal(await page.locator('article:nth-of-type(51) :focus').count(), 1);
});

it('shows a change deep in a long value, opens that, and has the error on the first screen', async (t) => {
  const negate = (line, nth) => (nth === 4 ? { ...line, price: -9 } : line);
  const steps = ['A', 'B', 'C']
    .reduce((start, name) => start.step(name, () => {}), pipeline('Order'))
    .step('Discounted', ({ lines }) => ({ lines: lines.map(negate) }))
    .step('Checked', () => fail(new RangeError('a price is negative')));
  const lines = times(5, (n) => ({ title: `${'long '.repeat(20)}end${n}`, price: 9 }));
  const rowOf = (n) => ({ id: `tenant/eu-west/orders/2026/100${n}`, lines });
  const { page } = await openRun(t, steps, times(3, rowOf));
  assert.deepEqual(await textsOf(page, '.choices label'), ['…1000', '…1001', '…1002']);
  assert.match((await textsOf(page, 'dd'))[1], /^Discounted lines\[4\].price: 9 → -9 /);
  for (const size of [
    { width: 1280, height: 720 },
    { width: 375, height: 667 },
  ]) {
    await page.setViewportSize(size);
    for (const selector of ['.step.failed', '.message']) {
      const { x, y, width, height } = await page.locator(selector).boundingBox();
      assert.ok(x + width <= size.width && y + height <= size.height, selector);
    }
  }
  assert.doesNotMatch((await textsOf(page, 'dd'))[0], /end4/);
  await page.getByRole('button', { name: 'more' }).click();
  assert.match((await textsOf(page, 'dd'))[0], /end4/);
});

it('tells of a run that was cut short, of filters, of children and of final failures', async (t) => {
  const lines = pipeline('Line').step('Stocked', () => fail(new Error('no stock')));
  const steps = pipeline('Order')
    .filter('Public', ({ id }) => id > 0)
    .each('Lines', ({ id }) => (id === 1 ? [{}, {}] : []), lines, { into: 'lines' })
    .step('Charged', () => fail(final(new Error('declined'))));
  function* broken() {
    yield* times(5, (id) => ({ id }));
    throw new Error('lost');
  }
  const { page } = await openRun(t, steps, broken());
  assert.deepEqual(await textsOf(page, 'h1'), [
    'Order: 4 rows failed (3 for good); the last run was cut short by an error',
  ]);
  assert.deepEqual((await textsOf(page, '.step')).slice(1), [
    'Public 1 filtered out',
    'Lines 1 failed',
    'Stocked 2 children failed',
    'Charged 3 failed',
  ]);
  assert.deepEqual(await textsOf(page, ':is(h2, .divider)'), [
    'at Stocked in Lines · Error no stock',
    'Failed for good, so resume skips them',
    'at Charged · Error final declined',
  ]);
  await page.getByRole('button', { name: /^Lines/ }).click();
  assert.deepEqual(await textsOf(page, '.message'), ['no stock']);
});

it('gives each text its own direction', async (t) => {
  const steps = pipeline('Row')
    .step('Tagged', () => ({ tags: ['ראשון', 'שני'] }))
    .step('Checked', ({ id }) => fail(new Error(`${id} הלקוח לא נמצא (CRM).`)));
  const { page } = await openRun(t, steps, [{ id: 17 }, { id: 18 }]);
  assert.equal(await page.locator('.message > :dir(rtl), .error > :dir(rtl)').count(), 2);
  const [first, second] = await page.locator('ins :dir(rtl)').all();
  assert.ok((await first.boundingBox()).x < (await second.boundingBox()).x);
});

it('shows markup and escapes as text, and asks for nothing', async (t) => {
  const { page, complaints } = await open(t, browser, hostile(t));
  const requests = [];
  page.on('request', (request) => requests.push(request.url()));
  await page.reload();
  await page.fill('#search', '<img src');
  for (const selector of ['h2', 'dt', '.row b', 'pre'])
    assert.ok((await textsOf(page, selector))[0].includes(HOSTILE_SHOWN), selector);
  assert.match((await textsOf(page, '.value'))[0], /^"<\/script>.*\\u001b\[2J/);
  assert.equal(await page.locator('img').count(), 0);
  assert.deepEqual([await page.title(), requests, complaints], ['1 row failed', [page.url()], []]);
});

it('has the report as plain text where scripts are off', async (t) => {
  const page = await browser.newPage({ javaScriptEnabled: false });
  t.after(() => page.close());
  await page.goto(hostile(t));
  assert.ok((await page.locator('pre').textContent()).includes(`Error: ${HOSTILE_SHOWN}\n`));
  assert.equal(await page.locator('img').count(), 0);
});

it('fits a narrow screen', async (t) => {
  const { page } = await open(t, browser, hostile(t));
  await page.setViewportSize({ width: 320, height: 640 });
  assert.equal(await page.evaluate('document.documentElement.scrollWidth'), 320);
});

it('has the contrast of WCAG AA, in light and in dark', async (t) => {
  const { page } = await openPayments(t);
  await page.getByRole('button', { name: /Priced/ }).click();
  await page.fill('#search', 'chf');
  const coloursOfTexts = `[...document.querySelectorAll('main *')]
    .filter((it) => [...it.childNodes].some((node) => node.nodeType === 3 && node.data.trim()))
    .map((it) => {
      let back = it;
      while (getComputedStyle(back).backgroundColor.startsWith('rgba')) back = back.parentElement;
      return [getComputedStyle(it).color, getComputedStyle(back).backgroundColor];
    })`;
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme });
    const pairs = await page.evaluate(coloursOfTexts);
    assert.ok(pairs.length > 50);
    assert.equal(luminanceOf(pairs[0][1]) > 0.5, colorScheme === 'light');
    for (const pair of pairs) {
      const [dark, light] = pair.map(luminanceOf).sort((a, b) => a - b);
      assert.ok((light + 0.05) / (dark + 0.05) >= 4.5, pair.join(' on '));
    }
  }
});

it('has a style whose every declaration and variable Chromium knows', async (t) => {
  const { page } = await open(t, browser, hostile(t));
  const css = fs.readFileSync(require.resolve('../../lib/report/page/style.css'), 'utf8');
  const declarations = css.match(/(?<=^ +)[\w-]+:\s[^;{}]+(?=;)/gm);
  assert.ok(declarations.length > 100);
  const unknown = `${JSON.stringify(declarations)}.filter((it) => !CSS.supports(it))`;
  assert.deepEqual(await page.evaluate(unknown), []);
  for (const [, name] of css.matchAll(/var\((.*?)\)/g)) assert.ok(css.includes(`${name}:`), name);
});

function luminanceOf(colour) {
  const [red, green, blue] = colour
    .match(/\d+/g)
    .map((byte) => (byte <= 10 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}
