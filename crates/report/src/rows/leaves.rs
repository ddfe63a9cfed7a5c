//! The values that a row had at some step, each under a path such as `user.country`.

use std::collections::VecDeque;

use crate::rows::compare::is_same;
use crate::rows::history::Row;
use crate::rows::value::{Value, path_to};

/// The most values of one row that are compared. Those nearer to the top come first.
pub const MAX_LEAVES: usize = 256;

/// A longer path or value is not compared.
pub const MAX_LEAF_BYTES: usize = 200;

/// An object that is deeper, or has more keys, counts as one value. One with very many keys is
/// probably a lookup table.
const MAX_OBJECT_DEPTH: usize = 3;
const MAX_OBJECT_KEYS: usize = 64;

pub struct Leaf<'a> {
    pub path: String,
    pub value: Value<'a>,
    /// The step that put it there.
    pub set_by: &'a str,
}

/// A field, or a property within one.
struct Place<'a> {
    path: String,
    depth: usize,
    /// What was there after each step that set the field, latest first, back to when it was absent.
    versions: Vec<(usize, Value<'a>)>,
}

impl Leaf<'_> {
    /// A text that only equal values have, unless that would be too long.
    pub fn text(&self) -> Option<String> {
        let shown = self.value.show(MAX_LEAF_BYTES);
        shown.is_whole.then_some(shown.text)
    }
}

/// The row's values just before the step at index `end` of [`Row::passed`].
pub fn leaves_before<'a>(row: &Row<'a>, end: usize) -> Vec<Leaf<'a>> {
    let fields = row
        .history_before(end)
        .into_iter()
        .map(|(name, changes)| Place {
            path: path_to("", &name),
            depth: 0,
            versions: (changes.iter().rev())
                .map_while(|change| Some((change.step, change.value?)))
                .collect(),
        });
    let fields = fields.filter(|place| !place.versions.is_empty());
    let mut places: VecDeque<_> = fields.take(MAX_LEAVES).collect();
    let mut room = MAX_LEAVES - places.len();
    let mut leaves = Vec::with_capacity(places.len());

    while let Some(place) = places.pop_front() {
        let (latest_step, value) = place.versions[0];
        let members = value.values.plain(value.json).unwrap_or_default();
        let opens = (1..=MAX_OBJECT_KEYS.min(room + 1)).contains(&members.len());
        if opens && place.depth < MAX_OBJECT_DEPTH {
            room = room + 1 - members.len();
            places.extend(members.iter().map(|(key, _)| {
                Place {
                    path: path_to(&place.path, &value.values.name(key)),
                    depth: place.depth + 1,
                    versions: (place.versions.iter())
                        .map_while(|&(step, holder)| Some((step, holder.property(key)?)))
                        .collect(),
                }
            }));
        } else if place.path.len() <= MAX_LEAF_BYTES {
            // A step that copies a value, as a validator does, has not put it there.
            let unchanged = place.versions[1..]
                .iter()
                .take_while(|&&(_, was)| is_same(value, was));
            let step = unchanged.last().map_or(latest_step, |&(step, _)| step);
            leaves.push(Leaf {
                path: place.path,
                value,
                set_by: row.passed[step].name,
            });
        }
    }
    leaves
}
