//! The file as `docs/formats.md` describes it. Every later release must open this format.

use std::fs::File;
use std::io::{Read, Seek};
use std::path::{Path, PathBuf};

use rusqlite::config::DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE;
use rusqlite::{Connection, OpenFlags, Transaction, TransactionBehavior};

use crate::{Error, Result, descriptor_locks};

/// Each migration upgrades the file by one format, and a new file runs them all. Never edit one
/// that has been released.
const MIGRATIONS: [&str; 2] = [
    include_str!("migrations/1.sql"),
    include_str!("migrations/2.sql"),
];

/// The `user_version` of a file that has had every migration.
pub const VERSION: u32 = MIGRATIONS.len() as u32;

/// The file's `application_id`, and its offset in SQLite's header.
const MARK: [u8; 4] = *b"MNMJ";
const MARK_OFFSET: usize = 68;
const SQLITE_MAGIC: &[u8] = b"SQLite format 3\0";

/// Opens the journal of `pipeline` for writing, if it passes every check. An empty file becomes one.
pub fn open(path: &Path, pipeline: &str) -> Result<Connection> {
    check_header(path)?;
    let has_wal = beside(path, "-wal").exists();
    let connection = connect(path, OpenFlags::SQLITE_OPEN_READ_WRITE)?;
    // On closing, SQLite moves the write-ahead log into the file. That must not happen to a file
    // that we reject, which may be someone's backup.
    connection.set_db_config(SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, has_wal)?;
    if let Err(error) = create_or_check(&connection, pipeline) {
        drop(connection);
        let is_sound_alone =
            || connect_without_wal(path).is_ok_and(|alone| check_pages(&alone).is_ok());
        return Err(match error {
            Error::Damaged(_) if has_wal && is_sound_alone() => {
                Error::OtherWal(beside(path, "-wal"))
            }
            error => error,
        });
    }
    connection.set_db_config(SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, false)?;
    Ok(connection)
}

pub(crate) fn connect(path: &Path, access: OpenFlags) -> rusqlite::Result<Connection> {
    descriptor_locks::install();
    Connection::open_with_flags(path, access | OpenFlags::SQLITE_OPEN_NO_MUTEX)
}

/// Opens the file read-only and ignores its write-ahead log. Takes no lock and creates no file.
pub(crate) fn connect_without_wal(path: &Path) -> rusqlite::Result<Connection> {
    let bytes = path.as_os_str().as_encoded_bytes().iter();
    let escaped: String = bytes.map(|byte| format!("%{byte:02X}")).collect();
    let access = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI;
    connect(format!("file:{escaped}?immutable=1").as_ref(), access)
}

/// Opens the journal in one read transaction, and leaves no new file beside it.
pub fn connect_to_read(path: &Path) -> rusqlite::Result<Connection> {
    let begin = |connection: Connection| {
        connection.execute_batch("PRAGMA query_only = true; BEGIN")?;
        connection.query_row("SELECT count(*) FROM sqlite_schema", [], |_| Ok(()))?;
        Ok(connection)
    };
    let open = |flags| connect(path, flags).and_then(begin);
    if beside(path, "-wal").exists() {
        return open(OpenFlags::SQLITE_OPEN_READ_ONLY);
    }
    // Even a reader creates a `-wal` file, and only a connection that may write removes it again.
    if File::options().write(true).open(path).is_ok()
        && let Ok(connection) = open(OpenFlags::SQLITE_OPEN_READ_WRITE)
    {
        return Ok(connection);
    }
    // There is no `-wal` file, so no run is under way and the main file has everything.
    connect_without_wal(path).and_then(begin)
}

/// Checks the header without SQLite, which may write to a database just by opening it.
pub fn check_header(path: &Path) -> Result<()> {
    let mut header = Vec::new();
    descriptor_locks::with_file(path, |mut file| {
        file.rewind()?;
        file.take(100).read_to_end(&mut header)
    })?;
    let is_marked = header.get(MARK_OFFSET..MARK_OFFSET + MARK.len()) == Some(&MARK);
    if header.is_empty() || (header.starts_with(SQLITE_MAGIC) && is_marked) {
        Ok(())
    } else {
        Err(Error::NotAJournal)
    }
}

/// Runs before the switch to a write-ahead log, so that `check_header` finds the mark in the file.
fn create(connection: &Connection, pipeline: &str) -> Result<()> {
    let transaction = connection.unchecked_transaction()?;
    transaction.pragma_update(None, "application_id", i32::from_be_bytes(MARK))?;
    transaction.pragma_update(None, "user_version", 1)?;
    transaction.execute_batch(MIGRATIONS[0])?;
    transaction.execute("INSERT INTO pipeline (name) VALUES (?)", [pipeline])?;
    Ok(transaction.commit()?)
}

/// Each migration commits together with its version number, so a kill never leaves half of one.
pub fn migrate(connection: &Connection) -> Result<()> {
    let found: u32 = pragma(connection, "user_version")?;
    for (version, migration) in (1..=VERSION).zip(MIGRATIONS).skip(found as usize) {
        let transaction = Transaction::new_unchecked(connection, TransactionBehavior::Immediate)?;
        transaction.execute_batch(migration)?;
        transaction.pragma_update(None, "user_version", version)?;
        transaction.commit()?;
    }
    Ok(())
}

fn create_or_check(connection: &Connection, pipeline: &str) -> Result<()> {
    // If a kill interrupted the creation, SQLite has rolled it back by now, and the file is empty.
    if pragma::<u32>(connection, "page_count")? == 0 {
        create(connection, pipeline)?;
    }
    check_version(pragma(connection, "user_version")?)?;
    check_pages(connection)?;
    check_owner(connection, pipeline)
}

pub(crate) fn check_version(version: u32) -> Result<()> {
    if version > VERSION {
        return Err(Error::Newer(version));
    }
    Ok(())
}

pub(crate) fn check_owner(connection: &Connection, pipeline: &str) -> Result<()> {
    let owner: String = connection.query_row("SELECT name FROM pipeline", [], |row| row.get(0))?;
    if owner != pipeline {
        let asker = pipeline.to_owned();
        return Err(Error::Foreign { owner, asker });
    }
    Ok(())
}

/// A key in a damaged page may look new, and its row would then run again.
fn check_pages(connection: &Connection) -> Result<()> {
    let verdict: String = pragma(connection, "quick_check(1)")?;
    if verdict == "ok" {
        return Ok(());
    }
    let last_line = verdict.lines().last().unwrap_or_default();
    Err(Error::Damaged(last_line.to_owned()))
}

/// The file that has the journal's name and a `suffix`, such as `-wal`.
pub fn beside(journal: &Path, suffix: &str) -> PathBuf {
    let mut path = journal.as_os_str().to_owned();
    path.push(suffix);
    path.into()
}

/// The value of one of SQLite's pragmas.
pub fn pragma<T: rusqlite::types::FromSql>(connection: &Connection, name: &str) -> Result<T> {
    Ok(connection.query_row(&format!("PRAGMA {name}"), [], |row| row.get(0))?)
}
