//! The two questions that the command asks of a file: what failed, and what happened to one row.

use std::ops::ControlFlow::{Break, Continue};

use serde_json::{Value, json};

use crate::cause::Cause;
use crate::error::{Error, Result, Unreadable};
use crate::groups::{Groups, SAMPLES_PER_GROUP};
use crate::ranking::{Ranked, rank};
use crate::record::{Outcome, Place, Record};
use crate::row::{Extent, describe};
use crate::source::Source;

const MAX_NAMED_PROBLEMS: usize = 100;
const MAX_FOUND_ROWS: usize = 20;
const RECORDS_PER_PROGRESS: u64 = 256;

/// Hears how many records were read, which share of the file that is, and if this is a recount.
pub type Progress<'p> = dyn FnMut(u64, Option<f64>, bool) + 'p;

pub enum Wanted<'a> {
    Key(&'a str),
    Line(u64),
}

/// What one reading of a file met, besides its failures.
#[derive(Default)]
struct Reading {
    is_recount: bool,
    records: u64,
    snapshots: usize,
    not_failed: u64,
    unreadable: u64,
    problems: Vec<(Place<'static>, Unreadable)>,
}

/// The groups of failures, and if `wants_samples`, some rows of each.
pub fn summarize(source: &Source, wants_samples: bool, progress: &mut Progress) -> Result<Value> {
    let mut groups = Groups::default();
    let mut count = |groups: &mut Groups, is_recount| {
        let mut reading = Reading {
            is_recount,
            ..Reading::default()
        };
        source.read(&mut |record| {
            let outcome = record.read_rows(|row, place| {
                let Some(thrown) = row.last.error else {
                    reading.not_failed += 1;
                    return Ok(());
                };
                let described = || describe(&record, row, place, &Extent::SAMPLE);
                let sample = wants_samples.then_some(|| Ok(described()?.to_string()));
                groups.add((row, Cause::of(thrown), place), sample)
            })?;
            reading.note(&record, outcome);
            reading.tell(source, progress);
            Ok(Continue(()))
        })?;
        groups.finish();
        Ok::<_, Error>(reading)
    };

    let reading = count(&mut groups, false)?;
    if source.journal().is_none() && groups.total == 0 {
        reading.check_for_snapshots()?;
        if reading.unreadable == 0 {
            let plural = if reading.snapshots == 1 { "" } else { "s" };
            return Err(Error::NoFailures(format!(
                "{} snapshot{plural}",
                reading.snapshots
            )));
        }
    }
    if source.can_be_read_again() && !is_exact(&groups) {
        groups.begin_recount();
        count(&mut groups, true)?;
    }

    let steps = groups.steps.iter();
    let steps =
        steps.map(|(path, it)| json!({ "path": path, "count": it.count, "missed": it.missed }));
    Ok(json!({
        "total": groups.total,
        "groups": rank(&groups).iter().map(group_as_json).collect::<Value>(),
        "largestUnlisted": groups.causes.most_forgotten(),
        "steps": steps.collect::<Value>(),
        "samplesPerGroup": SAMPLES_PER_GROUP,
        "journal": source.journal().map(|journal| journal.overview()).transpose()?,
        "notFailed": reading.not_failed,
        "unreadable": reading.unreadable,
        "problems": reading.problems_as_json(),
    }))
}

/// The rows that have a key, or are on a line.
pub fn find(source: &Source, wanted: &Wanted, progress: &mut Progress) -> Result<Value> {
    let mut reading = Reading::default();
    let mut rows = Vec::new();
    let mut total = 0_u64;
    let mut visit = |record: Record| {
        if let Wanted::Line(line) = *wanted
            && record.place.line != Some(line)
        {
            reading.records += 1;
            reading.tell(source, progress);
            let is_past = record.place.line > Some(line);
            return Ok(if is_past { Break(()) } else { Continue(()) });
        }
        let outcome = record.read_rows(|row, place| {
            if matches!(*wanted, Wanted::Key(key) if place.key.as_deref() != Some(key)) {
                return Ok(());
            }
            total += 1;
            if rows.len() < MAX_FOUND_ROWS {
                rows.push(describe(&record, row, place, &Extent::FULL)?);
            }
            Ok(())
        })?;
        reading.note(&record, outcome);
        reading.tell(source, progress);
        Ok(Continue(()))
    };

    let (mut has_passed, mut filtered_at) = (false, None);
    match (source.journal(), wanted) {
        (Some(journal), Wanted::Key(key)) => {
            journal.read_key(key, &mut visit)?;
            (has_passed, filtered_at) = journal.ending_of(key)?;
        }
        (Some(journal), Wanted::Line(line)) => journal.read_refused(*line, &mut visit)?,
        (None, Wanted::Key(_)) => {
            source.read(&mut visit)?;
            reading.check_for_snapshots()?;
        }
        (None, Wanted::Line(_)) => source.read(&mut visit)?,
    }
    Ok(json!({
        "total": total,
        "rows": rows,
        "isJournal": source.journal().is_some(),
        "hasPassed": has_passed,
        "filteredAt": filtered_at,
        "unreadable": reading.unreadable,
        "problems": reading.problems_as_json(),
    }))
}

impl Reading {
    fn note(&mut self, record: &Record, outcome: Outcome) {
        self.records += 1;
        match outcome {
            Ok(snapshots) => self.snapshots += snapshots,
            Err(reason) => {
                self.unreadable += 1;
                if self.problems.len() < MAX_NAMED_PROBLEMS {
                    self.problems.push((record.place.to_kept(), reason));
                }
            }
        }
    }

    fn tell(&self, source: &Source, progress: &mut Progress) {
        if self.records.is_multiple_of(RECORDS_PER_PROGRESS) {
            progress(
                self.records,
                source.share_read(self.records),
                self.is_recount,
            );
        }
    }

    /// A file of another kind gets one message, and not one for each line.
    fn check_for_snapshots(&self) -> Result<()> {
        match self.problems.first() {
            _ if self.snapshots > 0 => Ok(()),
            None => Err(Error::Empty),
            Some((place, reason)) => Err(Error::NoSnapshots {
                place: place.to_string(),
                reason: reason.clone(),
            }),
        }
    }

    fn problems_as_json(&self) -> Value {
        let problems = self.problems.iter();
        problems
            .map(|(place, reason)| format!("{place} {reason}"))
            .collect()
    }
}

/// Whether every count that would be reported is the true one.
fn is_exact(groups: &Groups) -> bool {
    let is_exact = |Ranked { group, common, .. }: &Ranked| {
        group.missed == 0 && common.iter().all(|value| value.missed == 0)
    };
    groups.steps.iter().all(|(_, step)| step.missed == 0) && rank(groups).iter().all(is_exact)
}

fn group_as_json(ranked: &Ranked) -> Value {
    let group = &ranked.group.data;
    let common = ranked.common.iter().map(|value| {
        json!({
            "field": value.field,
            "text": value.text,
            "count": value.count,
            "missed": value.missed,
            "setBy": value.set_by,
            "isEverywhere": value.is_everywhere,
        })
    });
    json!({
        "path": group.path,
        "name": group.name,
        "message": ranked.message,
        "count": ranked.group.count,
        "missed": ranked.group.missed,
        "common": common.collect::<Value>(),
        "first": { "key": group.place.key, "line": group.place.line },
        "samples": group.samples,
    })
}
