//! What a journal tells of the job as a whole: its steps, its runs, and how many rows have each state.

use mnemonica_journal::Error::Damaged;
use rusqlite::Connection;

use crate::answers::{FilteredAt, JournalOverview, RunOverview, StepOutline};
use crate::error::Result;
use crate::input::queries::Queries;

const SHOWN_RUNS: usize = 20;

pub struct Overview<'a> {
    pub connection: &'a Connection,
    pub queries: &'static Queries,
    pub is_in_use: bool,
}

impl Overview<'_> {
    pub fn of(&self, pipeline: &str, keeps_history: bool) -> Result<JournalOverview> {
        let (passed, filtered, failed, unfinished, refused) =
            (self.connection).query_row(self.queries.counts, [], |row| row.try_into())?;
        let query = "SELECT (SELECT steps FROM runs ORDER BY id DESC LIMIT 1), (SELECT count(*) FROM runs),
            (SELECT count(held) FROM saved), (SELECT key FROM saved WHERE held IS NOT NULL LIMIT 1)";
        let (steps, run_count, held, held_key): (Option<String>, _, _, _) =
            self.connection.query_row(query, [], |row| row.try_into())?;
        let outline: Vec<StepOutline> = serde_json::from_str(steps.as_deref().unwrap_or("[]"))
            .map_err(|_| Damaged("its list of steps is not JSON".into()))?;
        let mut runs = self.latest_runs(SHOWN_RUNS, |_| true)?;
        runs.reverse();
        let is_cut_short = |ending: &String| !["complete", "running"].contains(&&**ending);
        Ok(JournalOverview {
            pipeline: pipeline.to_owned(),
            steps: outline.iter().map(|step| step.name.clone()).collect(),
            outline,
            cut_short_by: self.last_ending()?.filter(is_cut_short),
            is_running: self.is_in_use,
            keeps_history,
            run_count,
            runs,
            passed,
            filtered,
            filtered_at: if filtered > 0 {
                self.filtered_at()?
            } else {
                Vec::new()
            },
            failed,
            unfinished,
            refused,
            held,
            held_key,
        })
    }

    /// How the last `run` ended. A `resume` does not count, because it reads no source.
    pub fn last_ending(&self) -> Result<Option<String>> {
        let mut runs = self.latest_runs(1, |run| run.kind.as_deref() == Some("run"))?;
        Ok(runs.pop().and_then(|run| run.ending))
    }

    fn latest_runs(
        &self,
        limit: usize,
        is_wanted: fn(&RunOverview) -> bool,
    ) -> Result<Vec<RunOverview>> {
        let mut statement = self.connection.prepare(self.queries.runs)?;
        let mut rows = statement.query([])?;
        let mut runs = Vec::new();
        let mut may_be_running = self.is_in_use;
        while runs.len() < limit
            && let Some(row) = rows.next()?
        {
            let (id, kind, started, ended, ending): (_, Option<_>, _, _, Option<_>) =
                row.try_into()?;
            let unrecorded = if may_be_running { "running" } else { "kill" };
            may_be_running = false;
            let ending = ending.or_else(|| kind.is_some().then(|| unrecorded.into()));
            runs.extend(
                Some(RunOverview {
                    id,
                    kind,
                    started,
                    ended,
                    ending,
                })
                .filter(is_wanted),
            );
        }
        Ok(runs)
    }

    fn filtered_at(&self) -> rusqlite::Result<Vec<FilteredAt>> {
        let Some(query) = self.queries.filtered else {
            return Ok(Vec::new());
        };
        let mut statement = self.connection.prepare(query)?;
        let steps = statement.query_map([], |row| {
            let (step, count) = row.try_into()?;
            Ok(FilteredAt { step, count })
        })?;
        steps.collect()
    }
}
