//! Reads a journal as it was at one moment, also while a run writes to it.

use std::fs;
use std::path::Path;

use mnemonica_journal::{Lock, format};
use rusqlite::types::ValueRef;
use rusqlite::{Connection, Params, Statement};

use crate::answers::{Count, JournalOverview, RowState};
use crate::error::{Error, Result, Unreadable};
use crate::input::overview::Overview;
use crate::input::queries::{self, Queries};
use crate::limits::MAX_LINE_BYTES;
use crate::rows::record::{Descendants, Place, Record, Saved, Text, Visitor};

/// By their numbers in the table `states`.
const STATES: [RowState; 4] = [
    RowState::Passed,
    RowState::Filtered,
    RowState::Failed,
    RowState::Unfinished,
];

pub struct Stored {
    connection: Connection,
    queries: &'static Queries,
    pipeline: String,
    pub keeps_history: bool,
    /// Whether a `run` or a `resume` had the journal at that moment.
    is_in_use: bool,
}

/// The id of a piece's child, and a copy of its text.
type Piece = (String, std::result::Result<Vec<u8>, Unreadable>);

impl Stored {
    /// Takes the same time whatever the journal's size.
    pub fn open(path: &Path) -> Result<Self> {
        format::check_header(path).map_err(|error| match error {
            mnemonica_journal::Error::NotAJournal => Error::OtherDatabase,
            other => other.into(),
        })?;
        let path = fs::canonicalize(path)?;
        // Check the lock twice, so that a run that starts or ends just now does not look killed.
        let was_in_use = Lock::is_held(&path);
        let connection = format::connect_to_read(&path)?;
        let is_in_use = was_in_use || Lock::is_held(&path);
        let queries = match format::pragma(&connection, "user_version")? {
            ..=1 => &queries::FORMAT_1,
            format::VERSION => &queries::FORMAT_2,
            newer => return Err(mnemonica_journal::Error::Newer(newer).into()),
        };
        let (pipeline, keeps_history) =
            connection.query_row(queries.pipeline, [], |row| row.try_into())?;
        Ok(Self {
            connection,
            queries,
            pipeline,
            keeps_history,
            is_in_use,
        })
    }

    /// This counts every key.
    pub fn overview(&self) -> Result<JournalOverview> {
        self.overall().of(&self.pipeline, self.keeps_history)
    }

    /// Whether the last `run` has read its whole source, if that is known.
    pub fn is_complete(&self) -> Result<Option<bool>> {
        Ok(self
            .overall()
            .last_ending()?
            .map(|ending| ending == "complete"))
    }

    pub fn read_failures(&self, visit: &mut Visitor) -> Result<()> {
        self.read(self.queries.failed, [], true, visit)?;
        self.read_refusals("true", [], visit)
    }

    pub fn read_passed(&self, with_children: bool, visit: &mut Visitor) -> Result<()> {
        self.read(self.queries.passed, [], with_children, visit)
    }

    /// The row that has this key, whatever its state.
    pub fn read_key(&self, key: &str, visit: &mut Visitor) -> Result<()> {
        self.read(self.queries.by_key, [key], true, visit)
    }

    /// The rows that were refused for repeating this key.
    pub fn read_repeats(&self, key: &str, visit: &mut Visitor) -> Result<()> {
        self.read_refusals("key = ?", [key], visit)
    }

    pub fn read_refused(&self, line: Count, visit: &mut Visitor) -> Result<()> {
        self.read_refusals("position + 1 = ?", [line], visit)
    }

    fn overall(&self) -> Overview<'_> {
        Overview {
            connection: &self.connection,
            queries: self.queries,
            is_in_use: self.is_in_use,
        }
    }

    fn read_refusals(&self, chosen: &str, values: impl Params, visit: &mut Visitor) -> Result<()> {
        let query = format!("{} WHERE {chosen} ORDER BY id", self.queries.refused);
        self.read(&query, values, false, visit)
    }

    fn read(
        &self,
        query: &str,
        values: impl Params,
        with_children: bool,
        visit: &mut Visitor,
    ) -> Result<()> {
        let mut statement = self.connection.prepare(query)?;
        let mut pieces_of_log = self.connection.prepare(self.queries.pieces)?;
        let mut rows = statement.query(values)?;
        while let Some(row) = rows.next()? {
            let pieces = match row.get(5)? {
                Some(log) => copy_pieces(&mut pieces_of_log, log, with_children)?,
                None => Vec::new(),
            };
            let (mut own, mut descendants) = (Vec::new(), Descendants::default());
            for (child, text) in &pieces {
                let log = match child.is_empty() {
                    true => &mut own,
                    false => descendants.entry(child).or_default(),
                };
                log.push(text.as_deref().map_err(Clone::clone));
            }
            let text = match row.get_ref(6)? {
                ValueRef::Null => own.pop(),
                last => Some(text_of(last)),
            };

            let text_in = |column: usize| row.get_ref(column).ok()?.as_str().ok();
            let place = Place {
                key: text_in(0).map(Into::into),
                line: row.get(1)?,
            };
            let state = STATES.get(usize::from(row.get::<_, u8>(2)?));
            let saved = Some(Saved {
                root: &self.pipeline,
                id: "",
                state: *state.unwrap_or(&RowState::Unfinished),
                filtered_at: text_in(3),
                held: text_in(4),
                earlier: &own,
                descendants: &descendants,
            });
            if visit(Record { place, text, saved })?.is_break() {
                break;
            }
        }
        Ok(())
    }
}

fn copy_pieces(query: &mut Statement, log: i64, with_children: bool) -> Result<Vec<Piece>> {
    let pieces = query.query_map((log, with_children), |piece| {
        Ok((
            piece.get(0)?,
            text_of(piece.get_ref(1)?).map(<[u8]>::to_vec),
        ))
    })?;
    Ok(pieces.collect::<rusqlite::Result<_>>()?)
}

fn text_of(piece: ValueRef) -> Text {
    match piece.as_bytes() {
        Ok(bytes) if bytes.len() > MAX_LINE_BYTES => Err(Unreadable::TooLong),
        bytes => bytes.map_err(|_| Unreadable::NoSnapshot),
    }
}
