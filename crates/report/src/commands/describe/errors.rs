//! A row's error with the chain of its causes, and its earlier attempts.

use crate::answers::{Attempt, ChainedCause, Detail, RowError};
use crate::causes::cause::{Cause, Chain};
use crate::commands::describe::extent::{Extent, short, version_of};
use crate::error::Result;
use crate::rows::history::{Row, Step};
use crate::rows::json::Member;
use crate::rows::record::Record;
use crate::rows::value::{Value, Values, clip};

/// The properties of an error that are shown in places of their own.
const SHOWN_APART: [&str; 3] = ["name", "message", "stack"];

pub fn attempts(record: &Record, row: &Row, extent: &Extent) -> Result<Vec<Attempt>> {
    let outline_of = |step: &Step| Some(outline(step, &Cause::of(step.error?), extent));
    if let Some(steps) = &row.attempts {
        return Ok(steps.iter().copied().filter_map(outline_of).collect());
    }
    let mut attempts = Vec::new();
    for snapshot in record.saved.iter().flat_map(|saved| saved.earlier) {
        let outcome = Record::of_line(None, snapshot.clone()).read_rows(|attempt, _| {
            attempts.extend(outline_of(attempt.last));
            Ok(())
        })?;
        attempts.extend(outcome.err().map(|reason| Attempt {
            step: "?".into(),
            name: String::new(),
            message: format!("this attempt {reason}"),
            time: None,
        }));
    }
    Ok(attempts)
}

fn outline(step: &Step, cause: &Cause, extent: &Extent) -> Attempt {
    Attempt {
        step: short(step.name),
        name: cause.name.clone(),
        message: clip(&cause.message(), extent.error_bytes).into_owned(),
        time: step.time.map(|time| time as i64),
    }
}

pub fn in_full<'a>(row: &Row<'a>, thrown: Value<'a>, extent: &Extent) -> RowError {
    let chain = Chain::of(thrown);
    // A failed step's fields are what a catcher added to the error, or changed in it.
    let added = row
        .last
        .fields
        .iter()
        .map(|member| (row.last.values, member));
    let properties: Vec<_> = properties_of(chain.outermost()).chain(added).collect();
    let stack = properties.iter().rfind(|(_, (name, _))| name == "stack");
    let stack = stack
        .and_then(|(values, (_, stack))| values.text(stack))
        .unwrap_or_default();
    // What comes before the first frame repeats the message.
    let frames = stack
        .find("\n    at ")
        .map_or(&*stack, |at| &stack[at + 1..]);

    let causes = chain.causes().iter().map(|cause| ChainedCause {
        name: cause.name.clone(),
        message: clip(&cause.message(), extent.error_bytes).into_owned(),
        status: cause.status(),
        code: cause.code(),
        details: details_in(properties_of(cause), extent),
    });
    let Attempt {
        step,
        name,
        message,
        time,
    } = outline(row.last, chain.outermost(), extent);
    RowError {
        step,
        name,
        message,
        time,
        stack: clip(frames, extent.stack_bytes).into_owned(),
        details: details_in(properties.into_iter(), extent),
        status: chain.status(),
        code: chain.code(),
        is_final: row.is_final(),
        version: version_of(row.last),
        causes: causes.collect(),
    }
}

/// The error's properties, except a `cause` that is shown as the next link of the chain.
fn properties_of<'a>(
    cause: &Cause<'a>,
) -> impl Iterator<Item = (Values<'a>, &'a Member<'a>)> + use<'a> {
    let Value { json, values } = cause.error;
    let is_chained = cause.cause().is_some();
    let own = values.properties(json).unwrap_or_default().iter();
    own.filter(move |(name, _)| !(is_chained && name == "cause"))
        .map(move |member| (values, member))
}

fn details_in<'a>(
    properties: impl Iterator<Item = (Values<'a>, &'a Member<'a>)>,
    extent: &Extent,
) -> Vec<Detail> {
    let details = properties.filter(|(_, (name, _))| !SHOWN_APART.contains(&&**name));
    let details = details
        .take(extent.fields)
        .map(|(values, (name, value))| Detail {
            name: short(&values.name(name)),
            text: values.show(value, extent.error_bytes).text,
        });
    details.collect()
}
