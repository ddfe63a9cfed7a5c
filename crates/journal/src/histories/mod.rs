//! Reads the kept logs for `results` and `diff`, also while a run writes to the file.
//!
//! Each page has a connection of its own. So a slow reader never holds a transaction, which would keep
//! the run's write-ahead log from being emptied.

pub mod binding;

use std::fs;
use std::io::ErrorKind;
use std::path::Path;

use rusqlite::{CachedStatement, Connection};

use crate::journal::Piece;
use crate::{Error, Lock, Result, format};

/// A page ends at this many rows, or with the row that takes it to this many bytes.
const ROWS_PER_PAGE: usize = 500;
const BYTES_PER_PAGE: usize = 4 << 20;

/// Which rows to read.
pub struct Choice<'a> {
    /// Only the rows that passed. If false, every row that has a log, with its children's logs.
    pub only_passed: bool,
    /// Only the row with this key.
    pub key: Option<&'a str>,
}

/// How many of the chosen rows there are.
#[derive(Debug, PartialEq, Eq)]
pub struct Counts {
    /// Those that have a log.
    pub kept: i64,
    /// Those that ended before history was kept.
    pub not_kept: i64,
}

/// A row and its log.
#[derive(Debug, PartialEq, Eq)]
pub struct History {
    /// Its key.
    pub key: String,
    /// As in the view `keys`.
    pub state: &'static str,
    /// Oldest first.
    pub pieces: Vec<Piece>,
}

/// A journal that keeps history, as it is at one moment.
pub struct Histories(Connection);

impl Histories {
    /// Fails unless the file is a journal of `pipeline` that keeps history.
    pub fn open(path: &Path, pipeline: &str) -> Result<Self> {
        let path = fs::canonicalize(path).map_err(|error| match error.kind() {
            ErrorKind::NotFound => Error::Missing,
            _ => error.into(),
        })?;
        // A run has checked the header. If that run is in this process, closing the file afterwards
        // would release its locks, where those belong to the process.
        if !Lock::is_held(&path) {
            format::check_header(&path)?;
        }
        let connection = format::connect_to_read(&path)?;
        let version = format::pragma(&connection, "user_version")?;
        if version == 0 {
            return Err(Error::NotAJournal);
        }
        format::check_version(version)?;
        format::check_owner(&connection, pipeline)?;
        let query = "SELECT keeps_history FROM pipeline";
        if version > 1 && connection.query_row(query, [], |row| row.get(0))? {
            Ok(Self(connection))
        } else {
            Err(Error::NoHistory)
        }
    }

    /// Counts the chosen rows. This scans the whole table, unless one key is chosen.
    pub fn count(&self, choice: &Choice) -> Result<Counts> {
        let query = format!(
            "SELECT count(log), count(*) FILTER (WHERE log IS NULL AND state < 2) FROM states WHERE {}",
            choice.condition()
        );
        let values = ("", choice.key);
        let (kept, not_kept) = self.0.query_row(&query, values, |row| row.try_into())?;
        Ok(Counts { kept, not_kept })
    }

    /// Every `stride`th row after the key `after`. Keys never move, so no row is in two pages.
    pub fn page(&self, choice: &Choice, after: &str, stride: usize) -> Result<Vec<History>> {
        let mut states = self.0.prepare(&format!(
            "SELECT key, state, log FROM states WHERE {} AND log IS NOT NULL ORDER BY key",
            choice.condition()
        ))?;
        let mut pieces = self.0.prepare_cached(
            "SELECT child, run, piece FROM pieces
             WHERE id > ?1 << 32 AND id < (?1 + 1) << 32 AND (child = '' OR NOT ?2) ORDER BY id",
        )?;
        let stride = stride.max(1);
        let rows = states.query_map((after, choice.key), |row| row.try_into())?;
        let (mut page, mut bytes) = (Vec::new(), 0);
        for row in rows.skip(stride - 1).step_by(stride) {
            let (key, state, log): (String, i64, i64) = row?;
            let pieces = pieces_of(&mut pieces, log, choice.only_passed)?;
            bytes += pieces.iter().map(|piece| piece.text.len()).sum::<usize>();
            let state = match state {
                0 => "passed",
                1 => "filtered",
                2 => "failed",
                _ => "unfinished",
            };
            page.push(History { key, state, pieces });
            if page.len() == ROWS_PER_PAGE || bytes >= BYTES_PER_PAGE {
                break;
            }
        }
        Ok(page)
    }
}

impl Choice<'_> {
    /// The `WHERE` condition. Its parameters are the key to start after, and the chosen key.
    fn condition(&self) -> String {
        let state = if self.only_passed {
            "state = 0"
        } else {
            "true"
        };
        let key = self.key.map_or("?2 IS NULL", |_| "key = ?2");
        format!("key > ?1 AND {key} AND {state}")
    }
}

fn pieces_of(statement: &mut CachedStatement, log: i64, only_own: bool) -> Result<Vec<Piece>> {
    let pieces = statement.query_map((log, only_own), |row| {
        let (child, run, text) = row.try_into()?;
        Ok(Piece { child, run, text })
    })?;
    Ok(pieces.collect::<rusqlite::Result<_>>()?)
}
