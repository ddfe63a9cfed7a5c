//! `mnemonica failures --key` and `--line`: the rows that have not ended well, in full.

use std::ops::ControlFlow::{Break, Continue};

use crate::answers::{Count, Found, RowState};
use crate::commands::describe::{Extent, describe};
use crate::commands::explain::look_up;
use crate::commands::reading::{Progress, Reading};
use crate::error::Result;
use crate::input::source::Source;
use crate::rows::record::Record;

const MAX_FOUND_ROWS: usize = 20;

pub enum Wanted<'a> {
    Key(&'a str),
    Line(Count),
}

pub fn find(source: &Source, wanted: &Wanted, progress: &Progress) -> Result<Found> {
    let mut reading = Reading::new(source, progress);
    let known = match (source.journal(), wanted) {
        (Some(journal), Wanted::Key(key)) => look_up(journal, key, &Extent::FULL, &mut reading)?,
        _ => Default::default(),
    };
    let has_history = known.row.is_some();
    let is_open = matches!(known.state, Some(RowState::Failed | RowState::Unfinished));
    let mut rows = Vec::from_iter(known.row.filter(|_| is_open));
    let mut total = rows.len() as Count;

    let mut visit = |record: Record| {
        reading.advance();
        if let Wanted::Line(line) = *wanted
            && record.place.line != Some(line)
        {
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
        Ok(Continue(()))
    };
    match (source.journal(), wanted) {
        (Some(journal), Wanted::Key(key)) => journal.read_repeats(key, &mut visit)?,
        (Some(journal), Wanted::Line(line)) => journal.read_refused(*line, &mut visit)?,
        (None, Wanted::Key(_)) => {
            source.read(&mut visit)?;
            reading.check_for_snapshots()?;
        }
        (None, Wanted::Line(_)) => source.read(&mut visit)?,
    }
    Ok(Found {
        total,
        rows,
        is_journal: source.journal().is_some(),
        state: known.state,
        has_passed: known.state == Some(RowState::Passed),
        filtered_at: known.filtered_at,
        has_history,
        unreadable: reading.unreadable,
        problems: reading.problems(),
    })
}
