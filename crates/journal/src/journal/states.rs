//! The table that has a record for each key, and that every row reads and writes.

use std::mem;

use rusqlite::ToSql;
use rusqlite::types::{Assign, FromSql, FromSqlError, FromSqlResult, ValueRef};
use rustc_hash::{FxHashMap, FxHashSet};
use twox_hash::XxHash3_64;

use super::file::File;
use super::log::Log;
use super::{Claim, LastTime};
use crate::Result;

/// The numbers are stored in the file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum State {
    Passed = 0,
    Filtered = 1,
    Failed = 2,
    Unfinished = 3,
}

/// How far this run has got with a row.
#[derive(Clone, Copy)]
enum Progress {
    /// The key is new, and is not in the table yet. The same holds for `Logged` and `Ended`.
    Claimed,
    Logged(Log),
    Ended,
    /// This run has recorded it as unfinished, with this hash if one was given. Its next
    /// checkpoint leaves the record alone.
    Unfinished(Log, Option<i64>),
}

/// A row that passed or was filtered.
struct Ended {
    key: String,
    input_hash: Option<i64>,
    filtered_at: Option<String>,
    /// Only if history is kept.
    log: Option<Log>,
}

pub struct States {
    run: i64,
    /// The runs that had the same steps as this one.
    runs_like_this: FxHashSet<i64>,
    last_log: Log,
    /// Keys that this run is working on. The other keys that it has met are found in the file.
    in_flight: FxHashMap<String, Progress>,
    /// The new keys that have ended. Writing them together, in order, is several times cheaper.
    ended: Vec<Ended>,
    /// How many keys this run has met that the file did not have.
    new_keys: i64,
}

impl States {
    pub fn open(file: &File, run: i64) -> Result<Self> {
        let mut alike = file
            .statement("SELECT id FROM runs WHERE steps = (SELECT steps FROM runs WHERE id = ?)")?;
        let runs_like_this = alike.query_map([run], |row| row.get(0))?;
        Ok(Self {
            run,
            runs_like_this: runs_like_this.collect::<rusqlite::Result<_>>()?,
            last_log: Log::last(file)?,
            in_flight: FxHashMap::default(),
            ended: Vec::new(),
            new_keys: 0,
        })
    }

    pub fn claim(&mut self, file: &File, key: String, input: Option<&str>) -> Result<Claim> {
        let query =
            "SELECT state, met_by, log IS NOT NULL, input_hash, made_by FROM states WHERE key = ?";
        let found = file.find::<(State, i64, bool, Option<i64>, Option<i64>)>(query, [&key])?;
        let Some((state, met_by, has_log, input_hash, made_by)) = found else {
            let known = self.in_flight.len();
            self.in_flight.entry(key).or_insert(Progress::Claimed);
            let is_new = self.in_flight.len() > known;
            self.new_keys += i64::from(is_new);
            return Ok(if is_new { Claim::New } else { Claim::Repeated });
        };
        if met_by == self.run {
            return Ok(Claim::Repeated);
        }
        file.write(
            "UPDATE states SET met_by = ? WHERE key = ?",
            (self.run, key),
        )?;
        let is_unchanged = input.is_some_and(|input| Some(hash(input)) == input_hash)
            && made_by.is_some_and(|run| self.runs_like_this.contains(&run));
        Ok(match state {
            State::Passed | State::Filtered if is_unchanged => Claim::Unchanged,
            State::Passed => Claim::Passed,
            State::Filtered => Claim::Filtered,
            State::Failed | State::Unfinished if has_log => Claim::Saved,
            // A checkpoint began, but no log was saved, so the row starts again.
            State::Failed | State::Unfinished => Claim::New,
        })
    }

    /// How many of the file's keys this run has added. A row that was refused has no record.
    pub fn recorded_new_keys(&self) -> i64 {
        let is_unrecorded = |progress: &&Progress| matches!(progress, Progress::Claimed);
        self.new_keys - self.in_flight.values().filter(is_unrecorded).count() as i64
    }

    pub fn last_time(file: &File, key: &str, input: Option<&str>) -> Result<LastTime> {
        let query = "SELECT input_hash, made_by, log IS NOT NULL FROM states WHERE key = ?";
        let (known, run, has_history) = file.get::<(Option<i64>, _, _)>(query, [key])?;
        Ok(LastTime {
            is_input_changed: known.zip(input).map(|(known, input)| known != hash(input)),
            run,
            has_history,
        })
    }

    /// Marks a key as unfinished, so that it is not skipped after a kill. A key that has a log
    /// keeps its state, since the log says where to continue.
    pub fn begin(&mut self, file: &File, key: &str, may_be_stored: bool) -> Result<()> {
        if let Some(Progress::Claimed) = self.in_flight.get(key) {
            self.in_flight.remove(key);
        }
        file.write(
            "INSERT INTO states (key, state, met_by, made_by, passed_before)
             VALUES (?1, ?2, ?3, ?3, ?4)
             ON CONFLICT DO UPDATE SET passed_before = passed_before OR state = 0 OR ?4,
               state = iif(log IS NULL, ?2, state), input_hash = iif(log IS NULL, NULL, input_hash),
               filtered_at = iif(log IS NULL, NULL, filtered_at)",
            (key, State::Unfinished, self.run, may_be_stored),
        )
    }

    pub fn find_log(&mut self, file: &File, key: &str) -> Result<Option<Log>> {
        match self.in_flight.get(key) {
            Some(Progress::Claimed) => Ok(None),
            Some(Progress::Logged(log) | Progress::Unfinished(log, _)) => Ok(Some(*log)),
            // Write the buffered end first, or it would overwrite what the caller writes next.
            Some(Progress::Ended) => self.write_ended(file).map(|()| None),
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
        if let Some(progress) = self.in_flight.get_mut(key) {
            *progress = Progress::Logged(log);
        } else if file.statement(update)?.execute((log, key))? == 0 {
            self.in_flight.insert(key.into(), Progress::Logged(log));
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
        let input_hash = input.map(hash);
        match (state, self.in_flight.get(key)) {
            (State::Unfinished, Some(&Progress::Unfinished(_, recorded)))
                if input_hash.is_none() || input_hash == recorded =>
            {
                return Ok(());
            }
            (State::Unfinished, _) => self
                .in_flight
                .insert(key.into(), Progress::Unfinished(log, input_hash)),
            _ => self.in_flight.remove(key),
        };
        file.write(
            "INSERT INTO states (key, state, met_by, made_by, input_hash, log)
             VALUES (?1, ?2, ?3, ?3, ?4, ?5)
             ON CONFLICT DO UPDATE SET state = ?2, met_by = ?3, made_by = ?3, filtered_at = NULL,
               input_hash = coalesce(?4, input_hash), passed_before = passed_before OR state = 0",
            (key, state, self.run, input_hash, log),
        )
    }

    /// Stops tracking a held row. With `is_failed_again`, changes it from unfinished to failed.
    pub fn hold(&mut self, file: &File, key: &str, is_failed_again: bool) -> Result<()> {
        if let Some(Progress::Unfinished(..)) = self.in_flight.get(key) {
            self.in_flight.remove(key);
        }
        if !is_failed_again {
            return Ok(());
        }
        file.write(
            "UPDATE states SET state = ? WHERE key = ? AND state = ?",
            (State::Failed, key, State::Unfinished),
        )
    }

    /// Records a row that passed or was filtered, with its `log` if that is kept.
    pub fn end(
        &mut self,
        file: &File,
        key: String,
        input: Option<&str>,
        filtered_at: Option<String>,
        log: Option<Log>,
    ) -> Result<()> {
        let ended = Ended {
            key,
            input_hash: input.map(hash),
            filtered_at,
            log,
        };
        match self.in_flight.get_mut(&ended.key) {
            Some(Progress::Unfinished(..)) | None => {
                self.in_flight.remove(&ended.key);
                self.write(file, &[ended])
            }
            Some(progress) => {
                *progress = Progress::Ended;
                self.ended.push(ended);
                Ok(())
            }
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
            self.in_flight.remove(key);
        }
        self.write(file, &ended)
    }

    fn write(&self, file: &File, rows: &[Ended]) -> Result<()> {
        let mut insert = file.statement(
            "INSERT INTO states (key, state, met_by, made_by, input_hash, filtered_at, log)
             VALUES (?1, ?2, ?3, ?3, ?4, ?5, ?6)
             ON CONFLICT DO UPDATE SET state = ?2, met_by = ?3, made_by = ?3, input_hash = ?4,
               filtered_at = ?5, log = ?6, passed_before = ?2 <> 0 AND (passed_before OR state = 0)",
        )?;
        for row in rows {
            let state = match row.filtered_at {
                None => State::Passed,
                Some(_) => State::Filtered,
            };
            let Ended {
                key,
                input_hash,
                filtered_at,
                log,
            } = row;
            insert.execute((key, state, self.run, input_hash, filtered_at, log))?;
        }
        Ok(())
    }
}

/// These hashes are stored, so changing the algorithm would change the format.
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
