//! Why a file, or one record of it, cannot be read.

use std::io::{self, ErrorKind};

use crate::limits::{MAX_CHAIN, MAX_DEPTH, MAX_EXPORTED_BYTES, MAX_LINE_BYTES, NEWEST_FORMAT};

pub type Result<T> = std::result::Result<T, Error>;

/// Why a whole file cannot be read. Each message is printed after the file's name.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("does not exist")]
    Missing,
    #[error("is a folder; name a journal, or a file of snapshots")]
    Folder,
    #[error("cannot be read: {0}")]
    Io(io::Error),
    #[error("is empty")]
    Empty,
    #[error("is compressed; unpack it into a pipe, as in `zcat FILE | mnemonica failures -`")]
    Compressed,
    #[error("is an SQLite file, which cannot be read from a pipe; name the journal's file")]
    PipedJournal,
    #[error("is an SQLite file, but no pipeline's journal")]
    OtherDatabase,
    #[error(transparent)]
    Journal(#[from] mnemonica_journal::Error),
    #[error("is no journal, and has no readable snapshot: {place} {reason}")]
    NoSnapshots { place: String, reason: Unreadable },
    #[error("has {0} but no failure; take the snapshot of the error that a step threw")]
    NoFailures(String),
    #[error("is no journal; only a journal keeps the rows that passed")]
    NoJournal,
    #[error("cannot be reported: {0}")]
    Answer(#[from] serde_json::Error),
    /// This is not about the file, so its message is printed without the file's name.
    #[error("the output cannot be written: {0}")]
    Output(io::Error),
}

impl Error {
    pub fn code(&self) -> &'static str {
        match self {
            Self::Output(_) => "UNWRITABLE_OUTPUT",
            _ => "UNREADABLE_FILE",
        }
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            ErrorKind::NotFound => Self::Missing,
            ErrorKind::IsADirectory => Self::Folder,
            _ => Self::Io(error),
        }
    }
}

impl From<rusqlite::Error> for Error {
    fn from(error: rusqlite::Error) -> Self {
        Self::Journal(error.into())
    }
}

/// Why one record is skipped. Each message is printed after its place, such as "line 7".
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unreadable {
    #[error("is longer than the limit of {} MiB", MAX_LINE_BYTES >> 20)]
    TooLong,
    #[error("is nested deeper than the limit of {MAX_DEPTH} levels")]
    TooDeep,
    #[error("is not UTF-8 (at byte {0}); save the file as UTF-8")]
    NotUtf8(usize),
    #[error("is not JSON, and looks like CSV")]
    Csv,
    #[error("is cut short")]
    CutShort,
    #[error("is not JSON (at byte {0})")]
    NotJson(usize),
    #[error("is JSON, but no snapshot; write JSON.stringify(utils.snapshot(error))")]
    NoSnapshot,
    #[error("has format {0}, and this release reads up to {NEWEST_FORMAT}; update mnemonica")]
    Newer(usize),
    #[error("is a damaged snapshot: {0}")]
    Damaged(&'static str),
    #[error("has a chain that is a circle, or longer than the limit of {MAX_CHAIN} steps")]
    EndlessChain,
    #[error("would be longer as JSON than the limit of {} MiB", MAX_EXPORTED_BYTES >> 20)]
    TooLongToExport,
}
