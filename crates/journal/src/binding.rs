//! The journal's exports.

use std::path::Path;

use napi_derive::napi;

use crate::Error;
use crate::journal::{Claim, Entry, Journal, Saved};

/// A thrown error has [`Error::code`] as its `code`.
type Result<T> = napi::Result<T, &'static str>;

/// A failed or unfinished row.
#[napi(object, js_name = "Saved", object_from_js = false)]
pub struct JsSaved {
    /// Its place in the order of first saving.
    pub id: i64,
    /// Its key.
    pub key: String,
    /// The steps that the pipeline had when the row was saved, as JSON.
    pub steps: String,
    /// The row or its failure, as JSON.
    pub snapshot: String,
}

impl From<Saved> for JsSaved {
    fn from(
        Saved {
            id,
            key,
            steps,
            snapshot,
        }: Saved,
    ) -> Self {
        Self {
            id,
            key,
            steps,
            snapshot,
        }
    }
}

/// One run's hold on a journal.
#[napi(js_name = "Journal")]
pub struct JsJournal {
    file: String,
    journal: Option<Journal>,
}

#[napi]
impl JsJournal {
    /// Begins a run of `pipeline`, whose `steps` are given as JSON.
    #[napi(constructor, catch_unwind)]
    pub fn new(file: String, pipeline: String, steps: String, may_create: bool) -> Result<Self> {
        let journal = Journal::open(Path::new(&file), &pipeline, &steps, may_create)
            .map_err(|error| exception(&file, &error))?;
        Ok(Self {
            file,
            journal: Some(journal),
        })
    }

    /// Notes that this run has met `key`, and tells what was known of it.
    #[napi(
        catch_unwind,
        ts_return_type = "'new' | 'repeated' | 'passed' | 'saved'"
    )]
    pub fn claim(&mut self, key: String) -> Result<&'static str> {
        Ok(match self.with(|journal| journal.claim(key))? {
            Claim::New => "new",
            Claim::Repeated => "repeated",
            Claim::Passed => "passed",
            Claim::Saved => "saved",
        })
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

    /// Records that a row went through every step.
    #[napi(catch_unwind)]
    pub fn pass(&mut self, key: String) -> Result<()> {
        self.with(|journal| journal.pass(key))
    }

    /// Keeps a row that failed at `step` or has yet to run it, with its `attempts` in this run.
    #[napi(catch_unwind)]
    pub fn save(
        &mut self,
        key: String,
        is_failed: bool,
        step: Option<String>,
        snapshot: String,
        attempts: Vec<String>,
    ) -> Result<()> {
        let entry = Entry {
            is_failed,
            step: step.as_deref(),
            snapshot: &snapshot,
            attempts: &attempts,
        };
        self.with(|journal| journal.save(&key, &entry))
    }

    /// Notes why a saved row cannot go on, and leaves the row as it is.
    #[napi(catch_unwind)]
    pub fn hold(&mut self, key: String, reason: String) -> Result<()> {
        self.with(|journal| journal.hold(&key, &reason))
    }

    /// Keeps the failure of a row that has no key of its own.
    #[napi(catch_unwind)]
    pub fn refuse(
        &mut self,
        key: Option<String>,
        position: i64,
        input: String,
        snapshot: String,
    ) -> Result<()> {
        self.with(|journal| journal.refuse(key.as_deref(), position, &input, &snapshot))
    }

    /// The next position of a source at which a row was refused. The first comes after -1.
    #[napi(catch_unwind)]
    pub fn refused_after(&mut self, position: i64) -> Result<Option<i64>> {
        self.with(|journal| journal.refused_after(position))
    }

    /// Forgets a refusal, because a later run has met its row again.
    #[napi(catch_unwind)]
    pub fn forget_refusal(&mut self, position: i64, input: String) -> Result<()> {
        self.with(|journal| journal.forget_refusal(position, &input))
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

    /// Commits, and lets the next run in. It does nothing after a failure, which has closed the file.
    #[napi(catch_unwind)]
    pub fn close(&mut self) -> Result<()> {
        let closed = self.journal.take().map_or(Ok(()), Journal::close);
        closed.map_err(|error| exception(&self.file, &error))
    }

    /// A failure or a panic drops the journal, and with it the transaction, so that half of a
    /// row's record is never committed.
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

fn exception(file: &str, error: &Error) -> napi::Error<&'static str> {
    napi::Error::new(error.code(), format!("the journal {file} {error}"))
}
