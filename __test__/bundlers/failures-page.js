'use strict';

// The page that `mnemonica failures --html` writes, opened from a file in Chromium.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { after, before, it } = require('node:test');
const { pathToFileURL } = require('node:url');
const support = require('../support/failures.js');
const { withJournal } = require('../support/pipeline.js');
const { pipeline } = require('../../entries/pipeline.js');
const { launch, open } = require('./support/chromium.js');

const { HOSTILE, HOSTILE_SHOWN, failed, failures, fileOf, linesOf, times } = support;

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

it('has the steps, the true counts, and a row with its changes marked', async (t) => {
  const { page, complaints } = await openPayments(t);
  assert.equal(await page.title(), 'Payment: 33 rows failed');
  assert.deepEqual(await textsOf(page, '.step'), [
    'Payment none failed',
    'Parsed 3 failed',
    'Priced 30 failed',
    'Stored none failed',
  ]);
  assert.deepEqual(await textsOf(page, 'article'), [
    '30 91% at Priced · RangeError no rate for CHF currency = "CHF" in 30 of 30, set by Parsed 20 sample rows of 30',
    '3 9% at Parsed · TypeError row <n> has no amount card = 1 in 3 of 3, set by Payment currency = "chf" in 3 of 3, set by Payment 3 sample rows of 3',
  ]);
  await page.getByText('20 sample rows of 30').click();
  await page.getByRole('radio', { name: '7', exact: true }).check();
  assert.deepEqual(await textsOf(page, 'tr'), [
    'Field Payment Parsed Priced ✗',
    'id 7 7',
    'card 1 dropped',
    'mail "buyer7@example.com" "buyer7@example.com"',
    'currency "chf" "CHF"',
  ]);
  assert.deepEqual(await textsOf(page, 'mark'), ['"CHF"']);
  assert.ok((await textsOf(page, 'summary')).includes('1 earlier attempt'));
  assert.deepEqual(complaints, []);
});

it('works by keyboard alone', async (t) => {
  const { page, complaints } = await openPayments(t);
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press('Tab', 'Enter');
  assert.deepEqual(await textsOf(page, '[aria-pressed=true]'), ['Parsed 3 failed']);
  assert.deepEqual(await textsOf(page, '#status'), ['1 of 2 causes']);
  await press('Tab', 'Tab', 'Tab', 'Tab', 'ArrowRight');
  assert.equal((await textsOf(page, 'tr'))[1], 'id 31');

  await press(...times(4, () => 'Shift+Tab'), 'Space', '/');
  await page.keyboard.type('BUYER12@');
  assert.equal((await textsOf(page, 'summary'))[0], 'Found in 1 of the 20 sample rows of 30');
  assert.equal((await textsOf(page, 'tr'))[1], 'id 12 12');
  await page.keyboard.type('nothing');
  assert.deepEqual(await textsOf(page, 'article'), []);
  assert.match((await textsOf(page, '#status'))[0], /Only sample rows are searched/);
  assert.deepEqual(complaints, []);
});

it('shows markup and escapes as text, and asks for nothing', async (t) => {
  const { page, complaints } = await open(t, browser, hostile(t));
  const requests = [];
  page.on('request', (request) => requests.push(request.url()));
  await page.reload();
  await page.getByText('Stack and properties').click();
  for (const selector of ['h2', 'tbody th', '.choices label', 'pre'])
    assert.ok((await textsOf(page, selector))[0].includes(HOSTILE_SHOWN), selector);
  assert.match((await textsOf(page, 'td'))[0], /^"<\/script>.*\\u001b\[2J/);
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
