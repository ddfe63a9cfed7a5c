//! Reads a journal as it was at one moment, also while a run writes to it.

use std::fs;
use std::path::Path;

use rusqlite::types::ValueRef;
use rusqlite::{Connection, OptionalExtension, Params};
use serde_json::{Value, json};

use crate::error::{Error, Result, Unreadable};
use crate::limits::MAX_LINE_BYTES;
use crate::queries::{self, Queries};
use crate::record::{Place, Record, Saved, Text, Visitor};
use mnemonica_journal::Lock;
use mnemonica_journal::format;

pub struct Stored {
    connection: Connection,
    queries: &'static Queries,
    pipeline: String,
    /// Whether a `run` or a `resume` had the journal at that moment.
    is_in_use: bool,
    passed: u32,
    filtered: u32,
    failed: u32,
    unfinished: u32,
    refused: u32,
}

impl Stored {
    pub fn open(path: &Path) -> Result<Self> {
        format::check_header(path).map_err(|error| match error {
            mnemonica_journal::Error::NotAJournal => Error::OtherDatabase,
            other => other.into(),
        })?;
        let path = fs::canonicalize(path)?;
        // Asked twice, so that a run which begins or ends just now is not taken for a killed one.
        let was_in_use = Lock::is_held(&path);
        let connection = format::connect_to_read(&path)?;
        let is_in_use = was_in_use || Lock::is_held(&path);
        let queries = match format::pragma(&connection, "user_version")? {
            ..=1 => &queries::FORMAT_1,
            format::VERSION => &queries::FORMAT_2,
            newer => return Err(mnemonica_journal::Error::Newer(newer).into()),
        };
        let (passed, filtered, failed, unfinished, refused) =
            connection.query_row(queries.counts, [], |row| row.try_into())?;
        Ok(Self {
            pipeline: connection.query_row("SELECT name FROM pipeline", [], |row| row.get(0))?,
            connection,
            queries,
            is_in_use,
            passed,
            filtered,
            failed,
            unfinished,
            refused,
        })
    }

    pub fn failures(&self) -> u64 {
        u64::from(self.failed) + u64::from(self.refused)
    }

    /// The pipeline, with the steps of its last run, and what became of its rows.
    pub fn overview(&self) -> Result<Value> {
        let query = "SELECT (SELECT steps FROM runs ORDER BY id DESC LIMIT 1),
            (SELECT count(held) FROM saved), (SELECT key FROM saved WHERE held IS NOT NULL LIMIT 1)";
        let (steps, held, held_key): (Option<String>, u32, Option<String>) =
            self.connection.query_row(query, [], |row| row.try_into())?;
        let steps: Vec<Value> =
            serde_json::from_str(steps.as_deref().unwrap_or("[]")).map_err(|_| {
                mnemonica_journal::Error::Damaged("its list of steps is not JSON".into())
            })?;
        let steps: Vec<_> = steps
            .iter()
            .filter_map(|step| step["name"].as_str())
            .collect();
        Ok(json!({
            "pipeline": self.pipeline,
            "steps": steps,
            "cutShortBy": self.cut_short_by()?,
            "passed": self.passed,
            "filtered": self.filtered,
            "unfinished": self.unfinished,
            "refused": self.refused,
            "held": held,
            "heldKey": held_key,
        }))
    }

    /// What ended the last `run`, unless that is complete or still under way.
    fn cut_short_by(&self) -> Result<Option<String>> {
        let Some(query) = self.queries.last_run else {
            return Ok(None);
        };
        let last_run = self.connection.query_row(query, [], |row| row.try_into());
        Ok(match last_run.optional()? {
            None => None,
            Some((None, is_latest)) => (!(is_latest && self.is_in_use)).then(|| "kill".into()),
            Some((ending, _)) => ending.filter(|ending: &String| ending != "complete"),
        })
    }

    /// Whether the key has passed, and the step that filtered it if one did.
    pub fn ending_of(&self, key: &str) -> Result<(bool, Option<String>)> {
        let query = self.queries.ending;
        let found = self
            .connection
            .query_row(query, [key], |row| row.try_into());
        Ok(found.optional()?.unwrap_or_default())
    }

    pub fn read_failures(&self, visit: &mut Visitor) -> Result<()> {
        self.read(self.queries.failed, [], visit)?;
        self.read_refusals("true", [], visit)
    }

    /// The row that has this key, and those that were refused for repeating it.
    pub fn read_key(&self, key: &str, visit: &mut Visitor) -> Result<()> {
        self.read(self.queries.saved, [key], visit)?;
        self.read_refusals("key = ?", [key], visit)
    }

    pub fn read_refused(&self, line: u64, visit: &mut Visitor) -> Result<()> {
        self.read_refusals("position + 1 = ?", [line.cast_signed()], visit)
    }

    fn read_refusals(&self, chosen: &str, values: impl Params, visit: &mut Visitor) -> Result<()> {
        let query = format!("{} WHERE {chosen} ORDER BY id", self.queries.refused);
        self.read(&query, values, visit)
    }

    fn read(&self, query: &str, values: impl Params, visit: &mut Visitor) -> Result<()> {
        let mut statement = self.connection.prepare(query)?;
        let mut earlier_pieces = self.connection.prepare(self.queries.earlier)?;
        let mut rows = statement.query(values)?;
        while let Some(row) = rows.next()? {
            let text_in = |column: usize| row.get_ref(column).ok()?.as_str().ok();
            let place = Place {
                key: text_in(0).map(Into::into),
                line: row.get::<_, Option<i64>>(1)?.map(i64::cast_unsigned),
            };
            let mut copies = Vec::new();
            if let Some(id) = row.get::<_, Option<i64>>(5)? {
                let mut pieces = earlier_pieces.query([id])?;
                while let Some(piece) = pieces.next()? {
                    copies.push(text_of(piece.get_ref(0)?).map(<[u8]>::to_vec));
                }
            }
            let earlier = copies
                .iter()
                .map(|copy| copy.as_deref().map_err(Clone::clone));
            let saved = Some(Saved {
                pipeline: &self.pipeline,
                is_failed: row.get(2)?,
                held: text_in(3),
                earlier: &earlier.collect::<Vec<_>>(),
            });
            let text = text_of(row.get_ref(4)?);
            if visit(Record { place, text, saved })?.is_break() {
                break;
            }
        }
        Ok(())
    }
}

fn text_of(piece: ValueRef) -> Text {
    match piece.as_bytes() {
        Ok(bytes) if bytes.len() > MAX_LINE_BYTES => Err(Unreadable::TooLong),
        bytes => bytes.map_err(|_| Unreadable::NoSnapshot),
    }
}
