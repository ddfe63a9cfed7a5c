//! The keys whose rows are to leave the destination, once a run has read its whole source.

use super::log::Log;
use super::states::State;
use super::{Journal, Kind};
use crate::Result;

/// Each page loses its logs before the first of its keys is acted on, so it is short.
const KEYS_PER_PAGE: u32 = 200;

/// How many of the keys that the journal had before this run the run has not met.
#[derive(Debug, PartialEq, Eq)]
pub struct Missing {
    /// Those that it has not met.
    pub count: i64,
    /// All of them.
    pub known: i64,
}

impl Journal {
    /// A key that no run since this one has met is missing. A `resume` has no source to lack any.
    fn met_since(&self) -> i64 {
        match self.kind {
            Kind::Run => self.run,
            Kind::Resume => 0,
        }
    }

    /// Call this after the whole source was read.
    pub fn count_missing(&mut self) -> Result<Missing> {
        self.states.write_ended(&self.file)?;
        let query = "SELECT count(*) FILTER (WHERE met_by < ?), count(*) FROM states";
        let (count, all): (i64, i64) = self.file.get(query, [self.met_since()])?;
        let known = all - self.states.recorded_new_keys();
        Ok(Missing { count, known })
    }

    /// The next keys that this run has not met, or that passed before and are filtered now.
    ///
    /// One that was not met becomes a key that has only begun. If a kill comes after its row has left
    /// the destination, and the source has it again, it is then not skipped.
    pub fn take_missing(&mut self, after: &str) -> Result<Vec<String>> {
        let found: Vec<(String, bool, Option<Log>)> = {
            let mut statement = self.file.statement(
                "SELECT key, met_by < ?1, log FROM states
                 WHERE key > ?2 AND (met_by < ?1 OR state = ?3 AND passed_before) ORDER BY key LIMIT ?4",
            )?;
            let values = (self.met_since(), after, State::Filtered, KEYS_PER_PAGE);
            let rows = statement.query_map(values, |row| row.try_into())?;
            rows.collect::<rusqlite::Result<_>>()?
        };
        for (key, _, log) in found.iter().filter(|(_, is_unmet, _)| *is_unmet) {
            if let Some(log) = log {
                log.delete(&self.file)?;
                self.file.write("DELETE FROM saved WHERE log = ?", [log])?;
            }
            self.file.write(
                "UPDATE states SET state = ?, input_hash = NULL, filtered_at = NULL, log = NULL,
                   passed_before = 1 WHERE key = ?",
                (State::Unfinished, key),
            )?;
        }
        Ok(found.into_iter().map(|(key, ..)| key).collect())
    }

    /// Forgets a key that was not met. A filtered one stays, and is not given again.
    pub fn settle_missing(&self, key: &str) -> Result<()> {
        let delete = "DELETE FROM states WHERE key = ? AND met_by < ?";
        self.file.write(delete, (key, self.met_since()))?;
        let update = "UPDATE states SET passed_before = 0 WHERE key = ?";
        self.file.write(update, [key])
    }
}
