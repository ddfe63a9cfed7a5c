//! Reads a journal as it was at one moment, also while a run writes to it.

use std::fs::{self, File};
use std::path::Path;

use rusqlite::{Connection, OpenFlags, OptionalExtension, Params};
use serde_json::{Value, json};

use super::error::{Error, Result, Unreadable};
use super::lines::MAX_LINE_BYTES;
use super::source::{Place, Record, Visitor};
use crate::format;

// Each gives a key, a line, the reason for a hold, and a snapshot.
const SAVED: &str = "SELECT key, NULL, held, snapshot FROM saved CROSS JOIN keys USING (key)";
const REFUSED: &str = "SELECT key, position + 1, NULL, snapshot FROM refused";
const ATTEMPTS: &str = "SELECT key, NULL, NULL, snapshot FROM attempts";

pub struct Stored {
    connection: Connection,
    passed: u32,
    failed: u32,
    unfinished: u32,
    refused: u32,
}

impl Stored {
    pub fn open(path: &Path) -> Result<Self> {
        format::check_header(path).map_err(|error| match error {
            crate::Error::NotAJournal => Error::OtherDatabase,
            other => other.into(),
        })?;
        #[cfg(all(target_os = "linux", target_pointer_width = "64"))]
        crate::file_locks::install();
        let connection = connect(&fs::canonicalize(path)?)?;
        let version = format::pragma(&connection, "user_version")?;
        if version > format::VERSION {
            return Err(crate::Error::Newer(version).into());
        }
        let counts = "SELECT count(*) FILTER (WHERE state = 'passed'),
            count(*) FILTER (WHERE state = 'failed'), count(*) FILTER (WHERE state = 'unfinished'),
            (SELECT count(*) FROM refused) FROM keys";
        let (passed, failed, unfinished, refused) =
            connection.query_row(counts, [], |row| row.try_into())?;
        Ok(Self {
            connection,
            passed,
            failed,
            unfinished,
            refused,
        })
    }

    pub fn failures(&self) -> u64 {
        u64::from(self.failed) + u64::from(self.refused)
    }

    /// The pipeline, with the steps of its last run, and what became of its rows.
    pub fn overview(&self) -> Result<Value> {
        let query = "SELECT name, (SELECT steps FROM runs ORDER BY id DESC LIMIT 1),
            (SELECT count(held) FROM saved), (SELECT key FROM saved WHERE held IS NOT NULL LIMIT 1)
            FROM pipeline";
        let (name, steps, held, held_key): (String, Option<String>, u32, Option<String>) =
            self.connection.query_row(query, [], |row| row.try_into())?;
        let steps: Vec<Value> = serde_json::from_str(steps.as_deref().unwrap_or("[]"))
            .map_err(|_| crate::Error::Damaged("its list of steps is not JSON".into()))?;
        let steps: Vec<_> = steps
            .iter()
            .filter_map(|step| step["name"].as_str())
            .collect();
        Ok(json!({
            "pipeline": name,
            "steps": steps,
            "passed": self.passed,
            "unfinished": self.unfinished,
            "refused": self.refused,
            "held": held,
            "heldKey": held_key,
        }))
    }

    pub fn has_passed(&self, key: &str) -> Result<bool> {
        let query = "SELECT 1 FROM keys WHERE key = ? AND state = 'passed'";
        let found = self.connection.query_row(query, [key], |_| Ok(()));
        Ok(found.optional()?.is_some())
    }

    pub fn read_failures(&self, visit: &mut Visitor) -> Result<()> {
        self.read(SAVED, "state = 'failed' ORDER BY id", [], visit)?;
        self.read(REFUSED, "true ORDER BY id", [], visit)
    }

    /// The row that has this key, and those that were refused for repeating it.
    pub fn read_key(&self, key: &str, visit: &mut Visitor) -> Result<()> {
        self.read(SAVED, "key = ?", [key], visit)?;
        self.read(REFUSED, "key = ? ORDER BY id", [key], visit)
    }

    pub fn read_refused(&self, line: u64, visit: &mut Visitor) -> Result<()> {
        self.read(REFUSED, "position + 1 = ?", [line.cast_signed()], visit)
    }

    pub fn read_attempts(&self, key: &str, visit: &mut Visitor) -> Result<()> {
        self.read(ATTEMPTS, "key = ? ORDER BY id", [key], visit)
    }

    fn read(
        &self,
        all: &str,
        chosen: &str,
        values: impl Params,
        visit: &mut Visitor,
    ) -> Result<()> {
        let mut statement = self
            .connection
            .prepare_cached(&format!("{all} WHERE {chosen}"))?;
        let mut rows = statement.query(values)?;
        while let Some(row) = rows.next()? {
            let text_in = |column: usize| row.get_ref(column).ok()?.as_str().ok();
            let place = Place {
                key: text_in(0).map(Into::into),
                line: row.get::<_, Option<i64>>(1)?.map(i64::cast_unsigned),
            };
            let text = match row.get_ref(3)?.as_bytes() {
                Ok(bytes) if bytes.len() > MAX_LINE_BYTES => Err(Unreadable::TooLong),
                bytes => bytes.map_err(|_| Unreadable::NoSnapshot),
            };
            let held = text_in(2);
            if visit(Record { place, held, text })?.is_break() {
                break;
            }
        }
        Ok(())
    }
}

/// Begins the one transaction in which all is read, and leaves the folder as it was found.
fn connect(path: &Path) -> rusqlite::Result<Connection> {
    let begin = |connection: Connection| {
        connection.execute_batch("PRAGMA query_only = true; BEGIN")?;
        connection.query_row("SELECT count(*) FROM sqlite_schema", [], |_| Ok(()))?;
        Ok(connection)
    };
    let open = |flags| Connection::open_with_flags(path, flags).and_then(begin);
    let mut log = path.as_os_str().to_owned();
    log.push("-wal");
    if Path::new(&log).exists() {
        return open(OpenFlags::SQLITE_OPEN_READ_ONLY);
    }
    // A reader makes a log too, and removes it afterwards only if it may write.
    if File::options().write(true).open(path).is_ok()
        && let Ok(connection) = open(OpenFlags::SQLITE_OPEN_READ_WRITE)
    {
        return Ok(connection);
    }
    // Without a log no run is under way, and the file has everything.
    let bytes = path.as_os_str().as_encoded_bytes().iter();
    let escaped: String = bytes.map(|byte| format!("%{byte:02X}")).collect();
    let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI;
    Connection::open_with_flags(format!("file:{escaped}?immutable=1"), flags).and_then(begin)
}
