//! What one run reads and writes. Writes gather in a transaction until [`Journal::commit`].

mod file;
mod log;
mod missing;
mod states;
mod wal_watch;

use std::path::Path;

use self::file::File;
use self::log::Log;
pub use self::log::Piece;
pub use self::missing::Missing;
use self::states::{State, States};
use crate::{Error, Result};

/// This many recent runs are kept, and any older run that a row refers to. Pruning scans the whole
/// file, so it too happens only once in this many runs.
const KEPT_RUNS: i64 = 100;
const FORGET_OLD_RUNS: &str = "DELETE FROM runs WHERE id <= ? AND id NOT IN (
    SELECT made_by FROM states WHERE made_by IS NOT NULL
    UNION SELECT run FROM pieces UNION SELECT run FROM refused
    UNION SELECT coalesce(max(id), 0) FROM runs WHERE kind = 'run')";

/// The call that began a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// It takes its rows from a source, and may create the file.
    Run,
    /// It takes its rows from the journal.
    Resume,
}

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// It took all its rows.
    Complete,
    /// Its signal stopped it.
    Aborted,
    /// Too many rows failed.
    MaxFailures,
    /// Anything else made it reject.
    Error,
}

/// What the journal has about a run.
#[derive(Debug, PartialEq, Eq)]
pub struct Run {
    /// The steps that the pipeline had, as JSON.
    pub steps: String,
    /// Whether it is a `resume` that ended as [`Ending::Complete`].
    pub is_finished_resume: bool,
}

/// What the journal knew of a key when a run met it.
#[derive(Debug, PartialEq, Eq)]
pub enum Claim {
    /// Nothing.
    New,
    /// This very run has met it before.
    Repeated,
    /// Its row passed or was filtered, with this very input and these very steps.
    Unchanged,
    /// Its row went through every step.
    Passed,
    /// A filter ended its row.
    Filtered,
    /// Its row failed or is unfinished, and [`Journal::saved`] has it.
    Saved,
}

/// How a row that passed or was filtered compares with its previous run.
#[derive(Debug, PartialEq, Eq)]
pub struct LastTime {
    /// `None` if either input has no hash. A key from format 1 has none.
    pub is_input_changed: Option<bool>,
    /// The run whose steps made it, if that is known.
    pub run: Option<i64>,
    /// Whether [`Journal::history`] has its log.
    pub has_history: bool,
}

/// A failed or unfinished row.
#[derive(Debug, PartialEq, Eq)]
pub struct Saved {
    /// Ids ascend in the order in which the rows were first saved.
    pub id: i64,
    /// Its key.
    pub key: String,
    /// If false, the row is unfinished.
    pub is_failed: bool,
    /// Whether `onFailure` has been called for it.
    pub is_reported: bool,
    /// Why the last run could not continue it.
    pub held: Option<String>,
    /// Its log and those of its children, oldest first.
    pub pieces: Vec<Piece>,
}

/// The state to record for a failed or unfinished row.
#[derive(Default)]
pub struct Mark<'a> {
    /// The step that failed, or that comes next.
    pub step: Option<&'a str>,
    /// `None` for an unfinished row, whose last failure then stays on record.
    pub failure: Option<Failure<'a>>,
    /// Whether `onFailure` has been called for it.
    pub is_reported: bool,
    /// The text to hash. Without it, the hash stays as it is.
    pub input: Option<&'a str>,
}

/// The parts of an error that the SQL views show.
#[derive(Default)]
pub struct Failure<'a> {
    /// The error's name.
    pub name: Option<&'a str>,
    /// Its message.
    pub message: Option<&'a str>,
    /// Whether it was thrown with `final`.
    pub is_final: bool,
}

/// An open journal, which no other run can open.
pub struct Journal {
    file: File,
    run: i64,
    kind: Kind,
    keeps_history: bool,
    states: States,
}

impl Journal {
    /// Begins a run of `pipeline`, whose `steps` are given as JSON.
    pub fn open(path: &Path, pipeline: &str, steps: &str, kind: Kind) -> Result<Self> {
        let mut file = File::open(path, pipeline, kind == Kind::Run)?;
        let (run,) = file.get(
            "INSERT INTO runs (started, steps, kind)
             VALUES (round(unixepoch('subsec') * 1000), ?, ?) RETURNING id",
            [steps, kind.name()],
        )?;
        let states = States::open(&file, run)?;
        let (keeps_history,) = file.get("SELECT keeps_history FROM pipeline", [])?;
        file.commit()?;
        Ok(Self {
            file,
            run,
            kind,
            keeps_history,
            states,
        })
    }

    /// The id of this run.
    pub fn run(&self) -> i64 {
        self.run
    }

    /// Whether the logs of the rows that end are kept.
    pub fn keeps_history(&self) -> bool {
        self.keeps_history
    }

    /// Turns history on, for this run and every later one.
    pub fn keep_history(&mut self) -> Result<()> {
        self.keeps_history = true;
        self.file.write("UPDATE pipeline SET keeps_history = 1", [])
    }

    /// The run that a piece names. One that was forgotten has no steps, and counts as finished.
    pub fn run_of(&self, id: i64) -> Result<Run> {
        let query =
            "SELECT steps, kind IS 'resume' AND ending IS 'complete' FROM runs WHERE id = ?";
        let found = self.file.find(query, [id])?;
        let (steps, is_finished_resume) = found.unwrap_or_else(|| ("[]".into(), true));
        Ok(Run {
            steps,
            is_finished_resume,
        })
    }

    /// Notes that this run has met `key`.
    pub fn claim(&mut self, key: String, input: Option<&str>) -> Result<Claim> {
        self.states.claim(&self.file, key, input)
    }

    /// Compares a key that was claimed as passed or filtered with its last time.
    pub fn last_time(&self, key: &str, input: Option<&str>) -> Result<LastTime> {
        States::last_time(&self.file, key, input)
    }

    /// The kept log of such a key, and those of its children.
    pub fn history(&mut self, key: &str) -> Result<Vec<Piece>> {
        let log = self.states.find_log(&self.file, key)?;
        log.map_or(Ok(Vec::new()), |log| log.pieces(&self.file))
    }

    /// Notes that a checkpoint is about to run for a row. If the process is killed during it, the
    /// next run will not skip the key, and a sync can still remove the row. `may_be_stored` says
    /// that no filter follows the checkpoint, so the row may be in the destination from now on.
    pub fn begin(&mut self, key: &str, may_be_stored: bool) -> Result<()> {
        self.states.begin(&self.file, key, may_be_stored)
    }

    /// The row of a key that was claimed as [`Claim::Saved`].
    pub fn saved(&self, key: &str) -> Result<Saved> {
        let query = "SELECT log, states.key, state, reported, held
            FROM states JOIN saved USING (log) WHERE states.key = ?";
        self.find_saved(query, key)?
            .ok_or_else(|| Error::Damaged(format!("the row of the key {key:?} is missing")))
    }

    /// The next failed or unfinished row. One that is saved again keeps its place.
    pub fn saved_after(&self, id: i64) -> Result<Option<Saved>> {
        let query = "SELECT saved.log, key, state, reported, held
            FROM saved CROSS JOIN states USING (key) WHERE saved.log > ? ORDER BY saved.log";
        self.find_saved(query, id)
    }

    fn find_saved(&self, query: &str, value: impl rusqlite::ToSql) -> Result<Option<Saved>> {
        let found = self.file.find::<(Log, _, State, _, _)>(query, [value])?;
        let Some((log, key, state, is_reported, held)) = found else {
            return Ok(None);
        };
        Ok(Some(Saved {
            id: log.0,
            key,
            is_failed: state == State::Failed,
            is_reported,
            held,
            pieces: log.pieces(&self.file)?,
        }))
    }

    /// Records that a row passed, or was filtered at a step. Its log goes, unless history is kept.
    pub fn end(
        &mut self,
        key: String,
        input: Option<&str>,
        filtered_at: Option<String>,
    ) -> Result<()> {
        let log = self.states.find_log(&self.file, &key)?;
        if let Some(log) = log {
            if !self.keeps_history {
                log.delete(&self.file)?;
            }
            self.file.write("DELETE FROM saved WHERE log = ?", [log])?;
        }
        let kept = log.filter(|_| self.keeps_history);
        self.states.end(&self.file, key, input, filtered_at, kept)
    }

    /// Adds a piece to the log of a row, or of its `child`. With `replaces`, that log is emptied
    /// first. A new key needs [`Self::mark`] before the next commit.
    pub fn append(&mut self, key: &str, child: &str, piece: &str, replaces: bool) -> Result<()> {
        if replaces && let Some(log) = self.states.find_log(&self.file, key)? {
            log.delete_child(&self.file, child)?;
        }
        let log = self.states.log(&self.file, key)?;
        log.append(&self.file, child, self.run, piece)
    }

    /// Deletes the pieces of each child whose id starts with `prefix`.
    pub fn forget_children(&mut self, key: &str, prefix: &str) -> Result<()> {
        match self.states.find_log(&self.file, key)? {
            Some(log) => log.delete_children(&self.file, prefix),
            None => Ok(()),
        }
    }

    /// Records that a row failed or is unfinished, and is no longer held.
    pub fn mark(&mut self, key: &str, mark: &Mark) -> Result<()> {
        let log = self.states.log(&self.file, key)?;
        let state = if let Some(failure) = &mark.failure {
            let Failure {
                name,
                message,
                is_final,
            } = failure;
            self.file.write(
                "REPLACE INTO saved (log, key, reported, failed_step, error_name, error_message, final)
                 VALUES (?, ?, ?, ?, ?, ?, ?)",
                (log, key, mark.is_reported, mark.step, name, message, is_final),
            )?;
            State::Failed
        } else {
            self.file.write(
                "INSERT INTO saved (log, key, reported, next_step) VALUES (?1, ?2, ?3, ?4)
                 ON CONFLICT DO UPDATE SET reported = ?3, next_step = ?4, held = NULL",
                (log, key, mark.is_reported, mark.step),
            )?;
            State::Unfinished
        };
        self.states.mark(&self.file, key, state, log, mark.input)
    }

    /// Notes why a saved row cannot continue. With `is_failed_again`, the row goes back from
    /// unfinished to failed, with the error that it had before.
    pub fn hold(&mut self, key: &str, reason: &str, is_failed_again: bool) -> Result<()> {
        self.states.hold(&self.file, key, is_failed_again)?;
        self.file.write(
            "UPDATE saved SET held = ? WHERE log = (SELECT log FROM states WHERE key = ?)",
            [reason, key],
        )
    }

    /// Notes that `onFailure` has been called for a row.
    pub fn reported(&self, key: &str) -> Result<()> {
        self.file.write(
            "UPDATE saved SET reported = 1 WHERE log = (SELECT log FROM states WHERE key = ?)",
            [key],
        )
    }

    /// Records a row that was refused, as for a missing or repeated key. It is filed under its
    /// `position` in the source, and replaces any earlier refusal there.
    pub fn refuse(
        &self,
        key: Option<&str>,
        position: i64,
        piece: &str,
        name: &str,
        message: &str,
    ) -> Result<()> {
        let file = &self.file;
        file.write("DELETE FROM refused WHERE position = ?", [position])?;
        file.write(
            "INSERT INTO refused (key, run, position, error_name, error_message, piece)
             VALUES (?, ?, ?, ?, ?, ?)",
            (key, self.run, position, name, message, piece),
        )
    }

    /// After this, what was written outlives the process.
    pub fn commit(&mut self) -> Result<()> {
        self.states.write_ended(&self.file)?;
        self.file.commit()
    }

    /// Records how the run ended, and waits until the disk has it all.
    pub fn close(mut self, ending: Ending) -> Result<()> {
        self.states.write_ended(&self.file)?;
        self.file.close(|file| {
            // This run has checked every row of the source, so earlier refusals are out of date.
            if (self.kind, ending) == (Kind::Run, Ending::Complete) {
                file.write("DELETE FROM refused WHERE run <> ?", [self.run])?;
            }
            if self.run % KEPT_RUNS == 0 {
                file.write(FORGET_OLD_RUNS, [self.run - KEPT_RUNS])?;
            }
            file.write(
                "UPDATE runs SET ended = round(unixepoch('subsec') * 1000), ending = ? WHERE id = ?",
                (ending.name(), self.run),
            )
        })
    }
}

impl Kind {
    /// Every kind.
    pub const ALL: [Self; 2] = [Self::Run, Self::Resume];

    /// What the file and JavaScript call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Run => "run",
            Self::Resume => "resume",
        }
    }
}

impl Ending {
    /// Every ending.
    pub const ALL: [Self; 4] = [
        Self::Complete,
        Self::Aborted,
        Self::MaxFailures,
        Self::Error,
    ];

    /// What the file and JavaScript call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Complete => "complete",
            Self::Aborted => "aborted",
            Self::MaxFailures => "maxFailures",
            Self::Error => "error",
        }
    }
}

#[cfg(test)]
mod tests;
