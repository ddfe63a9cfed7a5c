CREATE TABLE pipeline (
  name TEXT NOT NULL
);
CREATE TABLE runs (
  id INTEGER PRIMARY KEY,
  started INTEGER NOT NULL,
  steps TEXT NOT NULL
);
CREATE TABLE keys (
  key TEXT PRIMARY KEY,
  state TEXT NOT NULL,
  run INTEGER NOT NULL
) WITHOUT ROWID;
CREATE TABLE saved (
  id INTEGER PRIMARY KEY,
  key TEXT NOT NULL UNIQUE,
  run INTEGER NOT NULL,
  step TEXT,
  snapshot TEXT NOT NULL,
  held TEXT
);
CREATE TABLE attempts (
  id INTEGER PRIMARY KEY,
  key TEXT NOT NULL,
  snapshot TEXT NOT NULL
);
CREATE INDEX attempts_by_key ON attempts (key);
CREATE TABLE refused (
  id INTEGER PRIMARY KEY,
  key TEXT,
  run INTEGER NOT NULL,
  position INTEGER NOT NULL,
  input TEXT NOT NULL,
  snapshot TEXT NOT NULL,
  UNIQUE (position, input)
);
