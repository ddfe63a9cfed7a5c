//! How often the rows that passed had a group's values, just before the step at which it failed.

use rustc_hash::FxHashMap;

use crate::answers::{Count, Range};
use crate::causes::failure::bounded;
use crate::causes::group::number_in;
use crate::rows::history::Row;
use crate::rows::leaves::leaves_before;
use crate::rows::log::{RUN, is_step};

/// The counts for each step, keyed by the path of the type that failed there.
#[derive(Default)]
pub struct Passed(FxHashMap<String, AtStep>);

#[derive(Default)]
pub struct AtStep {
    pub rows: Count,
    fields: FxHashMap<String, Field>,
}

#[derive(Default)]
struct Field {
    /// Counts of the values that [`Passed::ask`] registered.
    values: FxHashMap<String, Count>,
    range: Option<Range>,
}

impl Passed {
    /// Registers a field whose range is wanted and, with `text`, a value to count.
    pub fn ask(&mut self, path: &str, field: &str, text: Option<&str>) {
        let field = self
            .ask_for_step(path)
            .fields
            .entry(field.into())
            .or_default();
        field.values.extend(text.map(|text| (text.into(), 0)));
    }

    pub fn ask_for_step(&mut self, path: &str) -> &mut AtStep {
        self.0.entry(path.into()).or_default()
    }

    /// `root` is the start of the paths of `row`'s steps.
    pub fn add(&mut self, root: &str, row: &Row) {
        // A failure at `(run)` is usually a refused row, which has only its input to compare.
        self.add_at(&format!("{root}.{RUN}"), row, 1);
        let mut path = root.to_owned();
        for (index, step) in row
            .passed
            .iter()
            .enumerate()
            .filter(|(_, step)| is_step(step))
        {
            path.extend([".", step.name]);
            self.add_at(&path, row, index);
        }
    }

    /// `None` if no passed row went through that step.
    pub fn at(&self, path: &str) -> Option<&AtStep> {
        self.0.get(path).filter(|step| step.rows > 0)
    }

    fn add_at(&mut self, path: &str, row: &Row, end: usize) {
        let Some(step) = self.0.get_mut(&*bounded(path)) else {
            return;
        };
        step.rows += 1;
        for leaf in leaves_before(row, end.min(row.passed.len())) {
            let Some(field) = step.fields.get_mut(&leaf.path) else {
                continue;
            };
            if let Some(count) = leaf.text().and_then(|text| field.values.get_mut(&text)) {
                *count += 1;
            }
            if let Some(number) = number_in(leaf.value) {
                field.range = Some(Range::around(field.range, number, number));
            }
        }
    }
}

impl AtStep {
    /// `None` unless [`Passed::ask`] registered this value.
    pub fn count_of(&self, field: &str, text: &str) -> Option<Count> {
        self.fields.get(field)?.values.get(text).copied()
    }

    pub fn range_of(&self, field: &str) -> Option<Range> {
        self.fields.get(field)?.range
    }
}
