//! One line of a file, or one row of a journal, and the rows in it.

use std::borrow::Cow;
use std::fmt;
use std::ops::ControlFlow;

use crate::error::{Result, Unreadable};
use crate::history::Row;
use crate::json::{self, Json};
use crate::log::Log;
use crate::snapshot::Snapshot;
use crate::value::clip;

const MAX_KEPT_KEY_BYTES: usize = 1000;

/// JSON, or why there is none.
pub type Text<'a> = std::result::Result<&'a [u8], Unreadable>;

/// How many snapshots or logs were read, or why none was.
pub type Outcome = std::result::Result<usize, Unreadable>;

pub type Visitor<'v> = dyn FnMut(Record) -> Result<ControlFlow<()>> + 'v;

/// How a user finds a row again.
#[derive(Clone, Default)]
pub struct Place<'a> {
    pub key: Option<Cow<'a, str>>,
    /// In a journal, the number that a refused row had in its source.
    pub line: Option<u64>,
}

pub struct Record<'a> {
    pub place: Place<'a>,
    /// The line, or the row's last piece.
    pub text: Text<'a>,
    pub saved: Option<Saved<'a>>,
}

/// What else a journal has of a row.
pub struct Saved<'a> {
    pub pipeline: &'a str,
    pub is_failed: bool,
    /// Why the row could not go on.
    pub held: Option<&'a str>,
    /// The pieces before the last. If that is a snapshot, each is that of an earlier attempt.
    pub earlier: &'a [Text<'a>],
}

impl<'a> Record<'a> {
    pub fn of_line(line: Option<u64>, text: Text<'a>) -> Self {
        Self {
            place: Place { key: None, line },
            text,
            saved: None,
        }
    }

    /// Visits each saved row.
    pub fn read_rows(&self, mut visit: impl FnMut(&Row, &Place) -> Result<()>) -> Result<Outcome> {
        let mut visited = Ok(());
        let outcome = self.parse(&mut |row| {
            if visited.is_ok() {
                let key = self.place.key.clone().or_else(|| row.key());
                let line = self.place.line;
                visited = visit(row, &Place { key, line });
            }
        });
        visited.map(|()| outcome)
    }

    fn parse(&self, visit: &mut impl FnMut(&Row)) -> Outcome {
        let mut spare = String::new();
        let json = json::parse(self.text.clone()?, &mut spare)?;
        if let Some(saved) = self.saved.as_ref().filter(|_| Log::is_piece(&json)) {
            return saved.parse_log(&json, visit);
        }
        let snapshots = Snapshot::all_in(&json)?;
        for row in snapshots.iter().flat_map(Snapshot::rows) {
            visit(&row);
        }
        Ok(snapshots.len())
    }
}

impl Saved<'_> {
    fn parse_log(&self, last: &Json, visit: &mut impl FnMut(&Row)) -> Outcome {
        let mut spares = vec![String::new(); self.earlier.len()];
        let mut earlier = Vec::new();
        for (text, spare) in self.earlier.iter().zip(&mut spares) {
            earlier.push(json::parse(text.clone()?, spare)?);
        }
        let pieces: Vec<_> = earlier.iter().chain([last]).collect();
        visit(&Log::new(self.pipeline, &pieces)?.row(self.is_failed)?);
        Ok(1)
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
