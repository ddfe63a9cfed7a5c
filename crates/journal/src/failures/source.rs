//! The records of a file, be it a journal or JSON Lines.

use std::borrow::Cow;
use std::fmt;
use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek};
use std::ops::ControlFlow;
use std::path::Path;
use std::time::Duration;

use super::error::{Error, Result, Unreadable};
use super::json;
use super::lines::{Lines, SQLITE_MAGIC, head_of};
use super::snapshot::{Row, Snapshot};
use super::stored::Stored;
use super::value::clip;

const MAX_KEPT_KEY_BYTES: usize = 1000;

pub enum Source {
    Journal(Stored),
    /// With the size that it had when it was opened, so that a second reading meets the same lines.
    File(File, u64),
    Pipe(File),
    StandardInput,
}

/// How a user finds a row again.
#[derive(Clone, Default)]
pub struct Place<'a> {
    pub key: Option<Cow<'a, str>>,
    /// In a journal, the number that a refused row had in its source.
    pub line: Option<u64>,
}

pub struct Record<'a> {
    pub place: Place<'a>,
    /// Why a journal's row could not go on.
    pub held: Option<&'a str>,
    pub text: std::result::Result<&'a [u8], Unreadable>,
}

pub type Visitor<'v> = dyn FnMut(Record) -> Result<ControlFlow<()>> + 'v;

impl Source {
    /// `-` is standard input.
    pub fn open(path: &Path) -> Result<Self> {
        if path == "-" {
            return Ok(Self::StandardInput);
        }
        if path.is_dir() {
            return Err(Error::Folder);
        }
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        if !metadata.is_file() {
            Ok(Self::Pipe(file))
        } else if head_of(&file)? == SQLITE_MAGIC {
            // Closing a file later could release the locks that SQLite has taken on it.
            drop(file);
            Ok(Self::Journal(Stored::open(path)?))
        } else {
            Ok(Self::File(file, metadata.len()))
        }
    }

    pub fn journal(&self) -> Option<&Stored> {
        match self {
            Self::Journal(stored) => Some(stored),
            _ => None,
        }
    }

    pub fn can_be_read_again(&self) -> bool {
        matches!(self, Self::Journal(_) | Self::File(..))
    }

    /// How far a reading has come, from 0 to 1, when it has given so many records.
    pub fn share_read(&self, records: u64) -> Option<f64> {
        match self {
            Self::Journal(stored) => Some(records as f64 / stored.failures() as f64),
            Self::File(file, size) => Some((&*file).stream_position().ok()? as f64 / *size as f64),
            Self::Pipe(_) | Self::StandardInput => None,
        }
    }

    /// Visits each line, or each failure of a journal.
    pub fn read(&self, visit: &mut Visitor) -> Result<()> {
        let mut lines = match self {
            Self::Journal(stored) => return stored.read_failures(visit),
            Self::File(file, size) => {
                (&*file).rewind()?;
                Lines::new(file.take(*size))?
            }
            Self::Pipe(file) => Lines::new(Waiting(file))?,
            Self::StandardInput => Lines::new(Waiting(io::stdin()))?,
        };
        while let Some((line, text)) = lines.next_record()? {
            let place = Place {
                key: None,
                line: Some(line),
            };
            let held = None;
            if visit(Record { place, held, text })?.is_break() {
                break;
            }
        }
        Ok(())
    }
}

impl Record<'_> {
    /// Visits each saved instance, and tells how many snapshots there were.
    pub fn read_rows(
        &self,
        mut visit: impl FnMut(&Row, &Place) -> Result<()>,
    ) -> Result<std::result::Result<usize, Unreadable>> {
        let mut spare = String::new();
        let json = match (self.text.clone()).and_then(|text| json::parse(text, &mut spare)) {
            Ok(json) => json,
            Err(reason) => return Ok(Err(reason)),
        };
        let snapshots = match Snapshot::all_in(&json) {
            Ok(snapshots) => snapshots,
            Err(reason) => return Ok(Err(reason)),
        };
        for row in snapshots.iter().flat_map(Snapshot::rows) {
            let key = self.place.key.clone().or_else(|| row.key());
            let line = self.place.line;
            visit(&row, &Place { key, line })?;
        }
        Ok(Ok(snapshots.len()))
    }
}

impl Place<'_> {
    pub fn to_kept(&self) -> Place<'static> {
        let key = self.key.as_deref().map(|key| clip(key, MAX_KEPT_KEY_BYTES));
        Place {
            key: key.map(|key| key.into_owned().into()),
            line: self.line,
        }
    }
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.line {
            Some(line) => write!(formatter, "line {line}"),
            None => write!(formatter, "the row {}", self.key.as_deref().unwrap_or("")),
        }
    }
}

/// Another program, such as npx, may have left a pipe that we share with it non-blocking.
struct Waiting<R>(R);

impl<R: Read> Read for Waiting<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.0.read(buffer) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) if error.kind() == ErrorKind::WouldBlock => {
                    std::thread::sleep(Duration::from_millis(1));
                }
                outcome => return outcome,
            }
        }
    }
}
