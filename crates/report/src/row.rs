//! One row in full: each field's value after each step, the error, and the earlier attempts.

use serde_json::{Value, json};

use crate::cause::Cause;
use crate::error::Result;
use crate::history::{Row, Step, Thrown};
use crate::record::{Place, Record};
use crate::value::clip;

/// The properties of an error that are shown in places of their own.
const SHOWN_APART: [&str; 3] = ["name", "message", "stack"];
const MAX_NAME_BYTES: usize = 200;

/// How much of a row is shown.
pub struct Extent {
    steps: usize,
    fields: usize,
    value_bytes: usize,
    stack_bytes: usize,
}

impl Extent {
    /// For a row that was asked for.
    pub const FULL: Self = Self {
        steps: usize::MAX,
        fields: usize::MAX,
        value_bytes: 2000,
        stack_bytes: 20_000,
    };

    /// For one of many on a page.
    pub const SAMPLE: Self = Self {
        steps: 50,
        fields: 200,
        value_bytes: 300,
        stack_bytes: 2000,
    };
}

pub fn describe(record: &Record, row: &Row, place: &Place, extent: &Extent) -> Result<Value> {
    // The steps before this one are shown as part of it.
    let first = row.passed.len().saturating_sub(extent.steps);
    let steps = row.passed[first..].iter().map(|step| step.name);
    let mut steps: Vec<_> = steps.map(|name| clip(name, MAX_NAME_BYTES)).collect();
    if first > 0 {
        steps[0] = format!("the first {} steps", first + 1).into();
    }

    let history = row.history();
    let fields = history.iter().take(extent.fields).map(|(name, changes)| {
        let up_to_first = changes.partition_point(|change| change.step <= first);
        let changes = changes[up_to_first.saturating_sub(1)..].iter().map(|change| {
            let values = row.passed[change.step].values;
            let shown = change.value.map(|value| values.show(value, extent.value_bytes));
            json!({ "step": change.step.saturating_sub(first), "text": shown.map(|it| it.text) })
        });
        json!({ "name": clip(name, MAX_NAME_BYTES), "changes": changes.collect::<Value>() })
    });

    let held = record.saved.as_ref().and_then(|saved| saved.held);
    let place = place.to_kept();
    Ok(json!({
        "key": place.key,
        "line": place.line,
        "held": held.map(|reason| clip(reason, extent.stack_bytes)),
        "steps": steps,
        "fields": fields.collect::<Value>(),
        "moreFields": history.len().saturating_sub(extent.fields),
        "error": row.last.error.map(|thrown| in_full(row.last, thrown, extent)),
        "attempts": attempts(record, row, extent)?,
    }))
}

fn attempts(record: &Record, row: &Row, extent: &Extent) -> Result<Vec<Value>> {
    let outline_of = |step: &Step| step.error.map(|thrown| outline(step, thrown, extent));
    if let Some(steps) = &row.attempts {
        return Ok(steps.iter().copied().filter_map(outline_of).collect());
    }
    let mut attempts = Vec::new();
    for snapshot in record.saved.iter().flat_map(|saved| saved.earlier) {
        let outcome = Record::of_line(None, snapshot.clone()).read_rows(|attempt, _| {
            attempts.extend(outline_of(attempt.last));
            Ok(())
        })?;
        if let Err(reason) = outcome {
            let message = format!("this attempt {reason}");
            attempts.push(json!({ "step": "?", "name": "", "message": message, "time": null }));
        }
    }
    Ok(attempts)
}

fn outline(step: &Step, thrown: Thrown, extent: &Extent) -> Value {
    let cause = Cause::of(thrown);
    json!({
        "step": clip(step.name, MAX_NAME_BYTES),
        "name": cause.name,
        "message": clip(&cause.message(), extent.value_bytes),
        "time": step.time,
    })
}

fn in_full<'a>(step: &Step<'a>, thrown: Thrown<'a>, extent: &Extent) -> Value {
    let own = thrown.values.properties(thrown.value).unwrap_or_default();
    let own = own.iter().map(|member| (thrown.values, member));
    // A failed step's fields are what a catcher added to the error, or changed in it.
    let properties = own.chain(step.fields.iter().map(|member| (step.values, member)));
    let stack = properties.clone().rfind(|(_, (name, _))| name == "stack");
    let stack = stack
        .and_then(|(values, (_, stack))| values.text(stack))
        .unwrap_or_default();
    // What comes before the first frame repeats the message.
    let frames = stack
        .find("\n    at ")
        .map_or(&*stack, |at| &stack[at + 1..]);
    let details = properties.filter(|(_, (name, _))| !SHOWN_APART.contains(&&**name));
    let details = details.take(extent.fields).map(|(values, (name, value))| {
        let text = values.show(value, extent.value_bytes).text;
        json!({ "name": clip(&values.name(name), MAX_NAME_BYTES), "text": text })
    });

    let mut described = outline(step, thrown, extent);
    described["stack"] = clip(frames, extent.stack_bytes).into();
    described["details"] = details.collect();
    described
}
