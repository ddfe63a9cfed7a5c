-- A row's snapshots become a log of pieces. docs/formats.md describes each column.

ALTER TABLE pipeline ADD COLUMN keeps_history INTEGER NOT NULL DEFAULT 0;

ALTER TABLE runs ADD COLUMN kind TEXT CHECK (kind IN ('run', 'resume'));
ALTER TABLE runs ADD COLUMN ended INTEGER;
ALTER TABLE runs ADD COLUMN ending TEXT
  CHECK (ending IN ('complete', 'aborted', 'maxFailures', 'error'));

ALTER TABLE saved RENAME TO old_saved;
ALTER TABLE refused RENAME TO old_refused;

CREATE TABLE states (
  key TEXT PRIMARY KEY,
  -- Passed, filtered, failed, unfinished. A 0 takes no room in the file.
  state INTEGER NOT NULL CHECK (state = 0 OR state = 1 OR state = 2 OR state = 3),
  met_by INTEGER NOT NULL,
  made_by INTEGER,
  input_hash INTEGER,
  filtered_at TEXT CHECK ((filtered_at IS NOT NULL) = (state = 1)),
  passed_before INTEGER NOT NULL DEFAULT 0,
  log INTEGER CHECK (log IS NOT NULL OR state <> 2)
) WITHOUT ROWID;

CREATE TABLE saved (
  log INTEGER PRIMARY KEY,
  key TEXT NOT NULL,
  next_step TEXT,
  failed_step TEXT,
  error_name TEXT,
  error_message TEXT,
  final INTEGER NOT NULL DEFAULT 0,
  reported INTEGER NOT NULL,
  held TEXT
);

CREATE TABLE pieces (
  -- The log's number times 2^32, plus a number that ascends within the log. So a log's pieces lie
  -- together, and a checkpoint has no index to write.
  id INTEGER PRIMARY KEY,
  child TEXT NOT NULL,
  run INTEGER NOT NULL,
  piece TEXT NOT NULL
);
CREATE INDEX pieces_of_children ON pieces (id >> 32, child) WHERE child <> '';

CREATE TABLE refused (
  id INTEGER PRIMARY KEY,
  key TEXT,
  run INTEGER NOT NULL,
  position INTEGER NOT NULL,
  error_name TEXT,
  error_message TEXT,
  piece TEXT NOT NULL
);
CREATE INDEX refused_by_position ON refused (position);

INSERT INTO states (key, state, met_by, made_by, log)
SELECT key, CASE state WHEN 'passed' THEN 0 WHEN 'failed' THEN 2 WHEN 'unfinished' THEN 3 END,
  keys.run, old_saved.run, id
FROM keys LEFT JOIN old_saved USING (key);

-- Format 1 has no run for an attempt, so each gets that of its row.
INSERT INTO pieces (id, child, run, piece)
SELECT (old_saved.id << 32) + place, '', run, attempts.snapshot
FROM (SELECT id, row_number() OVER (PARTITION BY key ORDER BY id) AS place FROM attempts)
JOIN attempts USING (id) JOIN old_saved USING (key);

INSERT INTO pieces (id, child, run, piece)
SELECT (id << 32) + 1 + (SELECT count(*) FROM attempts WHERE key = old_saved.key), '', run, snapshot
FROM old_saved;

-- The name and message of each error. A damaged snapshot has none, and must not stop the others.
CREATE TEMP TABLE errors (is_refusal, id, name, message, PRIMARY KEY (is_refusal, id));
WITH
  snapshots (is_refusal, id, json) AS (
    SELECT 0, id, iif(json_valid(snapshot), snapshot, '{}') FROM old_saved
    UNION ALL SELECT 1, id, iif(json_valid(snapshot), snapshot, '{}') FROM old_refused
  ),
  thrown (is_refusal, id, json, error) AS (
    SELECT *, json -> printf('$.steps[%u].error', json ->> 'instances') FROM snapshots
  ),
  resolved (is_refusal, id, error) AS MATERIALIZED (
    SELECT is_refusal, id,
      iif(error ->> '$."$"' = 'shared', json -> printf('$.shared[%u]', error ->> 'value'), error)
    FROM thrown
  )
INSERT INTO errors
SELECT is_refusal, id,
  coalesce(error ->> '$.value.name', error ->> 'class', error ->> 'name',
    iif(error ->> '$."$"' GLOB '*Error', error ->> '$."$"', NULL)),
  coalesce(error ->> '$.value.message.value', error ->> '$.value.message', error ->> 'message',
    iif(json_type(error) = 'object', NULL, error ->> '$'))
FROM resolved;

INSERT INTO saved (log, key, next_step, failed_step, error_name, error_message, reported, held)
SELECT old_saved.id, key, iif(state = 'failed', NULL, step), iif(state = 'failed', step, NULL),
  name, message, 1, held
FROM old_saved JOIN keys USING (key) JOIN errors ON (is_refusal, errors.id) = (0, old_saved.id);

INSERT INTO refused (id, key, run, position, error_name, error_message, piece)
SELECT old_refused.id, key, run, position, name, message, snapshot
FROM old_refused JOIN errors ON (is_refusal, errors.id) = (1, old_refused.id);

DROP TABLE errors;
DROP TABLE keys;
DROP TABLE old_saved;
DROP TABLE attempts;
DROP TABLE old_refused;

-- The views keep to SQL that old clients know.
CREATE VIEW keys AS
SELECT key,
  CASE state WHEN 0 THEN 'passed' WHEN 1 THEN 'filtered' WHEN 2 THEN 'failed' ELSE 'unfinished' END
    AS state,
  met_by AS run
FROM states;

CREATE VIEW "rows" AS
SELECT states.key AS key,
  CASE state WHEN 0 THEN 'passed' WHEN 1 THEN 'filtered' WHEN 2 THEN 'failed' ELSE 'unfinished' END
    AS state,
  CASE state WHEN 1 THEN filtered_at WHEN 2 THEN failed_step WHEN 3 THEN next_step END AS step,
  CASE state WHEN 2 THEN error_name END AS error_name,
  CASE state WHEN 2 THEN error_message END AS error_message,
  held,
  CASE state WHEN 2 THEN final ELSE 0 END AS final,
  made_by AS run
FROM states LEFT JOIN saved USING (log);

CREATE VIEW failures AS
SELECT key, 'failed' AS state, failed_step AS step, error_name, error_message, held, final,
  made_by AS run, NULL AS position
FROM saved CROSS JOIN states USING (key) WHERE state = 2
UNION ALL
SELECT key, 'refused', NULL, error_name, error_message, NULL, 0, run, position FROM refused;

CREATE VIEW logs AS
SELECT key, id - (log << 32) AS place, child, run, piece
FROM states CROSS JOIN pieces ON id >= log << 32 AND id < (log + 1) << 32;
