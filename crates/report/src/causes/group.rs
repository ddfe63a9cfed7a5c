//! What is kept of the failures in one group: their message, their values, and some of their rows.

use std::borrow::Cow;
use std::fmt::Write;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use crate::answers::{Count, Place, Range};
use crate::causes::cause::Chain;
use crate::causes::pattern::{Filling, Pattern};
use crate::causes::quotes::{Scalar, Scalars};
use crate::causes::samples::Samples;
use crate::causes::tally::Tally;
use crate::rows::history::Row;
use crate::rows::json::Json;
use crate::rows::leaves::{Leaf, MAX_LEAF_BYTES, MAX_LEAVES};
use crate::rows::value::{Value, clip};

const KEPT_VALUES: usize = 4;
const KEPT_QUOTED_FIELDS: usize = 8;
const KEPT_QUOTED_VALUES: usize = 128;
const MAX_SETTERS: usize = 3;
const MAX_PATH_BYTES: usize = 1000;
const MAX_STEP_BYTES: usize = 100;

/// All that tells causes apart, besides their messages.
#[derive(Clone, Default)]
pub struct Kind {
    /// Of the type that failed.
    pub path: String,
    pub name: String,
    /// That of the innermost cause, if the error has one.
    pub cause_name: Option<String>,
    pub status: Option<u16>,
    pub code: Option<String>,
    subject: Option<String>,
    pub is_final: bool,
    /// For a child: the step of the journal's pipeline that it is under.
    pub each_step: Option<String>,
}

/// One failure, as far as the grouping goes.
pub struct Failure<'a> {
    pub kind: Kind,
    /// Of the innermost cause.
    pub pattern: Pattern,
    /// Of the error around that, if there is one.
    outer: Option<Pattern>,
    leaves: &'a [Leaf<'a>],
    quoted: Vec<(&'a Scalar<'a>, Filling)>,
}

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
    pub quotes: Tally<Quotes, KEPT_QUOTED_FIELDS>,
    pub samples: Samples,
    /// Its part of the index, as JSON strings that each end in a comma.
    pub keys: String,
    /// The values of its first row wait here for a second. Where all messages differ, none comes,
    /// and building `fields` for each row would be most of the work.
    waiting: Waiting,
}

#[derive(Default)]
pub struct Quotes {
    pub setters: Setters,
    /// Of those values that are numbers.
    pub range: Option<Range>,
    /// The others, and whether each is words.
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

impl Kind {
    /// Equal for two groups that have this kind and equal patterns.
    pub fn key_with(&self, pattern: &Pattern) -> String {
        let mut key = String::with_capacity(128);
        let optional = [&self.cause_name, &self.code, &self.subject].map(Option::as_deref);
        // The lengths keep the parts from running into one another.
        for part in [Some(&*self.path), Some(&*self.name)]
            .into_iter()
            .chain(optional)
        {
            if let Some(part) = part {
                let _ = write!(key, "{} {part}", part.len());
            }
            key.push(',');
        }
        let _ = write!(key, "{},{},", self.status.unwrap_or(0), self.is_final);
        key + pattern.key()
    }
}

impl<'a> Failure<'a> {
    pub fn of(
        row: &Row,
        chain: &Chain,
        each_step: Option<&str>,
        leaves: &'a [Leaf<'a>],
        scalars: &'a Scalars<'a>,
    ) -> Self {
        let (outermost, cause) = (chain.outermost(), chain.causes().last());
        let mut quoted: Vec<(&Scalar, _)> = Vec::new();
        let pattern = cause
            .unwrap_or(outermost)
            .pattern(scalars, &mut |scalar, filling| {
                if quoted.iter().all(|(known, _)| known.field != scalar.field) {
                    quoted.push((scalar, filling));
                }
            });
        Self {
            kind: Kind {
                path: bounded(&row.path).into_owned(),
                name: outermost.name.clone(),
                cause_name: cause.map(|cause| cause.name.clone()),
                status: chain.status(),
                code: chain.code(),
                subject: chain.subject(),
                is_final: row.is_final(),
                each_step: each_step.map(|step| clip(step, MAX_STEP_BYTES).into_owned()),
            },
            pattern,
            outer: cause.map(|_| outermost.pattern(scalars, &mut |_, _| {})),
            leaves,
            quoted,
        }
    }
}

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

    /// An empty group that counts exactly those values which this one has.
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

/// Also a number that is kept as text, as in a row from CSV, in a BigInt or by a codec.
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

/// A path that is too long to keep has a hash in the place of its start.
pub fn bounded(path: &str) -> Cow<'_, str> {
    if path.len() <= MAX_PATH_BYTES {
        return path.into();
    }
    let hash = BuildHasherDefault::<DefaultHasher>::default().hash_one(path);
    let end = &path[path.ceil_char_boundary(path.len() - MAX_PATH_BYTES)..];
    format!("{hash:x}…{end}").into()
}
