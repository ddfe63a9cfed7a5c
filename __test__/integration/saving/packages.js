'use strict';

// The errors and values of real packages, and a real Postgres to keep snapshots in.

const assert = require('node:assert/strict');
const { once } = require('node:events');
const http = require('node:http');
const { after, before, describe, it } = require('node:test');
const axios = require('axios');
const Joi = require('joi');
const { Client } = require('pg');
const { DataTypes, Sequelize } = require('sequelize');
const { z } = require('zod');
const { KINDS } = require('../../support/lineage.js');
const { LOOPBACK, startPostgres } = require('./support/postgres.js');
const { createPipeline, utils } = require('./support/rows.js');

/** Each encoder treats some of its characters in a way of its own, and none touches the words. */
const password = `tulip "ö" & l'orchid\\ +/% [daisy]`;
const WORDS = /tulip|orchid|daisy/;

let postgres, db, sequelize, server, url;

before(async () => {
  postgres = await startPostgres();
  db = new Client(postgres.connection);
  await db.connect();
  await db.query('create table users (mail text, password text unique check (mail <> $$$$))');
  await db.query('insert into users values ($1, $2)', ['first', password]);
  sequelize = new Sequelize({
    ...postgres.connection,
    username: 'test',
    dialect: 'postgres',
    logging: false,
  });
  server = http.createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray());
    response.writeHead(401, { 'retry-after': '5' }).end(`no such user: ${request.url} ${body}`);
  });
  await once(server.listen(0, LOOPBACK), 'listening');
  url = `http://${LOOPBACK}:${server.address().port}/`;
});

after(async () => {
  server?.close().closeAllConnections();
  await Promise.all([db?.end(), sequelize?.close()]);
  postgres?.stop();
});

const post = (data, config) => axios.post(url, data, { proxy: false, ...config });
const insert = (...values) => db.query('insert into users values ($1, $2)', values);
const defineUser = (validate) =>
  sequelize.define(
    'user',
    { password: { type: DataTypes.TEXT, primaryKey: true, validate } },
    { timestamps: false },
  );

/** How each fails on a row, and what of its error is to arrive. */
const ERRORS = {
  Joi: [
    (row) =>
      Joi.attempt(
        utils.extract(row),
        Joi.object({ mail: Joi.string(), password: Joi.string().pattern(/^\d+$/) }),
      ),
    (error) => assert.deepEqual(error.details[0].path, ['password']),
  ],
  'zod, with reportInput': [
    (row) =>
      z.object({ pin: z.string().max(3) }).parse({ pin: row.password }, { reportInput: true }),
    (error) =>
      assert.deepEqual([error.issues[0].code, error.issues[0].input], ['too_big', '[omitted]']),
  ],
  'pg, for a duplicate key': [
    (row) => insert(row.mail, row.password),
    (error) => assert.equal(error.detail, 'Key (password)=([omitted]) already exists.'),
  ],
  'pg, for a failing row': [
    (row) => insert('', row.password),
    (error) => assert.equal(error.code, '23514'),
  ],
  'pg, for a wrong type': [
    (row) => db.query('select $1::int', [row.password]),
    (error) => assert.equal(error.message, 'invalid input syntax for type integer: "[omitted]"'),
  ],
  'axios, with JSON': [
    (row) => post({ secret: row.password }),
    (error) =>
      assert.deepEqual(
        [error.config.data, error.response.headers['retry-after']],
        ['{"secret":"[omitted]"}', '5'],
      ),
  ],
  'axios, with a form, a query and basic authentication': [
    (row) =>
      post(new URLSearchParams({ secret: row.password }), {
        params: { secret: row.password },
        auth: { username: 'ada', password: row.password },
      }),
    (error) => assert.deepEqual([error.status, error.config.data], [401, 'secret=[omitted]']),
  ],
  'axios, with bytes': [
    (row) => post(Buffer.from(row.password), { responseType: 'arraybuffer' }),
    (error) => assert.equal(error.response.data, 'no such user: / [omitted]'),
  ],
  "Sequelize's validation": [
    (row) => defineUser({ isInt: true }).create({ password: row.password }),
    (error) =>
      assert.deepEqual(
        [error.name, error.errors[0].path, error.errors[0].validatorKey],
        ['SequelizeValidationError', 'password', 'isInt'],
      ),
  ],
  "Sequelize's unique constraint": [
    (row) => defineUser().create({ password: row.password }),
    (error) =>
      assert.deepEqual(
        [error.errors[0].message, error.parent.code],
        ['password must be unique', '23505'],
      ),
  ],
};

/** Saves a failure in a column of `jsonb`, and loads it from there. */
async function throughJsonb(failure, types, options) {
  const text = JSON.stringify(utils.snapshot(failure, options));
  const { rows } = await db.query('select $1::jsonb as saved', [text]);
  return { text, again: utils.restore(rows[0].saved, types) };
}

for (const [kind, config] of Object.entries(KINDS)) {
  const { types, fail, retry } = createPipeline(config);

  describe(`a ${kind} failure`, () => {
    for (const [name, [work, check]] of Object.entries(ERRORS)) {
      it(`by ${name} travels without the omitted password`, async () => {
        const failure = await fail({ mail: 'ada@example.com', password }, work);
        const { text, again } = await throughJsonb(failure, types, {
          args: true,
          omit: ['password'],
        });
        assert.doesNotMatch(text, WORDS);
        assert.ok(!text.includes(Buffer.from(`ada:${password}`).toString('base64')));
        check(again.originalError);
        await assert.rejects(retry(again, work), { code: 'MNEMONICA_MISSING_VALUE' });
      });
    }

    it('with a NUL or a lone surrogate goes through jsonb', async () => {
      const fields = { text: 'a\0b\ud800', 'key\0': [new Set(['\udc00'])], amount: 1e21 };
      await assert.rejects(db.query('select $1::jsonb', [JSON.stringify(fields)]));
      const failure = await fail(fields, (row) => assert.fail(row.text));
      const { again } = await throughJsonb(failure, types, { args: true });
      assert.equal(again.message, fields.text);
      assert.deepEqual(utils.extract(await retry(again, () => 1)), { ...fields, result: 1 });
    });

    it('with an interval of pg, or Headers, is saved under lossy', async () => {
      const { rows } = await db.query("select 1 as id, interval '1 day' as wait");
      const failure = await fail({ ...rows[0], headers: new Headers() }, assert.fail);
      const { again } = await throughJsonb(failure, types, { lossy: true });
      await assert.rejects(
        retry(again, (row) => row.wait),
        /wait, which was not saved: it is an instance of PostgresInterval/,
      );
      assert.equal((await retry(again, (row) => row.id)).result, 1);
    });
  });
}
