//! What one reading of a file has met, and how far it has come.

use crate::answers::Count;
use crate::error::{Error, Result, Unreadable};
use crate::input::source::Source;
use crate::rows::record::{Outcome, Record};

const MAX_NAMED_PROBLEMS: usize = 100;
const RECORDS_PER_PROGRESS: Count = 256;

/// Called with the number of records read, their share of the file, and whether this is a recount.
pub type Progress<'p> = dyn Fn(Count, Option<f64>, bool) + 'p;

pub struct Reading<'a> {
    source: &'a Source,
    progress: &'a Progress<'a>,
    /// How many records a journal will give, if that is known.
    pub expected: Option<Count>,
    pub is_recount: bool,
    records: Count,
    pub snapshots: usize,
    pub unreadable: Count,
    /// The places of the first unreadable records, and why each is.
    problems: Vec<(String, Unreadable)>,
}

impl<'a> Reading<'a> {
    pub fn new(source: &'a Source, progress: &'a Progress) -> Self {
        Self {
            source,
            progress,
            expected: None,
            is_recount: false,
            records: 0,
            snapshots: 0,
            unreadable: 0,
            problems: Vec::new(),
        }
    }

    pub fn note(&mut self, record: &Record, outcome: Outcome) {
        match outcome {
            Ok(snapshots) => self.snapshots += snapshots,
            Err(reason) => {
                self.unreadable += 1;
                if self.problems.len() < MAX_NAMED_PROBLEMS {
                    self.problems.push((record.place.to_string(), reason));
                }
            }
        }
    }

    /// Call this after each record.
    pub fn advance(&mut self) {
        self.records += 1;
        if self.records % RECORDS_PER_PROGRESS == 0 {
            let share = self
                .expected
                .map(|expected| self.records as f64 / expected as f64);
            (self.progress)(
                self.records,
                share.or_else(|| self.source.share_read()),
                self.is_recount,
            );
        }
    }

    /// Fails if no record was a snapshot, so that the wrong file gets one error, not one per line.
    pub fn check_for_snapshots(&self) -> Result<()> {
        match self.problems.first().cloned() {
            _ if self.snapshots > 0 => Ok(()),
            None => Err(Error::Empty),
            Some((place, reason)) => Err(Error::NoSnapshots { place, reason }),
        }
    }

    pub fn problems(&self) -> Vec<String> {
        let problems = self.problems.iter();
        problems
            .map(|(place, reason)| format!("{place} {reason}"))
            .collect()
    }
}
