//! One row in full: each field's value after each step, the error, earlier attempts, and children.

mod errors;
mod extent;
mod fields;

use errors::{attempts, in_full};
pub use extent::Extent;
use extent::{short, version_of};
use fields::{changes_at, field_of};

use crate::answers::{self, Child, Count, RowState, StepDetails};
use crate::error::Result;
use crate::rows::history::{Row, Step};
use crate::rows::json::Json;
use crate::rows::record::{Place, Record};
use crate::rows::value::{clip, path_to};

const MAX_CHILDREN: usize = 100;

pub fn describe(
    record: &Record,
    row: &Row,
    place: &Place,
    extent: &Extent,
) -> Result<answers::Row> {
    // If there are too many steps, those up to `first` are shown as one.
    let first = row.passed.len().saturating_sub(extent.steps);
    let steps = &row.passed[first..];
    let mut names: Vec<_> = steps.iter().map(|step| short(step.name)).collect();
    if first > 0 {
        names[0] = format!("the first {} steps", first + 1);
    }

    let history = row.history();
    let (fields, more_fields) = match extent.field {
        Some(path) => {
            let changes = changes_at(&history, path);
            let field = changes.map(|changes| field_of(row, (path, path), &changes, first, extent));
            (Vec::from_iter(field), 0)
        }
        None => {
            let fields = history.iter().take(extent.fields);
            let fields = fields.map(|(name, changes)| {
                field_of(row, (name, &path_to("", name)), changes, first, extent)
            });
            (
                fields.collect(),
                history.len().saturating_sub(extent.fields),
            )
        }
    };

    let held = record.saved.as_ref().and_then(|saved| saved.held);
    let (children, more_children) = children_of(record, row)?;
    let answers::Place { key, line } = place.to_kept();
    Ok(answers::Row {
        key,
        line,
        steps: names,
        step_details: steps.iter().map(|step| details_of(step)).collect(),
        fields,
        more_fields: more_fields as Count,
        error: row.last.error.map(|thrown| in_full(row, thrown, extent)),
        attempts: attempts(record, row, extent)?,
        held: held.map(|reason| clip(reason, extent.stack_bytes).into_owned()),
        children,
        more_children,
    })
}

fn details_of(step: &Step) -> StepDetails {
    let attempt = step.json.get("attempt").and_then(Json::index);
    StepDetails {
        outcome: short(step.outcome()),
        version: version_of(step),
        time: step.time.map(|time| time as i64),
        run: step.run.map(|run| run as i64),
        attempt: attempt.unwrap_or(1) as Count,
        is_checkpoint: step.has("checkpoint"),
        is_reused: step.has("reused"),
    }
}

/// The first children that have a log, failed ones first, and how many more there are.
fn children_of(record: &Record, row: &Row) -> Result<(Vec<Child>, Count)> {
    let mut children = Vec::new();
    for split in &row.splits {
        record.read_children(row, split, &mut |child| {
            // A damaged log is skipped here. It is reported when the user asks for that child.
            let read = child.read_rows(|row, place| {
                let state = child.state_of(row);
                let has_step = matches!(state, RowState::Failed | RowState::Filtered);
                children.push(Child {
                    key: place.to_kept().key.unwrap_or_default(),
                    step: short(split.step),
                    state,
                    at: has_step.then(|| short(row.last.name)),
                });
                Ok(())
            });
            read.map(drop)
        })?;
    }
    children.sort_by_key(|child| child.state != RowState::Failed);
    let more = children.len().saturating_sub(MAX_CHILDREN);
    children.truncate(MAX_CHILDREN);
    Ok((children, more as Count))
}
