//! The file as `docs/formats.md` describes it. Every later release must open this format.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use rusqlite::{Connection, OpenFlags, Transaction, TransactionBehavior};

use crate::{Error, Result};

/// Each makes a format from the one before, and a new file runs them all. A released one is never edited.
const MIGRATIONS: [&str; 2] = [
    include_str!("migrations/1.sql"),
    include_str!("migrations/2.sql"),
];

/// The `user_version` of a file that has had every migration.
pub const VERSION: u32 = MIGRATIONS.len() as u32;

/// The file's `application_id`, and where SQLite's header has that.
const MARK: [u8; 4] = *b"MNMJ";
const MARK_OFFSET: usize = 68;
const SQLITE_MAGIC: &[u8] = b"SQLite format 3\0";

/// Opens the journal of `pipeline` for writing. An empty file becomes one, and an older one is
/// migrated once it has passed every check.
pub fn open(path: &Path, pipeline: &str) -> Result<Connection> {
    check_header(path)?;
    #[cfg(all(target_os = "linux", target_pointer_width = "64"))]
    crate::file_locks::install();
    let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
    let connection = Connection::open_with_flags(path, flags)?;
    // SQLite has by now undone a creation that a kill cut short.
    if pragma::<u32>(&connection, "page_count")? == 0 {
        create(&connection, pipeline)?;
    }
    check_contents(&connection, pipeline)?;
    // A commit then outlives the process, and waits for no disk.
    connection.execute_batch("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL")?;
    // Only moving the log into the file does. That is due every 32 MB, and not every 4 as by default.
    connection.execute_batch("PRAGMA wal_autocheckpoint = 8000")?;
    migrate(&connection)?;
    Ok(connection)
}

/// SQLite may write to a database that it merely opens, so it never sees one that is not ours.
pub fn check_header(path: &Path) -> Result<()> {
    let mut header = Vec::new();
    File::open(path)?.take(100).read_to_end(&mut header)?;
    let is_marked = header.get(MARK_OFFSET..MARK_OFFSET + MARK.len()) == Some(&MARK);
    if header.is_empty() || (header.starts_with(SQLITE_MAGIC) && is_marked) {
        Ok(())
    } else {
        Err(Error::NotAJournal)
    }
}

/// This comes before the switch to a write-ahead log, so that the mark is in the file itself.
fn create(connection: &Connection, pipeline: &str) -> Result<()> {
    let transaction = connection.unchecked_transaction()?;
    transaction.pragma_update(None, "application_id", i32::from_be_bytes(MARK))?;
    transaction.pragma_update(None, "user_version", 1)?;
    transaction.execute_batch(MIGRATIONS[0])?;
    transaction.execute("INSERT INTO pipeline (name) VALUES (?)", [pipeline])?;
    Ok(transaction.commit()?)
}

/// A migration and its number are one transaction, so a kill leaves one format or the next.
fn migrate(connection: &Connection) -> Result<()> {
    let found: u32 = pragma(connection, "user_version")?;
    for (version, migration) in (1..=VERSION).zip(MIGRATIONS).skip(found as usize) {
        let transaction = Transaction::new_unchecked(connection, TransactionBehavior::Immediate)?;
        transaction.execute_batch(migration)?;
        transaction.pragma_update(None, "user_version", version)?;
        transaction.commit()?;
    }
    Ok(())
}

fn check_contents(connection: &Connection, pipeline: &str) -> Result<()> {
    let version = pragma(connection, "user_version")?;
    if version > VERSION {
        return Err(Error::Newer(version));
    }
    // A key in a damaged page may look new, and its row would then run again.
    let verdict: String = pragma(connection, "quick_check(1)")?;
    if verdict != "ok" {
        let last_line = verdict.lines().last().unwrap_or_default();
        return Err(Error::Damaged(last_line.to_owned()));
    }
    let owner: String = connection.query_row("SELECT name FROM pipeline", [], |row| row.get(0))?;
    if owner != pipeline {
        let asker = pipeline.to_owned();
        return Err(Error::Foreign { owner, asker });
    }
    Ok(())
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
