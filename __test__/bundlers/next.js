'use strict';

// Two pages, a client component and a route handler on one file of types, with no next.config.js.

const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { after, before, describe, it } = require('node:test');
const { stripVTControlCharacters } = require('node:util');
const { runProgram } = require('../support/consumer.js');
const { launch, open, shownIn } = require('./support/chromium.js');
const { createProject, edit, EXPECTED } = require('./support/project.js');

const NEXT = 'node_modules/next/dist/bin/next';
const env = {
  ...process.env,
  NEXT_TELEMETRY_DISABLED: '1',
  NODE_OPTIONS: `--require ${JSON.stringify(require.resolve('./support/offline.js'))}`,
};
const COMPLAINT = /⨯|warn|error|critical dependency|module not found/i;

let browser;
before(async () => (browser = await launch()));
after(() => browser?.close());

/** Runs `use` with the address of one of Next's servers, and gives what the server printed. */
async function withServer(folder, args, use) {
  const command = [NEXT, ...args, '--hostname', '127.0.0.1', '--port', '0'];
  const server = spawn(process.execPath, command, { cwd: folder, env });
  const ended = once(server, 'exit');
  let log = '';
  const ready = new Promise((resolve, reject) => {
    for (const stream of [server.stdout, server.stderr]) {
      stream.on('data', (chunk) => {
        log += stripVTControlCharacters(String(chunk));
        if (log.includes('Ready')) resolve(log.match(/http:\/\/127\.0\.0\.1:\d+/)[0]);
      });
    }
    ended.then(() => reject(new Error('Next ended')));
  });
  try {
    await use(await ready);
  } catch (cause) {
    throw new Error(`Next printed:\n${log}`, { cause });
  } finally {
    server.kill();
    await ended;
  }
  return log;
}

async function fetchText(url) {
  const response = await fetch(url);
  const text = await response.text();
  assert.equal(response.status, 200, url);
  return text;
}

/** Asks every route, and leaves the second page open. */
async function assertRoutes(t, address) {
  const first = await open(t, browser, `${address}/first`);
  assert.deepEqual(await shownIn(first.page, 'report'), EXPECTED);
  await first.page.close();
  assert.deepEqual(JSON.parse(await fetchText(`${address}/api/order`)), {
    owner: 'Ada',
    paid: true,
  });
  const second = await open(t, browser, `${address}/second`);
  assert.deepEqual(await shownIn(second.page, 'server'), { owner: 'Ada' });
  assert.deepEqual(await shownIn(second.page, 'report'), EXPECTED);
  assert.deepEqual([...first.complaints, ...second.complaints], []);
  return second;
}

for (const [bundler, flags] of Object.entries({ Turbopack: [], webpack: ['--webpack'] })) {
  describe(`Next on ${bundler}`, () => {
    it('builds, and serves every route', async (t) => {
      const folder = createProject(t, 'next', { packages: ['.'] });
      const built = await runProgram(process.execPath, [NEXT, 'build', ...flags], {
        cwd: folder,
        env,
        // Only ends a build that hangs; it measures nothing.
        timeout: 300_000,
      });
      assert.equal(built.status, 0, built.output);
      const log = await withServer(folder, ['start'], (address) => assertRoutes(t, address));
      assert.doesNotMatch(built.output + log, COMPLAINT);
    });

    it('serves every route in development, also after the types are edited', async (t) => {
      const folder = createProject(t, 'next', { packages: ['.'] });
      const log = await withServer(folder, ['dev', ...flags], async (address) => {
        const { page, complaints } = await assertRoutes(t, address);
        edit(folder, 'types.js', 'this.owner = owner;', 'this.owner = `${owner} L`;');
        // A page hears of no edit until it has subscribed, and does not show when that is.
        const saving = setInterval(() => edit(folder, 'types.js', /$/, 'void 0;'), 5000);
        try {
          for (const id of ['server', 'report']) {
            await page.locator(`#${id}`, { hasText: 'Ada L' }).waitFor();
          }
        } finally {
          clearInterval(saving);
        }
        assert.equal(JSON.parse(await fetchText(`${address}/api/order`)).owner, 'Ada L');
        const first = await open(t, browser, `${address}/first`);
        const { fields, refusal } = await shownIn(first.page, 'report');
        assert.deepEqual([fields.owner, refusal], ['Ada L', 'ALREADY_DECLARED']);
        // Next may choose to reload the whole page, and says so.
        assert.deepEqual(
          complaints.filter((text) => !text.startsWith('[Fast Refresh]')),
          [],
        );
      });
      assert.doesNotMatch(log, COMPLAINT);
    });
  });
}
