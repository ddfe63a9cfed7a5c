//! `mnemonica export`: the fields of the rows that passed, as JSON Lines.

use std::io::{BufWriter, ErrorKind, Write};
use std::ops::ControlFlow::Continue;

use crate::answers::{Count, Exported};
use crate::commands::reading::{Progress, Reading};
use crate::error::{Error, Result};
use crate::input::source::Source;
use crate::rows::plain::write_fields;

const BUFFER_BYTES: usize = 1 << 16;

pub fn export(source: &Source, output: impl Write, progress: &Progress) -> Result<Exported> {
    let journal = source.journal().ok_or(Error::NoJournal)?;
    let mut output = BufWriter::with_capacity(BUFFER_BYTES, output);
    let mut reading = Reading::new(source, progress);
    let mut exported = Exported::default();
    let mut line = String::new();

    let read = journal.read_passed(false, &mut |record| {
        reading.advance();
        if record.text.is_none() {
            exported.without_history += 1;
            exported
                .first_without_history
                .get_or_insert_with(|| record.place.to_kept().key.unwrap_or_default());
            return Ok(Continue(()));
        }
        // A line is whole before any of it is written.
        line.clear();
        let mut written = Ok(false);
        let outcome = record.read_rows(|row, _| {
            written = write_fields(row, &mut line);
            Ok(())
        })?;
        match outcome.and(written) {
            Ok(has_unsaved) => {
                line.push('\n');
                output.write_all(line.as_bytes()).map_err(Error::Output)?;
                exported.rows += 1;
                exported.with_unsaved += Count::from(has_unsaved);
            }
            Err(reason) => reading.note(&record, Err(reason)),
        }
        Ok(Continue(()))
    });
    let is_closed = match read.and_then(|()| output.flush().map_err(Error::Output)) {
        Err(Error::Output(error)) if error.kind() == ErrorKind::BrokenPipe => true,
        outcome => outcome.map(|()| false)?,
    };
    Ok(Exported {
        is_closed,
        keeps_history: journal.keeps_history,
        complete: journal.is_complete()?,
        unreadable: reading.unreadable,
        problems: reading.problems(),
        ..exported
    })
}
