'use strict';

// Real rows from vega-datasets. Postgres gets the same rows, and every count must equal its own.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { after, before, it } = require('node:test');
const { Client } = require('pg');
const { causesIn, reportAfter } = require('../../support/report.js');
const { startPostgres } = require('../saving/support/postgres.js');

const read = (name) =>
  fs.readFileSync(path.join(__dirname, 'node_modules/vega-datasets/data', name), 'utf8');

const movies = JSON.parse(read('movies.json'));
/** No value in this file has a comma or a quote. */
const [columns, ...lines] = read('birdstrikes.csv')
  .trim()
  .split(/\r?\n/)
  .map((line) => line.split(','));
const strikes = lines.map((line) =>
  Object.fromEntries(columns.map((name, at) => [name, line[at]])),
);

let postgres, client;
before(async () => {
  postgres = await startPostgres();
  client = new Client(postgres.connection);
  await client.connect();
  for (const [table, rows] of Object.entries({ movies, strikes })) {
    await client.query(`CREATE TABLE ${table} (r jsonb)`);
    const json = JSON.stringify(rows);
    await client.query(`INSERT INTO ${table} SELECT * FROM jsonb_array_elements($1)`, [json]);
  }
});
after(async () => {
  await client?.end();
  await postgres?.stop();
});

const select = async (text, values) =>
  (await client.query({ text, values, rowMode: 'array' })).rows;

/** Holds every count in a group against the rows of `table` of which the SQL `failed` is true. */
async function checkCounts(group, table, failed, passed) {
  const count = async (condition, field, text) => {
    const has = field ? 'r -> $1 = $2::jsonb' : 'true';
    const query = `SELECT count(*)::int FROM ${table} WHERE (${condition}) AND ${has}`;
    return (await select(query, field && [field, text]))[0][0];
  };
  assert.deepEqual([group.count, group.missed], [await count(failed), 0]);
  assert.equal(group.compared, passed ? await count(passed) : null);
  const quoted = group.quoted.flatMap(({ field, values }) =>
    values.map((one) => ({ field, ...one })),
  );
  for (const { field, text, count: counted, missed } of [...group.common, ...quoted])
    assert.deepEqual([field, counted, missed], [field, await count(failed, field, text), 0]);
  for (const { field, text, passed: counted } of passed ? group.common : [])
    assert.deepEqual([field, counted], [field, await count(passed, field, text)]);
}

it('the movies that lack a director are one cause, whatever their titles', async (t) => {
  function check({ Title, Director, 'Major Genre': genre, 'Release Date': date }) {
    if (!Director) throw new Error(`"${Title}" has no director`);
    if (!genre) throw new Error(`${Director} made ${Title} on ${date}, and it has no genre`);
  }
  const report = await reportAfter(t, check, movies, { keep: 'history' });
  const lacks = (field) => `r ->> '${field}' IS NULL`;
  const passed = `NOT ${lacks('Director')} AND NOT ${lacks('Major Genre')}`;
  assert.deepEqual(
    report.groups.map(({ message }) => message),
    ['"<Title>" has no director', '<Director> made <Title> on <Release Date>, and it has no genre'],
  );
  const [directors, genres] = report.groups;
  await checkCounts(directors, 'movies', lacks('Director'), passed);
  await checkCounts(
    genres,
    'movies',
    `NOT ${lacks('Director')} AND ${lacks('Major Genre')}`,
    passed,
  );
  assert.deepEqual([directors.common[0].field, directors.common[0].passed], ['Director', 0]);
  assert.deepEqual([directors.quoted[0].field, directors.quoted[0].values.length], ['Title', 5]);
  assert.deepEqual([report.unlisted, directors.keys.length], [0, directors.count]);
});

it('a cost that the message quotes comes first, and what passed rows have too is no suspect', async (t) => {
  function check({ 'Cost Other': cost, 'Speed IAS in knots': speed, 'Origin State': state }) {
    if (Number(cost) > 0) throw new RangeError(`cost ${cost} is over the limit`);
    if (speed === '') throw new Error(`no speed for a strike in ${state}`);
  }
  const report = await reportAfter(t, check, strikes, { keep: 'history' });
  const [cost, speed] = [`(r ->> 'Cost Other')::int`, `r ->> 'Speed IAS in knots'`];
  const passed = `${cost} = 0 AND ${speed} <> ''`;
  assert.deepEqual(
    report.groups.map(({ message }) => message),
    ['no speed for a strike in <Origin State>', 'cost <n> is over the limit'],
  );
  const [speeds, costs] = report.groups;
  await checkCounts(speeds, 'strikes', `${cost} = 0 AND ${speed} = ''`, passed);
  await checkCounts(costs, 'strikes', `${cost} > 0`, passed);

  const [[min, max]] = await select(
    `SELECT min(${cost}), max(${cost}) FROM strikes WHERE ${cost} > 0`,
  );
  const { field, range, passedRange } = costs.quoted[0];
  assert.deepEqual([field, range, passedRange], ['Cost Other', { min, max }, { min: 0, max: 0 }]);
  const commonest = await select(`SELECT (r -> 'Origin State')::text FROM strikes
    WHERE ${cost} = 0 AND ${speed} = '' GROUP BY 1 ORDER BY count(*) DESC LIMIT 5`);
  assert.deepEqual(
    speeds.quoted[0].values.map(({ text }) => text),
    commonest.flat(),
  );

  const damages = ({ common }) => common.filter((one) => one.field === 'Effect Amount of damage');
  assert.equal(speeds.common[0].field, 'Speed IAS in knots');
  assert.deepEqual(damages(speeds), []);
  const [uncompared] = (await reportAfter(t, check, strikes)).groups;
  await checkCounts(uncompared, 'strikes', `${cost} = 0 AND ${speed} = ''`);
  assert.equal(damages(uncompared)[0].text, '"None"');
});

it('a few large groups stay apart, and hundreds of names and dates do not', async (t) => {
  function check(row) {
    const { 'Time of day': time, 'Wildlife Size': size, 'Wildlife Species': species } = row;
    if (size === 'Large')
      throw new Error(`${species} at ${row['Airport Name']} on ${new Date(row['Flight Date'])}`);
    if (size === 'Medium' && /^(Day|Night)$/.test(time)) throw new Error(`no rate for ${time}`);
  }
  const expected = await select(`SELECT count(*) || ' ' || CASE r ->> 'Wildlife Size'
      WHEN 'Large' THEN '<Wildlife Species> at <Airport Name> on <id>' ELSE 'no rate for ' || max(r ->> 'Time of day') END
    FROM strikes WHERE r ->> 'Wildlife Size' = 'Large'
      OR r ->> 'Wildlife Size' = 'Medium' AND r ->> 'Time of day' IN ('Day', 'Night')
    GROUP BY r ->> 'Wildlife Size', r ->> 'Wildlife Size' = 'Medium' AND r ->> 'Time of day' = 'Day'
    ORDER BY count(*) DESC`);
  assert.deepEqual(causesIn(await reportAfter(t, check, strikes)), expected.flat());
});
