//! Counts keys in bounded memory, and knows how far off each count may be.
//!
//! A full table forgets its rarer half. A key that is added later may have been among those, so its
//! `missed` starts at the highest count that was forgotten. This is the Space-Saving algorithm with
//! eviction in batches: a key with more than `1 / KEPT` of all additions is in the table at the
//! end.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::answers::Count;

/// Holds up to twice `KEPT` keys, each with a `T`.
#[derive(Default)]
pub struct Tally<T, const KEPT: usize> {
    entries: IndexMap<Box<str>, Entry<T>, FxBuildHasher>,
    most_forgotten: Count,
    is_closed: bool,
    /// How many additions a recount has not admitted.
    turned_away: Count,
}

pub struct Entry<T> {
    pub count: Count,
    /// The true count is higher by at most this.
    pub missed: Count,
    pub data: T,
}

impl<T: Default, const KEPT: usize> Tally<T, KEPT> {
    /// Counts `key`. During a recount a new key is ignored, and the result is `None`.
    pub fn add(&mut self, key: &str) -> Option<&mut Entry<T>> {
        let index = match self.entries.get_index_of(key) {
            Some(index) => index,
            None if self.is_closed => {
                self.turned_away += 1;
                return None;
            }
            None => self.admit(key),
        };
        let entry = &mut self.entries[index];
        entry.count += 1;
        Some(entry)
    }

    /// Keeps the keys that it has, admits no more, and starts again from 0. If the same input is
    /// then added, every count is exact.
    pub fn begin_recount(&mut self) {
        (self.is_closed, self.turned_away) = (true, 0);
        for entry in self.entries.values_mut() {
            (entry.count, entry.missed) = (0, 0);
        }
    }

    /// A copy that is ready for a recount. `emptied` does the same for each key's data.
    pub fn for_recount(&self, emptied: impl Fn(&T) -> T) -> Self {
        let entries = self.entries.iter().map(|(key, entry)| {
            let (count, missed, data) = (0, 0, emptied(&entry.data));
            (
                key.clone(),
                Entry {
                    count,
                    missed,
                    data,
                },
            )
        });
        Self {
            entries: entries.collect(),
            most_forgotten: self.most_forgotten,
            is_closed: true,
            turned_away: 0,
        }
    }

    /// Takes in the counts of another input. The table may then hold more than its limit.
    pub fn merge(&mut self, mut other: Self, merge_data: impl Fn(&mut T, T)) {
        let (my_unknown, their_unknown) = (self.most_unknown(), other.most_unknown());
        for (key, mine) in &mut self.entries {
            if !other.entries.contains_key(key) {
                mine.missed += their_unknown;
            }
        }
        for (key, mut theirs) in other.entries.drain(..) {
            if let Some(mine) = self.entries.get_mut(&key) {
                mine.count += theirs.count;
                mine.missed += theirs.missed;
                merge_data(&mut mine.data, theirs.data);
            } else {
                theirs.missed += my_unknown;
                self.entries.insert(key, theirs);
            }
        }
        self.most_forgotten += other.most_forgotten;
        self.turned_away += other.turned_away;
    }

    pub fn get(&self, key: &str) -> Option<&Entry<T>> {
        self.entries.get(key)
    }

    /// The keys in the order in which they entered the table.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Entry<T>)> {
        self.entries.iter().map(|(key, entry)| (&**key, entry))
    }

    pub fn entries_mut(&mut self) -> impl Iterator<Item = &mut Entry<T>> {
        self.entries.values_mut()
    }

    /// No key that is absent was added more often than this.
    pub fn most_forgotten(&self) -> Count {
        self.most_forgotten
    }

    fn most_unknown(&self) -> Count {
        if self.is_closed {
            self.turned_away
        } else {
            self.most_forgotten
        }
    }

    fn admit(&mut self, key: &str) -> usize {
        if self.entries.len() >= 2 * KEPT {
            let at_most = |entry: &Entry<T>| entry.count + entry.missed;
            let mut bounds: Vec<_> = self.entries.values().map(at_most).collect();
            let median = *bounds.select_nth_unstable(KEPT - 1).1;
            self.entries.retain(|_, entry| at_most(entry) > median);
            self.most_forgotten = median;
        }
        let entry = Entry {
            count: 0,
            missed: self.most_forgotten,
            data: T::default(),
        };
        self.entries.insert_full(key.into(), entry).0
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn its_bounds_hold_and_a_recount_is_exact(
            keys in prop::collection::vec(prop_oneof![0..3u32, 0..30u32, 0..3000u32], 0..600),
            is_sorted: bool,
            merged_from in 0..900usize,
        ) {
            let mut keys: Vec<_> = keys.iter().map(u32::to_string).collect();
            if is_sorted {
                keys.sort();
            }
            let mut tally = Tally::<(), 8>::default();
            let mut second = Tally::<(), 8>::default();
            let mut truth = HashMap::<&str, Count>::new();
            for (index, key) in keys.iter().enumerate() {
                if index < merged_from { &mut tally } else { &mut second }.add(key);
                *truth.entry(key).or_default() += 1;
                prop_assert!(tally.entries.len() <= 16);
            }
            tally.merge(second, |(), ()| {});
            prop_assert!(tally.most_forgotten() <= keys.len() as Count / 8);
            for (&key, count) in &truth {
                let bounds = match tally.entries.get(key) {
                    Some(entry) => entry.count..=entry.count + entry.missed,
                    None => 0..=tally.most_forgotten(),
                };
                prop_assert!(bounds.contains(count));
            }

            tally.begin_recount();
            for key in &keys {
                tally.add(key);
            }
            for (key, entry) in tally.iter() {
                prop_assert_eq!((entry.count, entry.missed), (truth[key], 0));
            }
        }
    }
}
