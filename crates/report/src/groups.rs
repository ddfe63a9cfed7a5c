//! The failures by step and cause, and within each group the values of its rows.

use std::borrow::Cow;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use crate::cause::Cause;
use crate::history::Row;
use crate::leaves::{MAX_LEAVES, for_each_leaf};
use crate::pattern::Pattern;
use crate::record::Place;
use crate::tally::{Entry, Tally};
use crate::value::clip;

const KEPT_STEPS: usize = 100;
const KEPT_GROUPS: usize = 500;
const KEPT_VALUES: usize = 4;
const MAX_SETTERS: usize = 3;
const MAX_PATH_BYTES: usize = 1000;
const MAX_SETTER_BYTES: usize = 100;

pub const SAMPLES_PER_GROUP: usize = 20;

/// For the samples of all groups together.
const SAMPLE_BYTES: usize = 3_000_000;

#[derive(Default)]
pub struct Groups {
    pub total: u64,
    /// By the path of the type that failed.
    pub steps: Tally<(), KEPT_STEPS>,
    pub causes: Tally<Group, KEPT_GROUPS>,
    bytes_since_thinning: usize,
}

#[derive(Default)]
pub struct Group {
    pub path: String,
    pub name: String,
    pub pattern: Pattern,
    /// Of its first row.
    pub place: Place<'static>,
    /// For each field its values, and for each value the steps that set it.
    pub fields: Tally<Tally<Setters, KEPT_VALUES>, MAX_LEAVES>,
    /// Rows, as JSON.
    pub samples: Vec<String>,
    /// The values of its first row wait here for a second. Where all messages differ, none comes,
    /// and building `fields` for each row would be most of the work.
    waiting: Leaves,
}

/// Fields, values and steps, end to end in one allocation.
#[derive(Default)]
struct Leaves {
    text: String,
    lengths: Vec<[usize; 3]>,
}

#[derive(Default)]
pub struct Setters(pub Vec<String>);

impl Groups {
    /// Counts a failure. `sample` is called if its group wants one more.
    pub fn add<E>(
        &mut self,
        (row, cause, place): (&Row, Cause, &Place),
        sample: Option<impl FnOnce() -> Result<String, E>>,
    ) -> Result<(), E> {
        self.total += 1;
        let path = bounded(&row.path);
        self.steps.add(&path);
        let pattern = cause.pattern();
        // The lengths keep the three parts from running into one another.
        let lengths = format!("{} {} ", path.len(), cause.name.len());
        let key = [&lengths, &*path, &cause.name, pattern.key()].concat();
        let Some(Entry {
            count, data: group, ..
        }) = self.causes.add(&key)
        else {
            return Ok(());
        };
        if *count == 1 {
            group.path = path.into_owned();
            group.name = cause.name;
            group.pattern = pattern;
            group.place = place.to_kept();
        } else {
            group.pattern.merge(&pattern);
        }
        for_each_leaf(row, |field, text, step| {
            group
                .waiting
                .push([field, text, &clip(step, MAX_SETTER_BYTES)])
        });
        if *count > 1 {
            group.count_waiting();
        }

        if let Some(sample) = sample.filter(|_| group.samples.len() < SAMPLES_PER_GROUP) {
            let sample = sample()?;
            self.bytes_since_thinning += sample.len();
            group.samples.push(sample);
            if self.bytes_since_thinning > SAMPLE_BYTES {
                self.thin_samples();
            }
        }
        Ok(())
    }

    /// Call this after the last row.
    pub fn finish(&mut self) {
        for group in self.causes.entries_mut() {
            group.data.count_waiting();
        }
        self.thin_samples();
    }

    /// See [`Tally::begin_recount`].
    pub fn begin_recount(&mut self) {
        self.total = 0;
        self.steps.begin_recount();
        self.causes.begin_recount();
        for Entry { data: group, .. } in self.causes.entries_mut() {
            group.samples.clear();
            group.fields.begin_recount();
            for field in group.fields.entries_mut() {
                field.data.begin_recount();
            }
        }
    }

    /// Drops samples until they fit. Those that stand for the most rows stay.
    fn thin_samples(&mut self) {
        let mut groups: Vec<_> = self.causes.entries_mut().collect();
        let mut claims = Vec::new();
        for (index, group) in groups.iter_mut().enumerate() {
            let samples = group.data.samples.drain(..).zip(1..);
            claims.extend(samples.map(|(sample, nth)| (group.count / nth, index, sample)));
        }
        claims.sort_by_key(|&(rows, ..)| std::cmp::Reverse(rows));
        let mut room = SAMPLE_BYTES;
        for (_, index, sample) in claims {
            if let Some(left) = room.checked_sub(sample.len()) {
                room = left;
                groups[index].data.samples.push(sample);
            }
        }
        self.bytes_since_thinning = 0;
    }
}

impl Group {
    fn count_waiting(&mut self) {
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
}

impl Leaves {
    fn push(&mut self, parts: [&str; 3]) {
        self.text.extend(parts);
        self.lengths.push(parts.map(str::len));
    }
}

impl Setters {
    fn note(&mut self, step: &str) {
        if self.0.len() <= MAX_SETTERS && !self.0.iter().any(|known| known == step) {
            let is_full = self.0.len() == MAX_SETTERS;
            self.0.push(if is_full {
                "another".into()
            } else {
                step.into()
            });
        }
    }
}

/// A path that is too long to keep has a hash in the place of its start.
fn bounded(path: &str) -> Cow<'_, str> {
    if path.len() <= MAX_PATH_BYTES {
        return path.into();
    }
    let hash = BuildHasherDefault::<DefaultHasher>::default().hash_one(path);
    let end = &path[path.ceil_char_boundary(path.len() - MAX_PATH_BYTES)..];
    format!("{hash:x}…{end}").into()
}
