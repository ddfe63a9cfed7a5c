//! `mnemonica explain`: what each step did to one row, however that ended.

use std::ops::ControlFlow::Continue;

use crate::answers::{Explanation, RowState};
use crate::commands::describe::{Extent, describe};
use crate::commands::reading::{Progress, Reading};
use crate::error::Result;
use crate::input::source::Source;
use crate::input::stored::Stored;
use crate::rows::history::Row;
use crate::rows::record::{Place, Record};

pub fn explain(
    source: &Source,
    key: &str,
    field: Option<&str>,
    progress: &Progress,
) -> Result<Explanation> {
    let extent = Extent {
        field,
        ..Extent::WHOLE
    };
    let mut reading = Reading::new(source, progress);
    let found = match source.journal() {
        Some(journal) => look_up(journal, key, &extent, &mut reading)?,
        None => scan(source, key, &extent, &mut reading)?,
    };
    Ok(Explanation {
        is_journal: source.journal().is_some(),
        keeps_history: source.journal().is_some_and(|it| it.keeps_history),
        unreadable: reading.unreadable,
        problems: reading.problems(),
        ..found
    })
}

/// Finds a row by its key. A child such as `7/a` is stored with its ancestor, so the part before
/// each slash is tried too.
pub fn look_up(
    journal: &Stored,
    key: &str,
    extent: &Extent,
    reading: &mut Reading,
) -> Result<Explanation> {
    let mut search = Search {
        key,
        extent,
        reading,
        found: Explanation::default(),
    };
    let slashes = key.rmatch_indices('/').map(|(at, _)| at);
    for end in [key.len()].into_iter().chain(slashes) {
        journal.read_key(&key[..end], &mut |record| {
            search.within(&record).map(Continue)
        })?;
        if search.found.state.is_some() {
            search.found.parent_key = None;
            break;
        }
    }
    Ok(search.found)
}

/// A file of snapshots has no index. Its last row with the key is the latest.
fn scan(source: &Source, key: &str, extent: &Extent, reading: &mut Reading) -> Result<Explanation> {
    let mut found = Explanation::default();
    source.read(&mut |record| {
        let outcome = record.read_rows(|row, place| {
            if place.key.as_deref() == Some(key) {
                found = explanation_of(&record, row, place, extent)?;
            }
            Ok(())
        })?;
        reading.note(&record, outcome);
        reading.advance();
        Ok(Continue(()))
    })?;
    reading.check_for_snapshots()?;
    Ok(found)
}

struct Search<'a, 'r> {
    key: &'a str,
    extent: &'a Extent<'a>,
    reading: &'a mut Reading<'r>,
    found: Explanation,
}

impl Search<'_, '_> {
    /// Looks at the row of a record, and at its descendants.
    fn within(&mut self, record: &Record) -> Result<()> {
        let own_key = record.place.key.as_deref().unwrap_or_default();
        let rest = self.key.strip_prefix(own_key);
        let (Some(rest), Some(saved)) = (rest, &record.saved) else {
            return Ok(());
        };
        if rest.is_empty() {
            // If two steps each have a child with this key, the later one's is shown.
            self.found.state = Some(saved.state);
            self.found.filtered_at = saved.filtered_at.map(Into::into);
        } else if !rest.starts_with('/') {
            return Ok(());
        }
        // A failed row always has a log. If it is missing, go on, so that the damage is reported.
        if record.text.is_none() && saved.state != RowState::Failed {
            self.found.parent_key = Some(own_key.into());
            return Ok(());
        }
        let outcome = record.read_rows(|row, place| {
            if rest.is_empty() {
                self.found = explanation_of(record, row, place, self.extent)?;
                return Ok(());
            }
            for split in &row.splits {
                if split
                    .keys
                    .iter()
                    .any(|key| key.text() == rest.strip_prefix('/'))
                {
                    self.found.parent_key = Some(own_key.into());
                }
                record.read_children(row, split, &mut |child| self.within(child))?;
            }
            Ok(())
        })?;
        self.reading.note(record, outcome);
        Ok(())
    }
}

fn explanation_of(
    record: &Record,
    row: &Row,
    place: &Place,
    extent: &Extent,
) -> Result<Explanation> {
    let state = record.state_of(row);
    Ok(Explanation {
        state: Some(state),
        row: Some(describe(record, row, place, extent)?),
        filtered_at: (state == RowState::Filtered).then(|| row.last.name.into()),
        field_names: row.history().into_keys().map(Into::into).collect(),
        ..Explanation::default()
    })
}
