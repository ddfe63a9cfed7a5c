//! What is kept of the failures in one group: their message, their values, and some of their rows.

use crate::answers::{Count, Place, Range};
use crate::causes::failure::{Failure, Kind, MAX_STEP_BYTES};
use crate::causes::pattern::{Filling, MAX_SOURCES, Pattern};
use crate::causes::samples::Samples;
use crate::causes::tally::Tally;
use crate::rows::json::Json;
use crate::rows::leaves::{MAX_LEAF_BYTES, MAX_LEAVES};
use crate::rows::value::{Value, clip};

const KEPT_VALUES: usize = 4;
const KEPT_QUOTED_VALUES: usize = 128;
const MAX_SETTERS: usize = 3;

#[derive(Default)]
pub struct Group {
    pub kind: Kind,
    pub count: Count,
    /// The true count is higher by at most this.
    pub missed: Count,
    pub pattern: Pattern,
    pub outer: Option<Pattern>,
    /// The position and the place of its first row.
    pub first: (Count, Place),
    /// For each field its values, and for each value the steps that set it.
    pub fields: Tally<Tally<Setters, KEPT_VALUES>, MAX_LEAVES>,
    /// The fields that its messages quote.
    pub quotes: Tally<Quotes, MAX_SOURCES>,
    pub samples: Samples,
    /// Its part of the index, as JSON strings that each end in a comma.
    pub keys: String,
    /// The first row's values, held back until a second row joins the group. If every message is
    /// different, none ever does, and building `fields` for each row would be most of the work.
    waiting: Waiting,
}

#[derive(Default)]
pub struct Quotes {
    pub setters: Setters,
    /// The range of the quoted values that are numbers.
    pub range: Option<Range>,
    /// The other quoted values, each with whether it is words, and not an id.
    pub values: Tally<bool, KEPT_QUOTED_VALUES>,
    pub has_other_values: bool,
}

/// Fields, values and steps, end to end in one allocation.
#[derive(Default)]
struct Waiting {
    text: String,
    lengths: Vec<[usize; 3]>,
}

#[derive(Default)]
pub struct Setters(pub Vec<String>);

impl Group {
    /// `first` gives the failure's position and place, if they are needed.
    pub fn add(&mut self, failure: Failure, first: impl FnOnce() -> (Count, Place)) {
        self.count += 1;
        if self.count == 1 {
            (self.kind, self.pattern, self.outer) = (failure.kind, failure.pattern, failure.outer);
            self.first = first();
        } else {
            self.merge_messages(&failure.pattern, failure.outer.as_ref());
        }
        for leaf in failure.leaves {
            if let Some(text) = leaf.text() {
                self.waiting
                    .push([&leaf.path, &text, &clip(leaf.set_by, MAX_STEP_BYTES)]);
            }
        }
        if self.count > 1 {
            self.count_waiting();
        }
        for (scalar, filling) in failure.quoted {
            if let Some((value, step)) = scalar.origin
                && let Some(quotes) = self.quotes.add(&scalar.field)
            {
                quotes.data.add(value, step, filling);
            }
        }
    }

    /// Takes in a group whose pattern has the same key.
    pub fn merge(&mut self, mut other: Self) {
        self.missed += other.missed;
        if self.count == 0 {
            other.missed = self.missed;
            return *self = other;
        } else if other.count == 0 {
            return;
        }
        self.count += other.count;
        self.merge_messages(&other.pattern, other.outer.as_ref());
        self.count_waiting();
        other.count_waiting();
        if other.first.0 < self.first.0 {
            self.first = other.first;
        }
        (self.fields).merge(other.fields, |mine, theirs| {
            mine.merge(theirs, Setters::merge)
        });
        self.quotes.merge(other.quotes, Quotes::merge);
        self.samples.merge(other.samples);
        self.keys.push_str(&other.keys);
    }

    /// An empty group for a recount, which counts only the values that this one has found.
    pub fn for_recount(&self) -> Self {
        Self {
            fields: (self.fields).for_recount(|values| values.for_recount(|_| Setters::default())),
            quotes: self.quotes.for_recount(|quotes| Quotes {
                values: quotes.values.for_recount(|&is_words| is_words),
                ..Quotes::default()
            }),
            ..Self::default()
        }
    }

    /// Call this after the last row.
    pub fn count_waiting(&mut self) {
        let mut rest = self.waiting.text.as_str();
        for lengths in self.waiting.lengths.drain(..) {
            let [field, text, step] = lengths.map(|length| {
                let part;
                (part, rest) = rest.split_at(length);
                part
            });
            let values = self.fields.add(field);
            if let Some(value) = values.and_then(|values| values.data.add(text)) {
                value.data.note(step);
            }
        }
        self.waiting.text.clear();
    }

    fn merge_messages(&mut self, pattern: &Pattern, outer: Option<&Pattern>) {
        self.pattern.merge(pattern);
        if let Some((mine, theirs)) = self.outer.as_mut().zip(outer) {
            mine.merge(theirs);
        }
    }
}

impl Quotes {
    fn add(&mut self, value: Value, step: &str, filling: Filling) {
        self.setters.note(&clip(step, MAX_STEP_BYTES));
        match number_in(value).filter(|_| filling == Filling::Number) {
            Some(number) => self.range = Some(Range::around(self.range, number, number)),
            None => {
                self.has_other_values = true;
                if let Some(counted) = self.values.add(&value.show(MAX_LEAF_BYTES).text) {
                    counted.data = filling > Filling::Id;
                }
            }
        }
    }

    fn merge(&mut self, other: Self) {
        self.setters.merge(other.setters);
        if let Some(Range { min, max }) = other.range {
            self.range = Some(Range::around(self.range, min, max));
        }
        self.values
            .merge(other.values, |mine, theirs| *mine |= theirs);
        self.has_other_values |= other.has_other_values;
    }
}

impl Waiting {
    fn push(&mut self, parts: [&str; 3]) {
        self.text.extend(parts);
        self.lengths.push(parts.map(str::len));
    }
}

impl Setters {
    fn note(&mut self, step: &str) {
        if self.0.len() <= MAX_SETTERS && !self.0.iter().any(|known| known == step) {
            let is_full = self.0.len() == MAX_SETTERS;
            self.0.push(if is_full { "another" } else { step }.into());
        }
    }

    fn merge(&mut self, other: Self) {
        other.0.iter().for_each(|step| self.note(step));
    }
}

/// Reads a number, also one that is stored as text: from a CSV file, a BigInt or a codec.
pub fn number_in(value: Value) -> Option<f64> {
    match value.json {
        Json::Number(number) => Some(*number),
        json => {
            let text = json
                .get("$")
                .and(json.get("value"))
                .unwrap_or(json)
                .text()?;
            text.parse().ok().filter(|number: &f64| number.is_finite())
        }
    }
}
