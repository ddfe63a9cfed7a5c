//! What one run reads and writes. Writes gather in a transaction until [`Journal::commit`].

mod keys;

use std::collections::HashSet;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use rusqlite::{Connection, OptionalExtension, Params, params};

use self::keys::{Keys, Record};
use crate::lock::Lock;
use crate::{Error, Result, format};

/// A row that fails in every run must not fill the disk.
const KEPT_ATTEMPTS: u32 = 20;

/// What the journal knew of a key when a run met it.
#[derive(Debug, PartialEq, Eq)]
pub enum Claim {
    /// Nothing.
    New,
    /// This very run has met it before.
    Repeated,
    /// Its row went through every step.
    Passed,
    /// Its row failed or is unfinished, and [`Journal::saved`] has it.
    Saved,
}

/// A failed or unfinished row.
#[derive(Debug, PartialEq, Eq)]
pub struct Saved {
    /// Its place in the order of first saving.
    pub id: i64,
    /// Its key.
    pub key: String,
    /// The steps that the pipeline had when the row was saved, as JSON.
    pub steps: String,
    /// The row or its failure, as JSON.
    pub snapshot: String,
}

/// What to keep of a row that has not passed.
pub struct Entry<'a> {
    /// Whether `snapshot` is of a failure.
    pub is_failed: bool,
    /// The step that failed or comes next, if any is left.
    pub step: Option<&'a str>,
    /// The row or its failure.
    pub snapshot: &'a str,
    /// The failures since the row was last saved that were tried again, oldest first.
    pub attempts: &'a [String],
}

/// An open journal, which no other run can open.
pub struct Journal {
    connection: Connection,
    run: i64,
    keys: Keys,
    /// The new keys that have no record yet. The file knows all others that this run met.
    unrecorded: HashSet<String>,
    /// Those of them that have passed. Writing them together, in order, is several times cheaper.
    passed: Vec<String>,
    /// Last, so that it is released after the connection has closed.
    _lock: Lock,
}

impl Journal {
    /// Begins a run of `pipeline`, whose `steps` are given as JSON.
    pub fn open(path: &Path, pipeline: &str, steps: &str, may_create: bool) -> Result<Self> {
        let path = real_path(path, may_create)?;
        let lock = Lock::take(&path)?;
        let connection = format::open(&path, pipeline)?;
        connection.execute(
            "INSERT INTO runs (started, steps) VALUES (round(unixepoch('subsec') * 1000), ?)",
            [steps],
        )?;
        let run = connection.last_insert_rowid();
        Ok(Self {
            run,
            keys: Keys::open(&connection, run)?,
            connection,
            unrecorded: HashSet::new(),
            passed: Vec::new(),
            _lock: lock,
        })
    }

    /// Notes that this run has met `key`.
    pub fn claim(&mut self, key: String) -> Result<Claim> {
        match self.find(&key)? {
            None => Ok(if self.unrecorded.insert(key) {
                Claim::New
            } else {
                Claim::Repeated
            }),
            Some(Record { is_passed, run }) if run != self.run => {
                self.write("UPDATE keys SET run = ? WHERE key = ?", (self.run, key))?;
                Ok(if is_passed {
                    Claim::Passed
                } else {
                    Claim::Saved
                })
            }
            Some(_) => Ok(Claim::Repeated),
        }
    }

    fn find(&self, key: &str) -> Result<Option<Record>> {
        if !self.keys.may_have(key) {
            return Ok(None);
        }
        // Outside a transaction, each read would take and release the file's locks.
        self.begin()?;
        Keys::find(&self.connection, key)
    }

    /// The row of a key that was claimed as [`Claim::Saved`].
    pub fn saved(&self, key: &str) -> Result<Saved> {
        self.find_saved("key = ?", [key])?
            .ok_or_else(|| Error::Damaged(format!("the row of the key {key:?} is missing")))
    }

    /// The next failed or unfinished row. One that is saved again keeps its place.
    pub fn saved_after(&self, id: i64) -> Result<Option<Saved>> {
        self.find_saved("saved.id > ? ORDER BY saved.id", [id])
    }

    fn find_saved(&self, condition: &str, values: impl Params) -> Result<Option<Saved>> {
        let query = format!(
            "SELECT saved.id, key, steps, snapshot FROM saved
             LEFT JOIN runs ON runs.id = saved.run WHERE {condition} LIMIT 1"
        );
        let mut statement = self.connection.prepare_cached(&query)?;
        let found = statement.query_row(values, |row| {
            let (id, key, steps, snapshot) = row.try_into()?;
            Ok(Saved {
                id,
                key,
                steps,
                snapshot,
            })
        });
        Ok(found.optional()?)
    }

    /// Records that a row went through every step, and forgets all else about it.
    pub fn pass(&mut self, key: String) -> Result<()> {
        if self.unrecorded.contains(&key) {
            self.passed.push(key);
            return Ok(());
        }
        self.write("DELETE FROM saved WHERE key = ?", [&key])?;
        self.write("DELETE FROM attempts WHERE key = ?", [&key])?;
        self.keys.set_state(&self.connection, &[key], "passed")
    }

    /// Keeps a failed or unfinished row. A failure that this replaces becomes an earlier attempt.
    pub fn save(&mut self, key: &str, entry: &Entry) -> Result<()> {
        let is_known = !self.unrecorded.remove(key);
        if is_known {
            self.write(
                "INSERT INTO attempts (key, snapshot) SELECT key, snapshot
                 FROM saved JOIN keys USING (key) WHERE key = ? AND state = 'failed'",
                [key],
            )?;
        }
        for snapshot in entry.attempts {
            self.write(
                "INSERT INTO attempts (key, snapshot) VALUES (?, ?)",
                (key, snapshot),
            )?;
        }
        if is_known || !entry.attempts.is_empty() {
            self.write(
                "DELETE FROM attempts WHERE id IN
                 (SELECT id FROM attempts WHERE key = ? ORDER BY id DESC LIMIT -1 OFFSET ?)",
                (key, KEPT_ATTEMPTS),
            )?;
        }
        self.write(
            "INSERT INTO saved (key, run, step, snapshot) VALUES (?1, ?2, ?3, ?4)
             ON CONFLICT (key) DO UPDATE SET run = ?2, step = ?3, snapshot = ?4, held = NULL",
            (key, self.run, entry.step, entry.snapshot),
        )?;
        let state = if entry.is_failed {
            "failed"
        } else {
            "unfinished"
        };
        self.keys.set_state(&self.connection, &[key], state)
    }

    /// Notes why a saved row cannot go on, and leaves the row as it is.
    pub fn hold(&self, key: &str, reason: &str) -> Result<()> {
        self.write("UPDATE saved SET held = ? WHERE key = ?", [reason, key])
    }

    /// Keeps the failure of a row that has no key of its own. The same `input` at the same
    /// `position` of a later run's source is the same row.
    pub fn refuse(
        &self,
        key: Option<&str>,
        position: i64,
        input: &str,
        snapshot: &str,
    ) -> Result<()> {
        self.write(
            "REPLACE INTO refused (key, run, position, input, snapshot) VALUES (?, ?, ?, ?, ?)",
            params![key, self.run, position, input, snapshot],
        )
    }

    /// The next position of a source at which a row was refused.
    pub fn refused_after(&self, position: i64) -> Result<Option<i64>> {
        let query = "SELECT min(position) FROM refused WHERE position > ?";
        Ok(self
            .connection
            .prepare_cached(query)?
            .query_row([position], |row| row.get(0))?)
    }

    /// Forgets a refusal, because a later run has met its row again.
    pub fn forget_refusal(&self, position: i64, input: &str) -> Result<()> {
        self.write(
            "DELETE FROM refused WHERE position = ? AND input = ?",
            (position, input),
        )
    }

    /// After this, what was written outlives the process.
    pub fn commit(&mut self) -> Result<()> {
        if !self.passed.is_empty() {
            self.begin()?;
            self.passed.sort_unstable();
            self.keys
                .set_state(&self.connection, &self.passed, "passed")?;
            for key in self.passed.drain(..) {
                self.unrecorded.remove(&key);
            }
        }
        if !self.connection.is_autocommit() {
            self.connection.prepare_cached("COMMIT")?.execute([])?;
        }
        Ok(())
    }

    /// Commits, and waits until the disk has it all.
    pub fn close(mut self) -> Result<()> {
        self.commit()?;
        Ok(self
            .connection
            .execute_batch("PRAGMA wal_checkpoint(PASSIVE)")?)
    }

    fn write(&self, statement: &str, values: impl Params) -> Result<()> {
        self.begin()?;
        self.connection.prepare_cached(statement)?.execute(values)?;
        Ok(())
    }

    fn begin(&self) -> Result<()> {
        if self.connection.is_autocommit() {
            self.connection
                .prepare_cached("BEGIN IMMEDIATE")?
                .execute([])?;
        }
        Ok(())
    }
}

/// The one name that the file has behind any symbolic links, so that all who open it share a lock.
fn real_path(path: &Path, may_create: bool) -> Result<PathBuf> {
    match fs::metadata(path) {
        Ok(found) if !found.is_file() => return Err(Error::NotAJournal),
        Ok(_) => {}
        Err(error) if error.kind() != ErrorKind::NotFound => return Err(error.into()),
        Err(_) if !may_create => return Err(Error::Missing),
        Err(_) => drop(fs::File::options().create(true).append(true).open(path)?),
    }
    Ok(fs::canonicalize(path)?)
}

#[cfg(test)]
mod tests;
