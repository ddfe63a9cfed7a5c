//! One line of a file, or one row of a journal, and the rows in it.

use std::borrow::Cow;
use std::fmt;
use std::ops::ControlFlow;

use rustc_hash::FxHashMap;

use crate::answers::{self, Count, RowState};
use crate::error::{Result, Unreadable};
use crate::rows::history::{Row, Split};
use crate::rows::json::{self, Json};
use crate::rows::log::Log;
use crate::rows::snapshot::Snapshot;
use crate::rows::value::clip;

const MAX_KEPT_KEY_BYTES: usize = 1000;

/// JSON, or why there is none.
pub type Text<'a> = std::result::Result<&'a [u8], Unreadable>;

/// How many snapshots or logs were read, or why none was.
pub type Outcome = std::result::Result<usize, Unreadable>;

pub type Visitor<'v> = dyn FnMut(Record) -> Result<ControlFlow<()>> + 'v;

/// The pieces of a row's descendants, by their ids.
pub type Descendants<'a> = FxHashMap<&'a str, Vec<Text<'a>>>;

/// How a user finds a row again.
#[derive(Clone, Default)]
pub struct Place<'a> {
    pub key: Option<Cow<'a, str>>,
    /// In a journal, the number that a refused row had in its source.
    pub line: Option<Count>,
}

pub struct Record<'a> {
    pub place: Place<'a>,
    /// The line, or the row's last piece. `None` for a row that ended while no history was kept.
    pub text: Option<Text<'a>>,
    pub saved: Option<Saved<'a>>,
}

/// What else a journal has of a row.
pub struct Saved<'a> {
    /// The pipeline's name, or for a child the path of the step that made it.
    pub root: &'a str,
    /// Empty unless the row is a child.
    pub id: &'a str,
    /// For a child, the state that it has unless its log says otherwise.
    pub state: RowState,
    pub filtered_at: Option<&'a str>,
    /// Why the row could not go on.
    pub held: Option<&'a str>,
    /// The pieces before the last. If the last is a snapshot, these are snapshots of earlier
    /// attempts.
    pub earlier: &'a [Text<'a>],
    pub descendants: &'a Descendants<'a>,
}

impl<'a> Record<'a> {
    pub fn of_line(line: Option<Count>, text: Text<'a>) -> Self {
        Self {
            place: Place { key: None, line },
            text: Some(text),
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

    /// Visits those children of `row`, which is this record's, that have a log.
    pub fn read_children(
        &self,
        row: &Row,
        split: &Split,
        visit: &mut dyn FnMut(&Record) -> Result<()>,
    ) -> Result<()> {
        let Some(saved) = &self.saved else {
            return Ok(());
        };
        // A step passes or fails only once all its children have ended.
        let mut passed = row.passed.iter().chain([&row.last]);
        let have_ended = passed.any(|step| step.parent.is_some() && step.name == split.step);
        let parent_key = self.place.key.as_deref().unwrap_or_default();
        for key in split.keys.iter().filter_map(Json::text) {
            let encoded = key.replace('%', "%25").replace('/', "%2F");
            let id = format!("{}{}/{encoded}/", saved.id, split.step);
            let pieces = saved.descendants.get(&*id);
            let Some((last, earlier)) = pieces.and_then(|pieces| pieces.split_last()) else {
                continue;
            };
            visit(&Record {
                place: Place {
                    key: Some(format!("{parent_key}/{key}").into()),
                    line: None,
                },
                text: Some(last.clone()),
                saved: Some(Saved {
                    root: &split.path,
                    id: &id,
                    state: if have_ended {
                        RowState::Passed
                    } else {
                        RowState::Unfinished
                    },
                    filtered_at: None,
                    held: None,
                    earlier,
                    descendants: saved.descendants,
                }),
            })?;
        }
        Ok(())
    }

    /// What became of `row`, which is this record's.
    pub fn state_of(&self, row: &Row) -> RowState {
        match &self.saved {
            _ if row.last.error.is_some() => RowState::Failed,
            Some(saved) if saved.id.is_empty() || row.last.outcome() != "filtered" => saved.state,
            Some(_) => RowState::Filtered,
            None => RowState::Passed,
        }
    }

    fn parse(&self, visit: &mut dyn FnMut(&Row)) -> Outcome {
        let mut spare = String::new();
        let text = self
            .text
            .clone()
            .ok_or(Unreadable::Damaged("its log is empty"))?;
        let json = json::parse(text?, &mut spare)?;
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
    fn parse_log(&self, last: &Json, visit: &mut dyn FnMut(&Row)) -> Outcome {
        let mut spares = vec![String::new(); self.earlier.len()];
        let mut earlier = Vec::new();
        for (text, spare) in self.earlier.iter().zip(&mut spares) {
            earlier.push(json::parse(text.clone()?, spare)?);
        }
        let pieces: Vec<_> = earlier.iter().chain([last]).collect();
        let log = Log::new(self.root, &pieces)?;
        let is_failed = match self.id {
            "" => self.state == RowState::Failed,
            _ => log.ends_in_failure(),
        };
        visit(&log.row(is_failed)?);
        Ok(1)
    }
}

impl Place<'_> {
    pub fn to_kept(&self) -> answers::Place {
        let key = self.key.as_deref().map(|key| clip(key, MAX_KEPT_KEY_BYTES));
        answers::Place {
            key: key.map(Cow::into_owned),
            line: self.line,
        }
    }
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let key = self.key.as_deref().unwrap_or_default();
        match self.line {
            Some(line) => write!(formatter, "line {line}"),
            None => write!(formatter, "the row {}", clip(key, MAX_KEPT_KEY_BYTES)),
        }
    }
}
