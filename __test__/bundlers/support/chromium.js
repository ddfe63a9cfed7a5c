'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { chromium } = require('playwright-core');

const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

function findChromium() {
  const found =
    process.env.CHROMIUM ||
    ['chromium', 'chromium-browser', 'google-chrome']
      .flatMap((name) => process.env.PATH.split(path.delimiter).map((at) => path.join(at, name)))
      .find((file) => fs.existsSync(file));
  assert.ok(found, 'Install Chromium, or name its executable in CHROMIUM');
  return found;
}

/** Starts Chromium with a new, empty profile. */
function launch() {
  return chromium.launch({ executablePath: findChromium(), headless: true, args: FLAGS });
}

/** Opens a page until the test ends. `complaints` gathers its errors and warnings. */
async function open(t, browser, url) {
  const page = await browser.newPage();
  t.after(() => page.close());
  // Only ends a wait that hangs; it measures nothing.
  page.setDefaultTimeout(90_000);
  const complaints = [];
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('console', (message) => {
    const isIcon = message.location().url.endsWith('favicon.ico');
    if (/error|warning/.test(message.type()) && !isIcon) complaints.push(message.text());
  });
  assert.equal((await page.goto(url)).status(), 200, url);
  return { page, complaints };
}

/** The JSON that the page comes to show in the element with this id. */
async function shownIn(page, id) {
  return JSON.parse(await page.locator(`#${id}:not(:empty)`).textContent());
}

module.exports = { launch, open, shownIn };
