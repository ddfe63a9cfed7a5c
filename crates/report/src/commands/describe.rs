//! One row in full: each field's value after each step, the error, earlier attempts, and children.

use crate::answers::{
    self, Attempt, ChainedCause, Child, Count, Detail, Difference, Field, RowError, RowState,
    StepDetails,
};
use crate::causes::cause::{Cause, Chain};
use crate::error::Result;
use crate::rows::compare::{for_each_difference, is_same};
use crate::rows::history::{Change, History, PATCH, Row, Step};
use crate::rows::json::{Json, Member};
use crate::rows::record::{Place, Record};
use crate::rows::value::{Value, Values, clip, path_to};

/// The properties of an error that are shown in places of their own.
const SHOWN_APART: [&str; 3] = ["name", "message", "stack"];
const MAX_NAME_BYTES: usize = 200;
const MAX_DIFFERENCES: usize = 10;
const MAX_DIFFERENCE_BYTES: usize = 300;
const MAX_CHILDREN: usize = 100;

/// Of two long texts, so much is shown before the first place at which they differ.
const CONTEXT_BYTES: usize = 40;

/// How much of a row is shown.
pub struct Extent<'a> {
    /// The name or path of the only field to show.
    pub field: Option<&'a str>,
    pub steps: usize,
    pub fields: usize,
    pub value_bytes: usize,
    /// Of an error's message, and of each of its properties.
    pub error_bytes: usize,
    pub stack_bytes: usize,
}

impl Extent<'_> {
    /// For one of many on a page.
    pub const SAMPLE: Self = Self {
        field: None,
        steps: 50,
        fields: 200,
        value_bytes: 2000,
        error_bytes: 1000,
        stack_bytes: 2000,
    };

    /// For a failure that was asked for.
    pub const FULL: Self = Self {
        field: None,
        steps: usize::MAX,
        fields: usize::MAX,
        value_bytes: 2000,
        error_bytes: 2000,
        stack_bytes: 20_000,
    };

    /// For a row whose values were asked for.
    pub const WHOLE: Self = Self {
        value_bytes: 1 << 20,
        ..Self::FULL
    };
}

pub fn describe(
    record: &Record,
    row: &Row,
    place: &Place,
    extent: &Extent,
) -> Result<answers::Row> {
    // The steps before this one are shown as part of it.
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

fn short(name: &str) -> String {
    clip(name, MAX_NAME_BYTES).into_owned()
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
    }
}

fn version_of(step: &Step) -> Option<serde_json::Value> {
    match step.json.get("version")? {
        Json::Number(number) => Some((*number).into()),
        version => Some(short(version.text()?).into()),
    }
}

/// Those of the field that has this name, or else of the value at this path within a field.
fn changes_at<'a>(history: &History<'a>, path: &str) -> Option<Vec<Change<'a>>> {
    history.get(path).cloned().or_else(|| {
        history.iter().find_map(|(name, changes)| {
            let start = path_to("", name);
            let mut inner: Vec<Change> = Vec::new();
            for &Change { step, value } in changes {
                let value = value.and_then(|value| value.descend(&start, path));
                if !are_same(inner.last().and_then(|before| before.value), value) {
                    inner.push(Change { step, value });
                }
            }
            (!inner.is_empty()).then_some(inner)
        })
    })
}

fn are_same<'a>(before: Option<Value<'a>>, after: Option<Value<'a>>) -> bool {
    match (before, after) {
        (Some(before), Some(after)) => is_same(before, after),
        (before, after) => before.is_none() && after.is_none(),
    }
}

fn field_of(
    row: &Row,
    (name, path): (&str, &str),
    changes: &[Change],
    first: usize,
    extent: &Extent,
) -> Field {
    let start = changes
        .partition_point(|change| change.step <= first)
        .saturating_sub(1);
    let mut before = None;
    let changes = changes[start..].iter().map(|&Change { step, value }| {
        let shown = value.map(|value| value.show(extent.value_bytes));
        let before = std::mem::replace(&mut before, value);
        // The patch supplied a value that was missing, and it was left out again.
        let is_supplied =
            row.passed[step].name == PATCH && value.is_some_and(|it| Values::is_gap(it.json));
        let is_changed = is_supplied || !are_same(before, value);
        let (differences, more_differences) = match before.zip(value) {
            Some((before, after)) if is_changed => differences_of(path, before, after),
            _ => (Vec::new(), 0),
        };
        answers::Change {
            step: step.saturating_sub(first) as u32,
            is_cut: shown.as_ref().is_some_and(|shown| shown.is_cut),
            text: shown.map(|shown| shown.text),
            is_changed,
            differences,
            more_differences,
        }
    });
    Field {
        name: short(name),
        changes: changes.collect(),
    }
}

/// The first of them, and how many more there are.
fn differences_of<'a>(
    field: &str,
    before: Value<'a>,
    after: Value<'a>,
) -> (Vec<Difference>, Count) {
    let (mut differences, mut more) = (Vec::new(), 0);
    for_each_difference(field, before, after, &mut |path, before, after| {
        if differences.len() == MAX_DIFFERENCES {
            return more += 1;
        }
        let excerpts = before
            .zip(after)
            .and_then(|(before, after)| excerpts_of(before, after));
        if path != field || excerpts.is_some() {
            let shown = |value: Option<Value>| value.map(|it| it.show(MAX_DIFFERENCE_BYTES).text);
            let [before, after] =
                excerpts.map_or_else(|| [before, after].map(shown), |both| both.map(Some));
            let path = short(path);
            differences.push(Difference {
                path,
                before,
                after,
            });
        }
    });
    (differences, more)
}

/// For two values that read alike for so long that their starts would not show the difference.
fn excerpts_of(before: Value, after: Value) -> Option<[String; 2]> {
    let texts = [before, after].map(|value| value.show(Extent::WHOLE.value_bytes).text);
    let alike = texts[0]
        .bytes()
        .zip(texts[1].bytes())
        .take_while(|(a, b)| a == b)
        .count();
    let start = texts[0].floor_char_boundary(alike.saturating_sub(CONTEXT_BYTES));
    (start > CONTEXT_BYTES)
        .then(|| texts.map(|text| format!("…{}", clip(&text[start..], MAX_DIFFERENCE_BYTES))))
}

/// The first of those that have a log, failed ones first, and how many more there are.
fn children_of(record: &Record, row: &Row) -> Result<(Vec<Child>, Count)> {
    let mut children = Vec::new();
    for split in &row.splits {
        record.read_children(row, split, &mut |child| {
            // A damaged log is named when that child is asked for.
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

fn attempts(record: &Record, row: &Row, extent: &Extent) -> Result<Vec<Attempt>> {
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

fn in_full<'a>(row: &Row<'a>, thrown: Value<'a>, extent: &Extent) -> RowError {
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

/// Without a `cause` that is the next link of the chain.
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
