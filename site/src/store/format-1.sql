-- Times are seconds since 1970 in UTC, and days are local, as 2026-01-15.

-- One file or reply that brought something new.
CREATE TABLE batches (id INTEGER PRIMARY KEY, at INTEGER NOT NULL, source TEXT NOT NULL);
CREATE TABLE series (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE);
-- A revision is a further row.
CREATE TABLE readings (
    series INTEGER NOT NULL, time INTEGER NOT NULL, batch INTEGER NOT NULL,
    seconds INTEGER NOT NULL, known_at INTEGER NOT NULL, value REAL NOT NULL,
    PRIMARY KEY (series, time, batch)
) WITHOUT ROWID;
-- One issue of a forecast. Each point is a time and a value: a little-endian i64 and f64.
CREATE TABLE forecasts (
    series INTEGER NOT NULL, issued INTEGER NOT NULL, batch INTEGER NOT NULL,
    known_at INTEGER NOT NULL, points BLOB NOT NULL,
    PRIMARY KEY (series, issued, batch)
);

-- A measured state as its file, or else a unit that is out until some time.
CREATE TABLE events (
    id INTEGER PRIMARY KEY, time INTEGER NOT NULL, known_at INTEGER NOT NULL, who TEXT NOT NULL,
    by_hand INTEGER NOT NULL, note TEXT NOT NULL, state TEXT, unit TEXT, out_until INTEGER
);
CREATE INDEX events_by_time ON events (time);

-- `inputs` and the readings suffice to make a decision again. `figures` is JSON too.
CREATE TABLE decisions (
    id INTEGER PRIMARY KEY, kind TEXT NOT NULL, day TEXT NOT NULL, version INTEGER NOT NULL,
    at INTEGER NOT NULL, who TEXT NOT NULL, basis TEXT NOT NULL, on_old_data INTEGER NOT NULL,
    stage TEXT NOT NULL, approved_by TEXT, figures TEXT NOT NULL, inputs TEXT NOT NULL,
    UNIQUE (kind, day, version)
);
CREATE INDEX undelivered ON decisions (id) WHERE stage IN ('waiting', 'staged');
CREATE TABLE outputs (
    decision INTEGER NOT NULL REFERENCES decisions, name TEXT NOT NULL, text TEXT NOT NULL,
    UNIQUE (decision, name)
);

-- A row with a key is written once.
CREATE TABLE log (
    id INTEGER PRIMARY KEY, at INTEGER NOT NULL, who TEXT NOT NULL, task TEXT NOT NULL, day TEXT,
    text TEXT NOT NULL, key TEXT UNIQUE, is_alert INTEGER NOT NULL, is_unsent INTEGER NOT NULL
);
CREATE INDEX unsent ON log (id) WHERE is_unsent;
CREATE INDEX log_by_time ON log (at);

CREATE TABLE sources (
    name TEXT PRIMARY KEY, answered_at INTEGER, next_at INTEGER, reached INTEGER,
    down_since INTEGER, fault TEXT
);
CREATE TABLE files (
    source TEXT NOT NULL, name TEXT NOT NULL, stamp TEXT NOT NULL, fault TEXT,
    PRIMARY KEY (source, name)
);
CREATE TABLE runs (id INTEGER PRIMARY KEY CHECK (id = 1), first INTEGER NOT NULL, last INTEGER NOT NULL);
