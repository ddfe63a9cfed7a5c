//! For a sync: the keys whose rows must be removed from the destination, once a run has read its
//! whole source.

use super::log::Log;
use super::states::State;
use super::{Journal, Kind};
use crate::Result;

/// Pages are short, because the logs of a whole page are deleted before any of its rows is removed.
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
    /// A key is missing if it was last met before this run. A `resume` reads no source, so for it
    /// no key is missing.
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
    /// A key that was not met is marked as unfinished first. Suppose that the process is killed
    /// after the row is removed, and the key comes back in the source: the next run must not skip
    /// it.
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

    /// Notes that the row has been removed. A key that was not met is forgotten. A filtered one
    /// stays, but [`Self::take_missing`] does not return it again.
    pub fn settle_missing(&self, key: &str) -> Result<()> {
        let delete = "DELETE FROM states WHERE key = ? AND met_by < ?";
        self.file.write(delete, (key, self.met_since()))?;
        let update = "UPDATE states SET passed_before = 0 WHERE key = ?";
        self.file.write(update, [key])
    }
}
