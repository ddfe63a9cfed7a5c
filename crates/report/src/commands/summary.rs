//! `mnemonica failures`: what failed, and why.

use std::mem;
use std::ops::ControlFlow::Continue;

use serde_json::value::to_raw_value;

use crate::answers::{Count, FailedStep, JournalOverview, Report};
use crate::causes::SAMPLES_PER_GROUP;
use crate::causes::census::{Census, Failed, INDEX_BYTES, Settled};
use crate::causes::failure::bounded;
use crate::causes::passed::Passed;
use crate::causes::ranking::{Suspects, as_answer, questions_for, suspects_of};
use crate::causes::tally::Tally;
use crate::commands::describe::{Extent, describe};
use crate::commands::reading::{Progress, Reading};
use crate::error::{Error, Result};
use crate::input::source::Source;
use crate::rows::history::Row;
use crate::rows::record::{Place, Record};
use crate::rows::value::clip;

const KEPT_STEPS: usize = 100;
const MAX_QUEUES: usize = 10;
const MAX_QUEUE_BYTES: usize = 200;

struct Summary<'a> {
    source: &'a Source,
    progress: &'a Progress<'a>,
    journal: Option<JournalOverview>,
    census: Census,
    /// By the path of the type at which a row of the source failed.
    steps: Tally<(), KEPT_STEPS>,
    /// This and `totals` describe the latest pass over the file.
    reading: Reading<'a>,
    totals: Totals,
}

#[derive(Default)]
struct Totals {
    failed: Count,
    final_rows: Count,
    failed_parents: Count,
    failed_children: Count,
    not_failed: Count,
    queues: Vec<String>,
}

/// The groups of failures, and if `wants_samples`, some rows and all keys of each.
pub fn summarize(source: &Source, wants_samples: bool, progress: &Progress) -> Result<Report> {
    let mut summary = Summary {
        source,
        progress,
        journal: source.journal().map(|it| it.overview()).transpose()?,
        census: Census::new(wants_samples),
        steps: Tally::default(),
        reading: Reading::new(source, progress),
        totals: Totals::default(),
    };
    let (mut groups, has_late_wording) = summary.count()?;
    summary.check_for_failures()?;
    if has_late_wording && source.can_be_read_again() {
        groups = summary.recount(Vec::new())?;
    }
    let passed = summary.compare_with_passed(&groups)?;
    let mut suspects = suspects_of(&groups, &passed);
    if source.can_be_read_again() && !summary.is_exact(&groups, &suspects) {
        groups = summary.recount(groups)?;
        suspects = suspects_of(&groups, &passed);
    }
    summary.into_report(groups, suspects, &passed)
}

impl Summary<'_> {
    fn count(&mut self) -> Result<(Vec<Settled>, bool)> {
        self.reading.expected = self.journal.as_ref().map(|it| it.failed + it.refused);
        self.source.read(&mut |record| {
            let outcome = record.read_rows(|row, place| self.add_row(&record, row, place))?;
            self.reading.note(&record, outcome);
            self.reading.advance();
            Ok(Continue(()))
        })?;
        Ok(self.census.settle())
    }

    fn recount(&mut self, groups: Vec<Settled>) -> Result<Vec<Settled>> {
        self.census.begin_recount(&groups);
        drop(groups);
        self.steps.begin_recount();
        self.totals = Totals::default();
        self.reading = Reading::new(self.source, self.progress);
        self.reading.is_recount = true;
        Ok(self.count()?.0)
    }

    fn add_row(&mut self, record: &Record, row: &Row, place: &Place) -> Result<()> {
        let totals = &mut self.totals;
        if row.last.error.is_none() {
            totals.not_failed += 1;
            return Ok(());
        }
        totals.failed += 1;
        totals.final_rows += Count::from(row.is_final());
        if let Some(queue) = row.queue().filter(|_| totals.queues.len() < MAX_QUEUES) {
            let queue = clip(&queue, MAX_QUEUE_BYTES);
            if !totals.queues.iter().any(|known| *known == queue) {
                totals.queues.push(queue.into_owned());
            }
        }
        self.steps.add(&bounded(&row.path));

        let children_before = totals.failed_children;
        self.add_failure(record, (row, place), None, &mut Vec::new())?;
        self.totals.failed_parents += Count::from(self.totals.failed_children > children_before);
        Ok(())
    }

    /// Counts the failed children of a failed row, or else the row itself.
    fn add_failure(
        &mut self,
        record: &Record,
        (row, place): (&Row, &Place),
        each_step: Option<&str>,
        ancestors: &mut Vec<String>,
    ) -> Result<()> {
        let Some(thrown) = row.last.error else {
            return Ok(());
        };
        if let Some(split) = row.failed_split() {
            let children_before = self.totals.failed_children;
            let each_step = each_step.or(Some(split.step));
            ancestors.push(place.key.as_deref().unwrap_or_default().to_owned());
            record.read_children(row, split, &mut |child| {
                let outcome = child.read_rows(|row, place| {
                    self.add_failure(child, (row, place), each_step, ancestors)
                })?;
                self.reading.note(child, outcome);
                Ok(())
            })?;
            if self.totals.failed_children > children_before {
                return Ok(());
            }
            ancestors.pop();
        }
        self.totals.failed_children += Count::from(each_step.is_some());
        let ancestors = &mem::take(ancestors);
        let failed = Failed {
            row,
            thrown,
            place,
            each_step,
            ancestors,
        };
        let sample = || {
            Ok(to_raw_value(&describe(
                record,
                row,
                place,
                &Extent::SAMPLE,
            )?)?)
        };
        self.census.add(&failed, sample)
    }

    fn check_for_failures(&self) -> Result<()> {
        let Reading {
            snapshots,
            unreadable,
            ..
        } = self.reading;
        if self.journal.is_none() && self.totals.failed == 0 {
            self.reading.check_for_snapshots()?;
            if unreadable == 0 {
                let plural = if snapshots == 1 { "" } else { "s" };
                return Err(Error::NoFailures(format!("{snapshots} snapshot{plural}")));
            }
        }
        Ok(())
    }

    /// A passed row that has no log, or a damaged one, is not among those compared.
    fn compare_with_passed(&self, groups: &[Settled]) -> Result<Passed> {
        let journal = self.source.journal();
        let Some(journal) = journal.filter(|it| it.keeps_history && !groups.is_empty()) else {
            return Ok(Passed::default());
        };
        let mut passed = questions_for(groups);
        let mut reading = Reading::new(self.source, self.progress);
        reading.expected = self.journal.as_ref().map(|it| it.passed);
        let with_children = self.totals.failed_children > 0;
        journal.read_passed(with_children, &mut |record| {
            add_passed(&mut passed, &record)?;
            reading.advance();
            Ok(Continue(()))
        })?;
        Ok(passed)
    }

    /// Whether every count that would be reported is the true one.
    fn is_exact(&self, groups: &[Settled], suspects: &[Suspects]) -> bool {
        self.steps.iter().all(|(_, step)| step.missed == 0)
            && groups.iter().all(|settled| settled.group.missed == 0)
            && suspects.iter().all(Suspects::are_exact)
    }

    fn into_report(
        self,
        groups: Vec<Settled>,
        suspects: Vec<Suspects>,
        passed: &Passed,
    ) -> Result<Report> {
        let listed: Count = groups.iter().map(|settled| settled.group.count).sum();
        let groups = groups.into_iter().zip(suspects);
        let groups = groups.map(|(settled, suspects)| as_answer(settled.group, suspects, passed));
        let steps = self.steps.iter().map(|(path, step)| FailedStep {
            path: path.into(),
            count: step.count,
            missed: step.missed,
        });
        let journal = self.source.journal();
        Ok(Report {
            total: self.totals.failed,
            final_rows: self.totals.final_rows,
            failed_parents: self.totals.failed_parents,
            failed_children: self.totals.failed_children,
            groups: groups.collect::<Result<_>>()?,
            unlisted: self.census.count - listed,
            largest_unlisted: self.census.most_forgotten(),
            steps: steps.collect(),
            samples_per_group: SAMPLES_PER_GROUP,
            has_index: self.census.has_index(),
            index_bytes: INDEX_BYTES,
            not_failed: self.totals.not_failed,
            queues: self.totals.queues,
            complete: journal.map(|it| it.is_complete()).transpose()?.flatten(),
            journal: self.journal,
            unreadable: self.reading.unreadable,
            problems: self.reading.problems(),
        })
    }
}

/// Adds the row of a record, and those of its children that passed.
fn add_passed(passed: &mut Passed, record: &Record) -> Result<()> {
    let root = record.saved.as_ref().map_or("", |saved| saved.root);
    let read = record.read_rows(|row, _| {
        if row.last.outcome() == "filtered" {
            return Ok(());
        }
        passed.add(root, row);
        let mut splits = row.splits.iter();
        splits.try_for_each(|split| {
            record.read_children(row, split, &mut |child| add_passed(passed, child))
        })
    });
    read.map(drop)
}
