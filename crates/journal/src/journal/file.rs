//! The connection of a run. Its statements gather in a transaction until [`File::commit`].

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, mem};

use rusqlite::{CachedStatement, Connection, OpenFlags, OptionalExtension, Params, Row};

use super::wal_watch::WalWatch;
use crate::lock::Lock;
use crate::{Error, Result, descriptor_locks, format};

/// More than the number of statements that a run uses, so that none is prepared twice.
const CACHED_STATEMENTS: usize = 32;

/// How long to wait for another client's write lock, which a reader holds only for a moment. The
/// wait blocks the event loop. It is longer once the run has begun, because failing would lose
/// work.
const WAIT_TO_BEGIN: Duration = Duration::from_millis(200);
const WAIT_TO_GO_ON: Duration = Duration::from_secs(5);

pub struct File {
    path: PathBuf,
    connection: Connection,
    /// Only where our locks cannot protect the write-ahead log. It must drop after the connection.
    wal_watch: Option<WalWatch>,
    /// Last, so that it is released after the connection has closed.
    _lock: Lock,
}

impl File {
    pub fn open(path: &Path, pipeline: &str, may_create: bool) -> Result<Self> {
        let path = real_path(path, may_create)?;
        let lock = Lock::take(&path)?;
        let mut file = Self {
            connection: format::open(&path, pipeline)?,
            path,
            wal_watch: None,
            _lock: lock,
        };
        file.set_up()?;
        file.connection.busy_timeout(WAIT_TO_BEGIN)?;
        format::migrate(&file.connection)?;
        file.begin()?;
        file.connection.busy_timeout(WAIT_TO_GO_ON)?;
        Ok(file)
    }

    fn set_up(&mut self) -> Result<()> {
        let connection = &self.connection;
        connection.set_prepared_statement_cache_capacity(CACHED_STATEMENTS);
        // A commit then survives a kill of the process, without waiting for the disk.
        connection.execute_batch("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL")?;
        // Only a WAL checkpoint waits for the disk. Make one every 32 MB; the default is 4.
        connection.execute_batch("PRAGMA wal_autocheckpoint = 8000")?;
        // On macOS a plain `fsync` leaves the data in the drive's cache.
        connection.execute_batch("PRAGMA fullfsync = true; PRAGMA checkpoint_fullfsync = true")?;
        // A row's log is personal data, and must not stay in the free pages when it is deleted.
        connection.execute_batch("PRAGMA secure_delete = true")?;
        if !descriptor_locks::are_in_use() {
            // Another client may rebuild the WAL's index, and would leave out uncommitted pages.
            connection.execute_batch("PRAGMA cache_spill = false")?;
            // Any read creates the `-wal` file, which the watch needs.
            format::pragma::<u32>(connection, "user_version")?;
            self.wal_watch = Some(WalWatch::begin(&self.path)?);
        }
        Ok(())
    }

    fn begin(&self) -> Result<()> {
        if self.connection.is_autocommit() {
            let mut begin = self.connection.prepare_cached("BEGIN IMMEDIATE")?;
            begin.execute([])?;
        }
        Ok(())
    }

    /// Reads begin the transaction too: outside one, each would take and release the file's locks.
    pub fn statement(&self, sql: &str) -> Result<CachedStatement<'_>> {
        self.begin()?;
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

    /// Like [`Self::find`], for a row that must exist unless the journal is damaged.
    pub fn get<T>(&self, sql: &str, values: impl Params) -> Result<T>
    where
        T: for<'a> TryFrom<&'a Row<'a>, Error = rusqlite::Error>,
    {
        Ok(self
            .statement(sql)?
            .query_row(values, |row| row.try_into())?)
    }

    pub fn commit(&mut self) -> Result<()> {
        if self.connection.is_autocommit() {
            return Ok(());
        }
        let mut commit = self.connection.prepare_cached("COMMIT")?;
        let Some(watch) = &mut self.wal_watch else {
            commit.execute([])?;
            return Ok(());
        };
        watch.keep_index_long()?;
        commit.execute([])?;
        drop(commit);
        watch.keep_index_long()?;
        if watch.is_deleted()? {
            self.reconnect()?;
        }
        Ok(())
    }

    /// Recovers after another client has deleted the write-ahead log: moves its commits into the
    /// file, and starts a new one.
    fn reconnect(&mut self) -> Result<()> {
        self.wal_watch.take().map(WalWatch::put_back).transpose()?;
        self.checkpoint()?;
        // The old connection must close before the new one opens, or they would share its index.
        drop(mem::replace(
            &mut self.connection,
            Connection::open_in_memory()?,
        ));
        self.connection = format::connect(&self.path, OpenFlags::SQLITE_OPEN_READ_WRITE)?;
        self.set_up()
    }

    /// Commits, lets `write_last` write, and waits until the disk has it all.
    pub fn close(mut self, write_last: impl FnOnce(&Self) -> Result<()>) -> Result<()> {
        self.commit()?;
        // A reader's transaction can block the WAL checkpoint, so flush the WAL itself to the disk.
        self.connection.execute_batch("PRAGMA synchronous = FULL")?;
        write_last(&self)?;
        self.commit()?;
        self.checkpoint()
    }

    /// Moves as much of the write-ahead log into the file as the readers allow.
    fn checkpoint(&self) -> Result<()> {
        Ok(self
            .connection
            .execute_batch("PRAGMA wal_checkpoint(PASSIVE)")?)
    }
}

/// Resolves symbolic links, so that every path to one journal leads to the same lock file.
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
