//! Decides which failures belong together.
//!
//! Failures with the same kind and pattern have one _shape_, such as `no rate for _`. What a row
//! has in the blanks, such as `CHF`, is its _wording_. If nearly all rows say CHF or JPY, those
//! should be two groups; if there are fifty currencies, one. That is known only at the end. So a
//! shape counts each of its first few wordings in a _cell_, and all others in one more, and
//! [`Census::settle`] makes the groups from the cells.

use std::mem;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use serde_json::value::RawValue;

use crate::answers::Count;
use crate::causes::cause::Chain;
use crate::causes::failure::Failure;
use crate::causes::group::Group;
use crate::causes::quotes::Scalars;
use crate::causes::samples::{SAMPLE_BYTES, Samples};
use crate::causes::tally::{Entry, Tally};
use crate::error::Result;
use crate::rows::history::Row;
use crate::rows::leaves::leaves_before;
use crate::rows::record::Place;
use crate::rows::value::Value;

const KEPT_SHAPES: usize = 500;
const KEPT_WORDINGS: usize = 32;

/// The most cells for wordings in one shape, and in all shapes together.
const CELLS_PER_SHAPE: usize = 8;
const MAX_CELLS: usize = 1000;

/// A wording is large if it has `LARGE_SHARE` of its shape's rows. Large wordings become separate
/// groups if there are at most `MAX_LARGE_WORDINGS`, and together they have `JOINT_SHARE`.
const MAX_LARGE_WORDINGS: usize = 5;
const LARGE_SHARE: f64 = 0.05;
const JOINT_SHARE: f64 = 0.9;

/// How many of a message's words are tried as blanks, in the search for the group that it fits.
const MAX_TRIED_WORDS: usize = 4;

pub const INDEX_BYTES: u32 = 16_000_000;
const BYTES_PER_KEY: usize = 8;

#[derive(Default)]
pub struct Census {
    shapes: Tally<Shape, KEPT_SHAPES>,
    /// How many failures this pass over the file has counted.
    pub count: Count,
    /// How many cells for wordings were made. A recount makes no more.
    cells: usize,
    wants_samples: bool,
    bytes_since_thinning: usize,
    /// The bytes left for the index of keys. `None` if it is not wanted, or grew too large.
    index_room: Option<usize>,
}

#[derive(Default)]
struct Shape {
    wordings: Tally<(), KEPT_WORDINGS>,
    cells: Vec<(String, Group)>,
    rest: Group,
}

/// A failed row, or a failed child.
pub struct Failed<'a> {
    pub row: &'a Row<'a>,
    pub thrown: Value<'a>,
    pub place: &'a Place<'a>,
    /// For a child: the step of the journal's pipeline that it is under.
    pub each_step: Option<&'a str>,
    /// The keys of the ancestors for which this is the first failed child.
    pub ancestors: &'a [String],
}

pub struct Settled {
    pub group: Group,
    /// The cells that this group was made from: the index of the shape, and the index of the cell,
    /// or `None` for the shape's `rest`.
    cells: Vec<(usize, Option<usize>)>,
    /// Whether it was kept apart from the others of its shape.
    is_large: bool,
}

impl Census {
    pub fn new(wants_samples: bool) -> Self {
        Self {
            wants_samples,
            index_room: wants_samples.then_some(INDEX_BYTES as usize),
            ..Self::default()
        }
    }

    /// Counts a failure. `describe` is called if its group wants it as a sample.
    pub fn add(
        &mut self,
        failed: &Failed,
        describe: impl FnOnce() -> Result<Box<RawValue>>,
    ) -> Result<()> {
        let Failed { row, place, .. } = *failed;
        self.count += 1;
        let position = self.count;
        let leaves = leaves_before(row, row.passed.len());
        let scalars = Scalars::of(&leaves, place.key.as_deref());
        let failure = Failure::of(
            row,
            &Chain::of(failed.thrown),
            failed.each_step,
            &leaves,
            &scalars,
        );
        let Some(shape) = self.shapes.add(&failure.kind.key_with(&failure.pattern)) else {
            return Ok(());
        };
        let cell = shape
            .data
            .cell_for(failure.pattern.wording(), &mut self.cells);
        cell.add(failure, || (position, place.to_kept()));

        if self.wants_samples && cell.samples.wants(position) {
            let sample = describe()?;
            self.bytes_since_thinning += sample.get().len();
            cell.samples.add(position, sample);
        }
        if let Some(room) = self.index_room {
            let keys = failed
                .ancestors
                .iter()
                .map(String::as_str)
                .chain(place.key.as_deref());
            self.index_room =
                room.checked_sub(keys.clone().map(|key| key.len() + BYTES_PER_KEY).sum());
            for key in keys {
                cell.keys.extend([&*serde_json::to_string(key)?, ","]);
            }
            if self.index_room.is_none() {
                self.all_cells().for_each(|cell| cell.keys = String::new());
            }
        }
        if self.bytes_since_thinning > SAMPLE_BYTES {
            self.bytes_since_thinning = 0;
            Samples::thin(self.all_cells().map(|cell| (cell.count, &mut cell.samples)));
        }
        Ok(())
    }

    pub fn has_index(&self) -> bool {
        self.index_room.is_some()
    }

    /// An upper bound on the rows of any cause that was dropped to save memory.
    pub fn most_forgotten(&self) -> Count {
        self.shapes.most_forgotten()
    }

    /// Takes the groups out, largest first. The flag says that a large wording appeared after the
    /// cells ran out, so its rows are still in `rest`. A recount gives it a cell.
    pub fn settle(&mut self) -> (Vec<Settled>, bool) {
        let mut parts = Vec::new();
        let mut has_late_wording = false;
        for (index, shape) in self.shapes.entries_mut().enumerate() {
            has_late_wording |= settle_shape(index, shape, &mut parts);
        }
        let mut groups = join(parts);
        groups.iter_mut().for_each(|it| it.group.count_waiting());
        groups.sort_by_key(|it| (-it.group.count, it.group.first.0));
        Samples::thin(
            groups
                .iter_mut()
                .map(|it| (it.group.count, &mut it.group.samples)),
        );
        (groups, has_late_wording)
    }

    /// Prepares a second pass over the file, which counts exactly the shapes and wordings that were
    /// settled on, and the values that `groups` have. A cell that is in none of `groups` collects
    /// its values from scratch.
    pub fn begin_recount(&mut self, groups: &[Settled]) {
        let mut shapes = mem::take(&mut self.shapes);
        shapes.begin_recount();
        let mut entries: Vec<_> = shapes.entries_mut().map(|entry| &mut entry.data).collect();
        entries
            .iter_mut()
            .for_each(|shape| shape.wordings.begin_recount());
        for Settled { group, cells, .. } in groups {
            for &(shape, cell) in cells {
                let shape = &mut *entries[shape];
                *cell.map_or(&mut shape.rest, |cell| &mut shape.cells[cell].1) =
                    group.for_recount();
            }
        }
        *self = Self {
            shapes,
            cells: MAX_CELLS,
            ..Self::new(self.wants_samples)
        };
    }

    fn all_cells(&mut self) -> impl Iterator<Item = &mut Group> {
        self.shapes
            .entries_mut()
            .flat_map(|Entry { data: shape, .. }| {
                (shape.cells.iter_mut().map(|(_, cell)| cell)).chain([&mut shape.rest])
            })
    }
}

impl Shape {
    fn cell_for(&mut self, wording: Option<String>, all_cells: &mut usize) -> &mut Group {
        let Some(wording) = wording else {
            return &mut self.rest;
        };
        self.wordings.add(&wording);
        let index = match self.cells.iter().position(|(known, _)| *known == wording) {
            Some(index) => index,
            None if self.cells.len() == CELLS_PER_SHAPE || *all_cells == MAX_CELLS => {
                return &mut self.rest;
            }
            None => {
                *all_cells += 1;
                self.cells.push((wording, Group::default()));
                self.cells.len() - 1
            }
        };
        &mut self.cells[index].1
    }

    /// The wordings that become separate groups, given that the shape has `rows` rows.
    fn large_wordings(&self, rows: Count) -> Vec<String> {
        let is_large =
            |count: Count| count > 1 && count < rows && count as f64 >= LARGE_SHARE * rows as f64;
        let large: Vec<_> = self
            .wordings
            .iter()
            .filter(|(_, it)| is_large(it.count))
            .collect();
        let jointly: Count = large.iter().map(|(_, it)| it.count).sum();
        if large.len() > MAX_LARGE_WORDINGS || (jointly as f64) < JOINT_SHARE * rows as f64 {
            return Vec::new();
        }
        large
            .into_iter()
            .map(|(wording, _)| wording.to_owned())
            .collect()
    }
}

/// Moves the shape's groups into `parts`, and leaves an empty cell for each large wording. Returns
/// whether some large wording had no cell.
fn settle_shape(index: usize, entry: &mut Entry<Shape>, parts: &mut Vec<Settled>) -> bool {
    let shape = &mut entry.data;
    let large = shape.large_wordings(entry.count);
    let is_late = large
        .iter()
        .any(|wording| shape.cells.iter().all(|(known, _)| known != wording));
    let mut add = |mut group: Group, cell: Option<usize>| {
        group.missed = entry.missed;
        parts.extend((group.count > 0).then(|| Settled {
            group,
            cells: vec![(index, cell)],
            is_large: cell.is_some(),
        }));
    };
    let mut rest = mem::take(&mut shape.rest);
    for (wording, cell) in shape.cells.drain(..) {
        match large.iter().position(|it| *it == wording) {
            None => rest.merge(cell),
            position => add(cell, position),
        }
    }
    add(rest, None);
    shape
        .cells
        .extend(large.into_iter().map(|wording| (wording, Group::default())));
    is_late
}

/// Joins groups that differ only by chance. If a row has a field with the value "no", that word
/// becomes a blank in `"Up" has no director`, and the row gets a shape of its own. So two groups
/// are joined if they read the same with their constant blanks filled in, or with only some filled
/// in.
fn join(parts: Vec<Settled>) -> Vec<Settled> {
    let mut joined = IndexMap::<String, Vec<Settled>, FxBuildHasher>::default();
    let key_of = |Settled { group, .. }: &Settled, blanks: usize| {
        let is_text = |word: usize| word >= MAX_TRIED_WORDS || blanks & (1 << word) == 0;
        let pattern = group.pattern.with_words(is_text);
        (group.kind.key_with(&pattern), pattern)
    };
    for part in parts {
        joined.entry(key_of(&part, 0).0).or_default().push(part);
    }
    for index in 0..joined.len() {
        // Only a group that is alone under its key moves. Two that read the same are no accident.
        let [part] = &joined[index][..] else { continue };
        let words = if part.is_large {
            0
        } else {
            part.group.pattern.agreed_words()
        };
        let mut readings = (1..1 << words.min(MAX_TRIED_WORDS)).map(|blanks| key_of(part, blanks));
        let fit = readings.find_map(|(key, pattern)| Some((joined.get_index_of(&key)?, pattern)));
        if let Some((other, pattern)) =
            fit.filter(|(other, _)| *other != index && !joined[*other].is_empty())
            && let Some(mut part) = joined[index].pop()
        {
            // Join now: filling in the words below would remove the blanks that made it fit.
            let target = &mut joined[other][0];
            target.group.pattern = target.group.pattern.with_words(|_| true);
            part.group.pattern = pattern;
            target.take_in(part);
        }
    }
    let groups = joined.into_values().filter_map(|parts| {
        let filled = parts.into_iter().map(|mut part| {
            part.group.pattern = part.group.pattern.with_words(|_| true);
            part
        });
        filled.reduce(|mut whole, part| {
            whole.take_in(part);
            whole
        })
    });
    groups.collect()
}

impl Settled {
    fn take_in(&mut self, other: Self) {
        self.group.merge(other.group);
        self.cells.extend(other.cells);
    }
}
