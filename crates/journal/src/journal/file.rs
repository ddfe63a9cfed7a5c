//! The connection of a run. Its statements gather in a transaction until [`File::commit`].

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use rusqlite::{CachedStatement, Connection, OptionalExtension, Params, Row};

use crate::lock::Lock;
use crate::{Error, Result, format};

/// More than a run has, so that none is prepared twice.
const CACHED_STATEMENTS: usize = 32;

pub struct File {
    connection: Connection,
    /// Last, so that it is released after the connection has closed.
    _lock: Lock,
}

impl File {
    pub fn open(path: &Path, pipeline: &str, may_create: bool) -> Result<Self> {
        let path = real_path(path, may_create)?;
        let lock = Lock::take(&path)?;
        let connection = format::open(&path, pipeline)?;
        connection.set_prepared_statement_cache_capacity(CACHED_STATEMENTS);
        Ok(Self {
            connection,
            _lock: lock,
        })
    }

    /// Reads begin the transaction too: outside one, each would take and release the file's locks.
    pub fn statement(&self, sql: &str) -> Result<CachedStatement<'_>> {
        if self.connection.is_autocommit() {
            let mut begin = self.connection.prepare_cached("BEGIN IMMEDIATE")?;
            begin.execute([])?;
        }
        Ok(self.connection.prepare_cached(sql)?)
    }

    pub fn write(&self, sql: &str, values: impl Params) -> Result<()> {
        self.statement(sql)?.execute(values)?;
        Ok(())
    }

    /// The first row of the answer, as a tuple.
    pub fn find<T>(&self, sql: &str, values: impl Params) -> Result<Option<T>>
    where
        T: for<'a> TryFrom<&'a Row<'a>, Error = rusqlite::Error>,
    {
        let found = self.statement(sql)?.query_row(values, |row| row.try_into());
        Ok(found.optional()?)
    }

    /// Like [`Self::find`], for a row that a sound journal has.
    pub fn get<T>(&self, sql: &str, values: impl Params) -> Result<T>
    where
        T: for<'a> TryFrom<&'a Row<'a>, Error = rusqlite::Error>,
    {
        Ok(self
            .statement(sql)?
            .query_row(values, |row| row.try_into())?)
    }

    pub fn commit(&mut self) -> Result<()> {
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
}

/// The one name that the file has behind any symbolic links, so that all who open it share a lock.
fn real_path(path: &Path, may_create: bool) -> Result<PathBuf> {
    let name = path.to_string_lossy();
    if name == ":memory:" || name.starts_with("file::memory:") {
        return Err(Error::InMemory);
    }
    match fs::metadata(path) {
        Ok(found) if !found.is_file() => return Err(Error::NotAJournal),
        Ok(_) => {}
        Err(error) if error.kind() != ErrorKind::NotFound => return Err(error.into()),
        Err(_) if !may_create => return Err(Error::Missing),
        Err(_) => drop(fs::File::options().create(true).append(true).open(path)?),
    }
    Ok(fs::canonicalize(path)?)
}
