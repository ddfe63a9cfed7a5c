//! A field's value after each step, and what differs from the one before.

use crate::answers::{self, Count, Difference, Field};
use crate::commands::describe::extent::{Extent, short};
use crate::rows::compare::{for_each_difference, is_same};
use crate::rows::history::{Change, History, PATCH, Row};
use crate::rows::value::{Value, Values, clip, path_to};

const MAX_DIFFERENCES: usize = 10;
const MAX_DIFFERENCE_BYTES: usize = 300;

/// How much of two long texts is shown before their first difference.
const CONTEXT_BYTES: usize = 40;

/// The changes to the field called `path`, or else to a nested value such as `lines[4].price`.
pub fn changes_at<'a>(history: &History<'a>, path: &str) -> Option<Vec<Change<'a>>> {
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

/// Describes one field. The steps up to `first` are shown as one.
pub fn field_of(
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
        // A patch supplied the omitted value. Both are stored as gaps, but it is a change.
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

/// The first differences between two values, and how many more there are.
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

/// Excerpts around the first difference, for two values that start with a long equal part.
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
