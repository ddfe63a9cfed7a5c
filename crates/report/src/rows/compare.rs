//! Whether two values are equal, and where they differ. Each may be from another piece of a log.

use std::borrow::Cow;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::rows::json::Json;
use crate::rows::value::{Value, path_to};

/// What lies deeper is compared as one value.
const MAX_PATH_DEPTH: usize = 32;

/// The pairs of objects met so far, so that comparing circular values ends.
#[derive(Default)]
struct Met<'a>(FxHashSet<[*const Json<'a>; 2]>);

/// A path, and what was there before and after. An absent value is `None`.
pub type OnDifference<'v, 'a> = dyn FnMut(&str, Option<Value<'a>>, Option<Value<'a>>) + 'v;

/// The order of an object's keys does not matter.
pub fn is_same<'a>(one: Value<'a>, other: Value<'a>) -> bool {
    let mut met = Met::default();
    let mut waiting = Vec::new();
    let mut next = Some((one, other));
    while let Some((one, other)) = next {
        match (one.json, other.json) {
            (Json::List(_) | Json::Object(_), _) if !met.is_new(one, other) => {}
            (Json::List(mine), Json::List(theirs)) => {
                if mine.len() != theirs.len() {
                    return false;
                }
                let pairs = mine.iter().zip(theirs);
                waiting.extend(pairs.map(|(a, b)| (one.values.at(a), other.values.at(b))));
            }
            (Json::Object(_), Json::Object(_))
                if one.members().is_some() == other.members().is_some() =>
            {
                for pair in paired_members(one, other).into_values() {
                    let (Some(mine), Some(theirs)) = pair else {
                        return false;
                    };
                    waiting.push((mine, theirs));
                }
            }
            (mine, theirs) if mine != theirs => return false,
            _ => {}
        }
        next = waiting.pop();
    }
    true
}

/// Visits the innermost places at which two values differ. `path` is that of the values themselves.
pub fn for_each_difference<'a>(
    path: &str,
    before: Value<'a>,
    after: Value<'a>,
    visit: &mut OnDifference<'_, 'a>,
) {
    let met = Met::default();
    Differences { met, visit }.walk(path, (Some(before), Some(after)), 0);
}

struct Differences<'v, 'a> {
    met: Met<'a>,
    visit: &'v mut OnDifference<'v, 'a>,
}

type Pair<'a> = (Option<Value<'a>>, Option<Value<'a>>);

impl<'a> Differences<'_, 'a> {
    fn walk(&mut self, path: &str, pair: Pair<'a>, depth: usize) {
        let (Some(before), Some(after)) = pair else {
            return (self.visit)(path, pair.0, pair.1);
        };
        let opens = depth < MAX_PATH_DEPTH;
        if opens && before.members().is_some() && after.members().is_some() {
            if self.met.is_new(before, after) {
                for (key, pair) in paired_members(before, after) {
                    self.walk(&path_to(path, &key), pair, depth + 1);
                }
            }
        } else if opens && let (Some(old), Some(new)) = (before.items(), after.items()) {
            if self.met.is_new(before, after) {
                self.walk_items(path, old.collect(), new.collect(), depth);
            }
        } else if !is_same(before, after) {
            (self.visit)(path, pair.0, pair.1);
        }
    }

    fn walk_items(
        &mut self,
        path: &str,
        mut old: Vec<Value<'a>>,
        mut new: Vec<Value<'a>>,
        depth: usize,
    ) {
        // Skip the equal tail, or one inserted item would make all the later ones differ.
        if old.len() != new.len() {
            let from_the_end = old.iter().rev().zip(new.iter().rev());
            let moved = from_the_end.take_while(|&(&a, &b)| is_same(a, b)).count();
            old.truncate(old.len() - moved);
            new.truncate(new.len() - moved);
        }
        for index in 0..old.len().max(new.len()) {
            let pair = (old.get(index).copied(), new.get(index).copied());
            self.walk(&format!("{path}[{index}]"), pair, depth + 1);
        }
    }
}

impl<'a> Met<'a> {
    fn is_new(&mut self, one: Value<'a>, other: Value<'a>) -> bool {
        self.0
            .insert([one.json, other.json].map(std::ptr::from_ref))
    }
}

/// Pairs the members of two objects by key. A tagged value, such as a Date, has its tag and its
/// content as members.
fn paired_members<'a>(
    one: Value<'a>,
    other: Value<'a>,
) -> IndexMap<Cow<'a, str>, Pair<'a>, FxBuildHasher> {
    let members_of = |Value { json, values }: Value<'a>| {
        let members = values.plain(json).or(json.members()).unwrap_or_default();
        members
            .iter()
            .map(move |(key, json)| (values.name(key), Some(values.at(json))))
    };
    let mut pairs: IndexMap<_, Pair, _> = members_of(one)
        .map(|(key, value)| (key, (value, None)))
        .collect();
    for (key, value) in members_of(other) {
        pairs.entry(key).or_default().1 = value;
    }
    pairs
}
