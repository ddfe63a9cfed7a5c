//! The table that has a record for each key, and that every row reads and writes.

use std::collections::HashMap;
use std::mem;

use rusqlite::ToSql;
use rusqlite::types::{Assign, FromSql, FromSqlError, FromSqlResult, ValueRef};
use twox_hash::XxHash3_64;

use super::Claim;
use super::file::File;
use super::log::Log;
use crate::Result;

/// With the numbers that the file has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum State {
    Passed = 0,
    Filtered = 1,
    Failed = 2,
    Unfinished = 3,
}

/// How far the row of a key without a record has come.
#[derive(Clone, Copy)]
enum Unrecorded {
    Claimed,
    Logged(Log),
    Ended,
}

/// A row that passed or was filtered.
struct Ended {
    key: String,
    input_hash: Option<i64>,
    filtered_at: Option<String>,
}

pub struct States {
    run: i64,
    last_log: Log,
    /// The new keys that have no record yet. The file knows all others that this run met.
    unrecorded: HashMap<String, Unrecorded>,
    /// Those of them that have ended. Writing them together, in order, is several times cheaper.
    ended: Vec<Ended>,
}

impl States {
    pub fn open(file: &File, run: i64) -> Result<Self> {
        Ok(Self {
            run,
            last_log: Log::last(file)?,
            unrecorded: HashMap::new(),
            ended: Vec::new(),
        })
    }

    pub fn claim(&mut self, file: &File, key: String) -> Result<Claim> {
        let query = "SELECT state, met_by FROM states WHERE key = ?";
        let Some((state, met_by)) = file.find::<(State, i64)>(query, [&key])? else {
            let known = self.unrecorded.len();
            self.unrecorded.entry(key).or_insert(Unrecorded::Claimed);
            let is_new = self.unrecorded.len() > known;
            return Ok(if is_new { Claim::New } else { Claim::Repeated });
        };
        if met_by == self.run {
            return Ok(Claim::Repeated);
        }
        file.write(
            "UPDATE states SET met_by = ? WHERE key = ?",
            (self.run, key),
        )?;
        Ok(match state {
            State::Passed => Claim::Passed,
            State::Filtered => Claim::Filtered,
            State::Failed | State::Unfinished => Claim::Saved,
        })
    }

    pub fn find_log(&mut self, file: &File, key: &str) -> Result<Option<Log>> {
        match self.unrecorded.get(key) {
            Some(Unrecorded::Claimed) => Ok(None),
            Some(Unrecorded::Logged(log)) => Ok(Some(*log)),
            // Whatever the caller writes about this key must come after its end.
            Some(Unrecorded::Ended) => self.write_ended(file).map(|()| None),
            None => {
                let found = file.find("SELECT log FROM states WHERE key = ?", [key])?;
                Ok(found.and_then(|(log,)| log))
            }
        }
    }

    /// The key's log, which is begun if there is none.
    pub fn log(&mut self, file: &File, key: &str) -> Result<Log> {
        if let Some(log) = self.find_log(file, key)? {
            return Ok(log);
        }
        self.last_log.0 += 1;
        let log = self.last_log;
        let update = "UPDATE states SET log = ? WHERE key = ?";
        if let Some(unrecorded) = self.unrecorded.get_mut(key) {
            *unrecorded = Unrecorded::Logged(log);
        } else if file.statement(update)?.execute((log, key))? == 0 {
            self.unrecorded.insert(key.into(), Unrecorded::Logged(log));
        }
        Ok(log)
    }

    /// Records a row that failed or is unfinished. Without `input`, its hash stays.
    pub fn mark(
        &mut self,
        file: &File,
        key: &str,
        state: State,
        log: Log,
        input: Option<&str>,
    ) -> Result<()> {
        self.unrecorded.remove(key);
        file.write(
            "INSERT INTO states (key, state, met_by, made_by, input_hash, log)
             VALUES (?1, ?2, ?3, ?3, ?4, ?5)
             ON CONFLICT DO UPDATE SET state = ?2, met_by = ?3, made_by = ?3, filtered_at = NULL,
               input_hash = coalesce(?4, input_hash), passed_before = passed_before OR state = 0",
            (key, state, self.run, input.map(hash), log),
        )
    }

    /// Records a row that passed or was filtered, and has no log.
    pub fn end(
        &mut self,
        file: &File,
        key: String,
        input: Option<&str>,
        filtered_at: Option<String>,
    ) -> Result<()> {
        let ended = Ended {
            key,
            input_hash: input.map(hash),
            filtered_at,
        };
        match self.unrecorded.get_mut(&ended.key) {
            Some(unrecorded) => {
                *unrecorded = Unrecorded::Ended;
                self.ended.push(ended);
                Ok(())
            }
            None => self.write(file, &[ended]),
        }
    }

    /// Call this before a commit.
    pub fn write_ended(&mut self, file: &File) -> Result<()> {
        if self.ended.is_empty() {
            return Ok(());
        }
        let mut ended = mem::take(&mut self.ended);
        ended.sort_unstable_by(|one, other| one.key.cmp(&other.key));
        for Ended { key, .. } in &ended {
            self.unrecorded.remove(key);
        }
        self.write(file, &ended)
    }

    fn write(&self, file: &File, rows: &[Ended]) -> Result<()> {
        let mut insert = file.statement(
            "INSERT INTO states (key, state, met_by, made_by, input_hash, filtered_at)
             VALUES (?1, ?2, ?3, ?3, ?4, ?5)
             ON CONFLICT DO UPDATE SET state = ?2, met_by = ?3, made_by = ?3, input_hash = ?4,
               filtered_at = ?5, log = NULL, passed_before = ?2 <> 0 AND (passed_before OR state = 0)",
        )?;
        for row in rows {
            let state = match row.filtered_at {
                None => State::Passed,
                Some(_) => State::Filtered,
            };
            insert.execute((&row.key, state, self.run, row.input_hash, &row.filtered_at))?;
        }
        Ok(())
    }
}

/// The algorithm is part of the format.
fn hash(input: &str) -> i64 {
    XxHash3_64::oneshot(input.as_bytes()).cast_signed()
}

impl ToSql for State {
    fn to_sql(&self, parameter: Assign) -> rusqlite::Result<()> {
        (*self as i64).to_sql(parameter)
    }
}

impl FromSql for State {
    fn column_result(value: ValueRef) -> FromSqlResult<Self> {
        let number = value.as_i64()?;
        let all = [Self::Passed, Self::Filtered, Self::Failed, Self::Unfinished];
        let found = all.into_iter().find(|&state| state as i64 == number);
        found.ok_or(FromSqlError::OutOfRange(number))
    }
}
