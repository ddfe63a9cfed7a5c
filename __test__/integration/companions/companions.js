'use strict';

// A project on mnemonica 1.3.1 is copied and switched with `npm install`. Both copies then run the
// same programs on the original's companion packages, and must print the same.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { version } = require('../../../package.json');
const { compile, createFolder, root, runNode, runProgram } = require('../../support/consumer.js');
const MODELS = require('./support/models.js');

async function npm(cwd, ...args) {
  const flags = ['--ignore-scripts', '--no-audit', '--no-fund'];
  const { status, stdout, output } = await runProgram('npm', [...args, ...flags], { cwd });
  assert.equal(status, 0, output);
  return stdout;
}

async function installBoth(t) {
  const folder = createFolder(t);
  const [original, switched] = ['original', 'switched'].map((name) => path.join(folder, name));
  fs.cpSync(path.join(__dirname, 'project'), original, { recursive: true });
  await npm(original, 'ci');
  fs.cpSync(original, switched, { recursive: true, verbatimSymlinks: true });
  const packed = JSON.parse(await npm(root, 'pack', '--json', '--pack-destination', folder));
  await npm(switched, 'install', path.join(folder, Object.values(packed)[0].filename));
  return { original, switched };
}

/** The JSON on the last line of a program's output. */
async function printed(project, ...args) {
  const { status, stdout, output } = await runNode(project, args);
  assert.equal(status, 0, output);
  return JSON.parse(stdout.trim().split('\n').at(-1));
}

test('the companions, after a switch from 1.3.1', async (t) => {
  const { original, switched } = await installBoth(t);

  await t.test('npm leaves one copy of mnemonica, which every range accepts', async () => {
    const copies = JSON.parse(await npm(switched, 'query', '#mnemonica'));
    assert.deepEqual(
      copies.map((copy) => [copy.location, copy.version]),
      [['node_modules/mnemonica', version]],
    );
    await npm(switched, 'ls', '--all');
  });

  await t.test('@mnemonica/otel exports the same spans', async () => {
    const ours = await printed(switched, 'spans.mjs');
    assert.deepEqual(ours, await printed(original, 'spans.mjs'));
    const { spans } = ours['a chain'];
    const parents = spans
      .filter(({ name }) => name.startsWith('mnemonica.'))
      .map(({ name, parent }) => [name, spans[parent]?.name]);
    assert.deepEqual(parents, [
      ['mnemonica.Parcel', undefined],
      ['mnemonica.Weighed', 'mnemonica.Parcel'],
      ['mnemonica.Posted', 'mnemonica.Weighed'],
    ]);
  });

  await t.test('a Nest app with @mnemonica/nestjs', async (nest) => {
    const options = {
      module: 'commonjs',
      experimentalDecorators: true,
      skipLibCheck: true,
      types: ['node'],
    };
    for (const project of [original, switched])
      assert.equal(await compile('typescript', path.join(project, 'nest'), options), '');
    const theirs = await printed(original, 'nest/app.js');
    const bare = await printed(switched, '--require', './bare-instances.js', 'nest/app.js');
    const unchanged = await printed(switched, 'nest/app.js');

    await nest.test('gives the same replies with `instanceMethods: false`', () => {
      assert.deepEqual(bare, theirs);
      const statuses = bare.inTurn.map(({ status }) => status);
      assert.deepEqual(statuses, [201, 500, 500, 400, 201, 500, 500, 201]);
    });

    await nest.test("differs without it only in that `autoExtract` sends a parent's fields", () => {
      const parentFields = { guest: 'Elif', nights: 3, url: '/step' };
      const extended = theirs.inTurn.map((reply) =>
        reply.guest === 'Elif' ? { ...reply, body: { ...parentFields, ...reply.body } } : reply,
      );
      assert.deepEqual(unchanged.inTurn, extended);
    });

    await nest.test("names no other request in a failure's report", () => {
      const replies = [bare, unchanged].flatMap(({ inTurn, atOnce }) => [...inTurn, ...atOnce]);
      const guests = [...new Set(replies.map(({ guest }) => guest))];
      for (const { guest, body } of replies.filter(({ status }) => status === 500)) {
        const named = guests.filter((name) => JSON.stringify(body).includes(name));
        assert.deepEqual(named, [guest]);
        assert.deepEqual(body.branch, [...new Set(body.branch)]);
      }
    });
  });

  for (const [index, [pattern, { files, types, entry = '' }]] of Object.entries(MODELS).entries()) {
    await t.test(`topologica loads ${pattern}`, async () => {
      const models = createFolder(t, files);
      const loadIn = (project) => {
        fs.cpSync(models, path.join(project, `models-${index}`), { recursive: true });
        return printed(project, 'topology.js', path.join(`models-${index}`, entry));
      };
      const ours = await loadIn(switched);
      assert.deepEqual(ours, await loadIn(original));
      assert.deepEqual(Object.keys(ours.built).sort(), types);
    });
  }
});
