//! Why a journal cannot be used. Each message completes a sentence that starts "the journal FILE".

use std::io;
use std::path::PathBuf;

use rusqlite::ErrorCode;

use crate::format::VERSION;

/// The result of anything that touches the file.
pub type Result<T> = std::result::Result<T, Error>;

/// The journal is the wrong file or is in use, or reading or writing it failed.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// Another run holds the lock.
    #[error("is in use by another run; wait for that to end, or name another file")]
    Busy,
    /// A SQLite client other than a run, such as the `sqlite3` shell, has locked the file.
    #[error("is locked by another SQLite client; end that client's transaction, or close it")]
    Locked,
    /// There is nothing to resume.
    #[error("does not exist; `run` makes one")]
    Missing,
    /// The file is not a journal.
    #[error("is no journal, and was left as it is; name another file")]
    NotAJournal,
    /// The name is `:memory:`, or another that SQLite keeps in memory.
    #[error(
        "would be lost with the process, which a journal must outlive; name a file, or leave the option out"
    )]
    InMemory,
    /// A later release wrote it.
    #[error("has format {0}, and this release reads up to {VERSION}; update mnemonica")]
    Newer(u32),
    /// It belongs to another pipeline, whose keys name other rows.
    #[error("belongs to the pipeline {owner}, not to {asker}; name another file")]
    Foreign {
        /// The pipeline that made it.
        owner: String,
        /// The pipeline that opened it.
        asker: String,
    },
    /// `results` and `diff` have nothing to read.
    #[error("keeps no history; run the pipeline with keep: 'history' on a new journal")]
    NoHistory,
    /// SQLite found it inconsistent.
    #[error(
        "is damaged ({0}); put a backup in its place and delete any old -wal file beside it, or try `.recover` in sqlite3"
    )]
    Damaged(String),
    /// The file is sound alone, and inconsistent with this write-ahead log.
    #[error("does not match {}, which was left by another copy of it; if you have put a backup in its place, delete that file", dunce::simplified(.0).display())]
    OtherWal(PathBuf),
    /// No more can be written.
    #[error("cannot be written, because the disk is full; make room, and run again")]
    Full,
    /// The system refused a write, which is also how a quota shows.
    #[error("cannot be read or written ({0}); see whether the disk or a quota is full")]
    Disk(rusqlite::Error),
    /// The file or its folder cannot be reached.
    #[error("cannot be opened: {0}")]
    Open(#[from] io::Error),
    /// Anything else that SQLite reports.
    #[error("cannot be used: {0}")]
    Sqlite(rusqlite::Error),
    /// It was closed, or an earlier failure ended its use.
    #[error("is closed")]
    Closed,
}

impl Error {
    /// The `code` of the JavaScript error, by which programs tell the failures apart.
    pub fn code(&self) -> &'static str {
        match self {
            Self::Busy | Self::Locked => "JOURNAL_BUSY",
            Self::Missing => "JOURNAL_MISSING",
            Self::NotAJournal
            | Self::InMemory
            | Self::NoHistory
            | Self::Newer(_)
            | Self::Foreign { .. } => "JOURNAL_REFUSED",
            Self::Damaged(_) | Self::OtherWal(_) => "JOURNAL_DAMAGED",
            Self::Full | Self::Disk(_) | Self::Open(_) | Self::Sqlite(_) | Self::Closed => {
                "JOURNAL_IO"
            }
        }
    }
}

impl From<rusqlite::Error> for Error {
    fn from(error: rusqlite::Error) -> Self {
        match error.sqlite_error_code() {
            Some(ErrorCode::DatabaseBusy) => Self::Locked,
            Some(ErrorCode::DiskFull) => Self::Full,
            Some(ErrorCode::SystemIoFailure) => Self::Disk(error),
            // An error without a SQLite code means that a value is missing, or has the wrong type.
            Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase) | None => {
                Self::Damaged(error.to_string())
            }
            Some(_) => Self::Sqlite(error),
        }
    }
}
