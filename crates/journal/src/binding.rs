//! The journal's exports.

use std::path::Path;

use napi_derive::napi;

use crate::Error;
use crate::journal::{Claim, Ending, Failure, Journal, Kind, Mark, Missing, Piece, Saved};

/// A thrown error has [`Error::code`] as its `code`.
pub(crate) type Result<T> = napi::Result<T, &'static str>;

/// What the journal has about a run.
#[napi(object, js_name = "Run", object_from_js = false)]
pub struct JsRun {
    /// The steps that the pipeline had, as JSON.
    pub steps: String,
    /// Whether it is a `resume` that ended as `complete`.
    pub is_finished_resume: bool,
}

/// What one saving of a row added to its log.
#[napi(object, js_name = "Piece", object_from_js = false)]
pub struct JsPiece {
    /// The id of the child that it belongs to, or `''` for the row itself.
    pub child: String,
    /// The run that saved it.
    pub run: i64,
    /// Its JSON.
    pub text: String,
}

/// A failed or unfinished row.
#[napi(object, js_name = "Saved", object_from_js = false)]
pub struct JsSaved {
    /// Its place in the order of first saving.
    pub id: i64,
    /// Its key.
    pub key: String,
    /// If not, it is unfinished.
    pub is_failed: bool,
    /// Whether `onFailure` has heard of it.
    pub is_reported: bool,
    /// Why it could not go on when that was last tried.
    pub held: Option<String>,
    /// Its log and those of its children, oldest first.
    #[napi(ts_type = "Array<Piece>")]
    pub pieces: Vec<JsPiece>,
}

/// Where a row that has not ended stands.
#[napi(object, js_name = "Mark", object_to_js = false)]
pub struct JsMark {
    /// If not, it is unfinished, and its last failure stays on record for `hold`.
    pub is_failed: bool,
    /// The step that failed, or that comes next.
    pub step: Option<String>,
    /// The name of a failed row's error.
    pub name: Option<String>,
    /// The message of a failed row's error.
    pub message: Option<String>,
    /// Whether that error was thrown with `final`.
    pub is_final: Option<bool>,
    /// Whether `onFailure` has heard of it.
    pub is_reported: bool,
    /// The text to hash. Without it, the hash stays as it is.
    pub input: Option<String>,
}

/// What the journal has about the last time of a row that passed or was filtered.
#[napi(object, js_name = "LastTime", object_from_js = false)]
pub struct JsLastTime {
    /// Absent if either input has no hash.
    pub is_input_changed: Option<bool>,
    /// The run whose steps made it, if that is known.
    pub run: Option<i64>,
    /// Whether `history` has its log.
    pub has_history: bool,
}

/// How many of the keys that the journal had before this run the run has not met.
#[napi(object, js_name = "Missing", object_from_js = false)]
pub struct JsMissing {
    /// Those that it has not met.
    pub count: i64,
    /// All of them.
    pub known: i64,
}

pub(crate) fn js_pieces(pieces: Vec<Piece>) -> Vec<JsPiece> {
    let convert = |Piece { child, run, text }| JsPiece { child, run, text };
    pieces.into_iter().map(convert).collect()
}

impl From<Saved> for JsSaved {
    fn from(saved: Saved) -> Self {
        Self {
            id: saved.id,
            key: saved.key,
            is_failed: saved.is_failed,
            is_reported: saved.is_reported,
            held: saved.held,
            pieces: js_pieces(saved.pieces),
        }
    }
}

/// One run's hold on a journal.
#[napi(js_name = "Journal")]
pub struct JsJournal {
    file: String,
    run: i64,
    journal: Option<Journal>,
}

#[napi]
impl JsJournal {
    /// Begins a run of `pipeline`, whose `steps` are given as JSON. Only a `run` may create the file.
    #[napi(constructor, catch_unwind)]
    pub fn new(
        file: String,
        pipeline: String,
        steps: String,
        #[napi(ts_arg_type = "'run' | 'resume'")] kind: String,
    ) -> Result<Self> {
        let kind = named(&kind, &Kind::ALL, Kind::name)?;
        let journal = Journal::open(Path::new(&file), &pipeline, &steps, kind)
            .map_err(|error| exception(&file, &error))?;
        Ok(Self {
            file,
            run: journal.run(),
            journal: Some(journal),
        })
    }

    /// The id of this run.
    #[napi(getter, catch_unwind)]
    pub fn run(&self) -> i64 {
        self.run
    }

    /// The run that a piece names.
    #[napi(catch_unwind, ts_return_type = "Run")]
    pub fn run_of(&mut self, id: i64) -> Result<JsRun> {
        let run = self.with(|journal| journal.run_of(id))?;
        Ok(JsRun {
            steps: run.steps,
            is_finished_resume: run.is_finished_resume,
        })
    }

    /// Notes that this run has met `key`, and tells what was known of it. Only with `input` can that be
    /// `unchanged`: it has ended with the same input and steps.
    #[napi(
        catch_unwind,
        ts_return_type = "'new' | 'repeated' | 'unchanged' | 'passed' | 'filtered' | 'saved'"
    )]
    pub fn claim(&mut self, key: String, input: Option<String>) -> Result<&'static str> {
        Ok(
            match self.with(|journal| journal.claim(key, input.as_deref()))? {
                Claim::New => "new",
                Claim::Repeated => "repeated",
                Claim::Unchanged => "unchanged",
                Claim::Passed => "passed",
                Claim::Filtered => "filtered",
                Claim::Saved => "saved",
            },
        )
    }

    /// Whether the logs of the rows that end are kept.
    #[napi(getter, catch_unwind)]
    pub fn keeps_history(&self) -> bool {
        self.journal.as_ref().is_some_and(Journal::keeps_history)
    }

    /// From now on, and in every later run, they are.
    #[napi(catch_unwind)]
    pub fn keep_history(&mut self) -> Result<()> {
        self.with(Journal::keep_history)
    }

    /// Compares a key that was claimed as `passed` or `filtered` with its last time.
    #[napi(catch_unwind, ts_return_type = "LastTime")]
    pub fn last_time(&mut self, key: String, input: Option<String>) -> Result<JsLastTime> {
        let last = self.with(|journal| journal.last_time(&key, input.as_deref()))?;
        Ok(JsLastTime {
            is_input_changed: last.is_input_changed,
            run: last.run,
            has_history: last.has_history,
        })
    }

    /// The kept log of such a key, and those of its children.
    #[napi(catch_unwind, ts_return_type = "Array<Piece>")]
    pub fn history(&mut self, key: String) -> Result<Vec<JsPiece>> {
        self.with(|journal| journal.history(&key)).map(js_pieces)
    }

    /// Notes that a checkpoint is about to be called for a row, after which no filter comes if
    /// `mayBeStored`. After a kill, its key is then neither skipped nor unknown.
    #[napi(catch_unwind)]
    pub fn begin(&mut self, key: String, may_be_stored: bool) -> Result<()> {
        self.with(|journal| journal.begin(&key, may_be_stored))
    }

    /// Call this after the whole source was read.
    #[napi(catch_unwind, ts_return_type = "Missing")]
    pub fn count_missing(&mut self) -> Result<JsMissing> {
        let Missing { count, known } = self.with(Journal::count_missing)?;
        Ok(JsMissing { count, known })
    }

    /// The next keys after `after` that this run has not met, or that passed before and are filtered
    /// now. Commit before acting on them.
    #[napi(catch_unwind)]
    pub fn take_missing(&mut self, after: String) -> Result<Vec<String>> {
        self.with(|journal| journal.take_missing(&after))
    }

    /// Notes that the row of such a key is gone from the destination.
    #[napi(catch_unwind)]
    pub fn settle_missing(&mut self, key: String) -> Result<()> {
        self.with(|journal| journal.settle_missing(&key))
    }

    /// The row of a key that was claimed as `saved`.
    #[napi(catch_unwind, ts_return_type = "Saved")]
    pub fn saved(&mut self, key: String) -> Result<JsSaved> {
        Ok(self.with(|journal| journal.saved(&key))?.into())
    }

    /// The next failed or unfinished row. The first comes after 0.
    #[napi(catch_unwind, ts_return_type = "Saved | null")]
    pub fn saved_after(&mut self, id: i64) -> Result<Option<JsSaved>> {
        Ok(self
            .with(|journal| journal.saved_after(id))?
            .map(Into::into))
    }

    /// Records that a row passed, or was filtered at a step, with a hash of `input`. Its log and
    /// those of its children are deleted, unless history is kept.
    #[napi(catch_unwind)]
    pub fn end(
        &mut self,
        key: String,
        #[napi(ts_arg_type = "string | null")] input: Option<String>,
        #[napi(ts_arg_type = "string | null")] filtered_at: Option<String>,
    ) -> Result<()> {
        self.with(|journal| journal.end(key, input.as_deref(), filtered_at))
    }

    /// Adds a piece to the log of `child`, which is `''` for the row itself, after emptying that log
    /// if it `replaces`. A new key needs `mark` before the next commit.
    #[napi(catch_unwind)]
    pub fn append(
        &mut self,
        key: String,
        child: String,
        piece: String,
        replaces: bool,
    ) -> Result<()> {
        self.with(|journal| journal.append(&key, &child, &piece, replaces))
    }

    /// Deletes the pieces of each child whose id starts with `prefix`.
    #[napi(catch_unwind)]
    pub fn forget_children(&mut self, key: String, prefix: String) -> Result<()> {
        self.with(|journal| journal.forget_children(&key, &prefix))
    }

    /// Records that a row failed or is unfinished, and is no longer held.
    #[napi(catch_unwind)]
    pub fn mark(&mut self, key: String, #[napi(ts_arg_type = "Mark")] mark: JsMark) -> Result<()> {
        let mark = Mark {
            step: mark.step.as_deref(),
            failure: mark.is_failed.then(|| Failure {
                name: mark.name.as_deref(),
                message: mark.message.as_deref(),
                is_final: mark.is_final.unwrap_or_default(),
            }),
            is_reported: mark.is_reported,
            input: mark.input.as_deref(),
        };
        self.with(|journal| journal.mark(&key, &mark))
    }

    /// Notes why a saved row cannot go on. If it `isFailedAgain`, its last failure stands again.
    #[napi(catch_unwind)]
    pub fn hold(&mut self, key: String, reason: String, is_failed_again: bool) -> Result<()> {
        self.with(|journal| journal.hold(&key, &reason, is_failed_again))
    }

    /// Notes that `onFailure` has heard of a row.
    #[napi(catch_unwind)]
    pub fn reported(&mut self, key: String) -> Result<()> {
        self.with(|journal| journal.reported(&key))
    }

    /// Keeps the failure of a row that has no key of its own, in place of any at that `position`.
    #[napi(catch_unwind)]
    pub fn refuse(
        &mut self,
        key: Option<String>,
        position: i64,
        piece: String,
        name: String,
        message: String,
    ) -> Result<()> {
        self.with(|journal| journal.refuse(key.as_deref(), position, &piece, &name, &message))
    }

    /// After this, what was written outlives the process.
    #[napi(catch_unwind)]
    pub fn commit(&mut self) -> Result<()> {
        self.with(|journal| journal.commit())
    }

    /// It is until `close`, or the first failure.
    #[napi(getter, catch_unwind)]
    pub fn is_open(&self) -> bool {
        self.journal.is_some()
    }

    /// Commits, records the ending, and lets the next run in. A complete `run` also drops the
    /// refusals of earlier runs. It does nothing after a failure, which has closed the file.
    #[napi(catch_unwind)]
    pub fn close(
        &mut self,
        #[napi(ts_arg_type = "'complete' | 'aborted' | 'maxFailures' | 'error'")] ending: String,
    ) -> Result<()> {
        let ending = named(&ending, &Ending::ALL, Ending::name)?;
        let closed = self.journal.take().map(|journal| journal.close(ending));
        closed
            .unwrap_or(Ok(()))
            .map_err(|error| exception(&self.file, &error))
    }

    /// Runs `action`. An error or a panic drops the journal and its open transaction, so that half
    /// of a row's record is never committed.
    fn with<T>(&mut self, action: impl FnOnce(&mut Journal) -> crate::Result<T>) -> Result<T> {
        let outcome = self
            .journal
            .take()
            .ok_or(Error::Closed)
            .and_then(|mut journal| {
                let value = action(&mut journal)?;
                self.journal = Some(journal);
                Ok(value)
            });
        outcome.map_err(|error| exception(&self.file, &error))
    }
}

pub(crate) fn exception(file: &str, error: &Error) -> napi::Error<&'static str> {
    napi::Error::new(error.code(), format!("the journal {file} {error}"))
}

/// Finds the value in `all` that has this name.
fn named<T: Copy>(name: &str, all: &[T], name_of: fn(T) -> &'static str) -> Result<T> {
    let found = all.iter().copied().find(|&each| name_of(each) == name);
    found.ok_or_else(|| {
        let names: Vec<_> = all.iter().copied().map(name_of).collect();
        let message = format!("expected one of {}, and got {name}", names.join(", "));
        napi::Error::new("InvalidArg", message)
    })
}
