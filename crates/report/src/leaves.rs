//! The values that a row had when it failed, each under a path such as `user.country`.

use std::collections::VecDeque;

use crate::history::Row;
use crate::json::Json;

/// The most values of one row that are compared. Those nearer to the top come first.
pub const MAX_LEAVES: usize = 256;

/// A longer path or value is not compared.
const MAX_BYTES: usize = 200;

/// An object that is deeper or has more keys is one value. The second is likely a lookup table.
const MAX_OBJECT_DEPTH: usize = 3;
const MAX_OBJECT_KEYS: usize = 64;

/// A field, or a property within one.
struct Place<'a> {
    path: String,
    depth: usize,
    /// What was there after each step that set the field, latest first, back to when it was absent.
    versions: Vec<(usize, &'a Json<'a>)>,
}

/// Calls `visit` with the path, the value's text, and the name of the step that put it there.
pub fn for_each_leaf(row: &Row, mut visit: impl FnMut(&str, &str, &str)) {
    let values_of = |step: usize| row.passed[step].values;
    let fields = row.history().into_iter().map(|(name, changes)| Place {
        path: path_to("", &name),
        depth: 0,
        versions: (changes.iter().rev())
            .map_while(|change| Some((change.step, values_of(change.step).resolve(change.value?))))
            .collect(),
    });
    let fields = fields.filter(|place| !place.versions.is_empty());
    let mut places: VecDeque<_> = fields.take(MAX_LEAVES).collect();
    let mut room = MAX_LEAVES - places.len();

    while let Some(place) = places.pop_front() {
        let (latest_step, value) = place.versions[0];
        let values = values_of(latest_step);
        let members = values.plain(value).unwrap_or_default();
        let opens = (1..=MAX_OBJECT_KEYS.min(room + 1)).contains(&members.len());
        if opens && place.depth < MAX_OBJECT_DEPTH {
            room = room + 1 - members.len();
            places.extend(members.iter().map(|(key, _)| {
                Place {
                    path: path_to(&place.path, &values.name(key)),
                    depth: place.depth + 1,
                    versions: (place.versions.iter())
                        .map_while(|&(step, holder)| {
                            Some((step, values_of(step).property(holder, key)?))
                        })
                        .collect(),
                }
            }));
            continue;
        }
        let shown = values.show(value, MAX_BYTES);
        if shown.is_whole && place.path.len() <= MAX_BYTES {
            // A step that copies a value, as a validator does, has not put it there.
            let unchanged = place.versions[1..]
                .iter()
                .take_while(|&&(step, was)| values.is_same(value, (values_of(step), was)));
            let step = unchanged.last().map_or(latest_step, |&(step, _)| step);
            visit(&place.path, &shown.text, row.passed[step].name);
        }
    }
}

/// A key with a dot in it is quoted, so that no two places have one path.
fn path_to(holder: &str, key: &str) -> String {
    if key.is_empty() || key.contains(['.', '[']) {
        format!("{holder}[{}]", serde_json::Value::from(key))
    } else if holder.is_empty() {
        key.to_owned()
    } else {
        format!("{holder}.{key}")
    }
}
