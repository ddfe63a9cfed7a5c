//! What the rows of a group have in common, with what sets them apart from the others first.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use crate::groups::{Group, Groups};
use crate::tally::Entry;

const MAX_COMMON: usize = 10;

/// Added to a score, which is otherwise between -1 and 1.
const FOR_A_MENTION: f64 = 0.5;

pub struct Ranked<'a> {
    pub group: &'a Entry<Group>,
    pub message: String,
    pub common: Vec<Common<'a>>,
}

pub struct Common<'a> {
    pub field: &'a str,
    pub text: &'a str,
    pub set_by: &'a [String],
    pub count: u64,
    /// The true count is higher by at most this.
    pub missed: u64,
    /// Whether it is common in all the other groups too.
    pub is_everywhere: bool,
}

/// Where a value occurs, over all groups.
#[derive(Default)]
struct Spread {
    rows: u64,
    groups_sharing_it: usize,
}

/// The groups, largest first.
pub fn rank(groups: &Groups) -> Vec<Ranked<'_>> {
    let mut entries: Vec<_> = groups.causes.iter().map(|(_, entry)| entry).collect();
    entries.sort_by_key(|entry| Reverse(entry.count));
    let mut spreads = FxHashMap::<_, Spread>::default();
    for group in &entries {
        for value in values_in(group).filter(|value| value.is_common_in(group)) {
            let spread = spreads.entry((value.field, value.text)).or_default();
            spread.groups_sharing_it += 1;
        }
    }
    for value in entries.iter().flat_map(|group| values_in(group)) {
        if let Some(spread) = spreads.get_mut(&(value.field, value.text)) {
            spread.rows += value.count;
        }
    }

    let all_rows: u64 = entries.iter().map(|group| group.count).sum();
    let share = |part: u64, whole: u64| part as f64 / whole.max(1) as f64;
    let ranked = entries.iter().map(|&group| {
        let message = group.data.pattern.message();
        let common = values_in(group).filter(|value| value.is_common_in(group));
        let scored = common.map(|mut value| {
            let spread = &spreads[&(value.field, value.text)];
            value.is_everywhere = entries.len() > 1 && spread.groups_sharing_it == entries.len();
            let elsewhere = share(spread.rows - value.count, all_rows - group.count);
            let bonus = if value.is_named_in(&message) {
                FOR_A_MENTION
            } else {
                0.0
            };
            (share(value.count, group.count) - elsewhere + bonus, value)
        });
        let mut scored: Vec<_> = scored.collect();
        scored.sort_by(|(a_score, a), (b_score, b)| {
            (a.is_everywhere.cmp(&b.is_everywhere)).then(b_score.total_cmp(a_score))
        });
        let best = scored.into_iter().take(MAX_COMMON);
        Ranked {
            group,
            message,
            common: best.map(|(_, value)| value).collect(),
        }
    });
    ranked.collect()
}

fn values_in(group: &Entry<Group>) -> impl Iterator<Item = Common<'_>> {
    group.data.fields.iter().flat_map(move |(field, values)| {
        values.data.iter().map(move |(text, value)| Common {
            field,
            text,
            set_by: &value.data.0,
            count: value.count,
            missed: group.missed + values.missed + value.missed,
            is_everywhere: false,
        })
    })
}

impl Common<'_> {
    /// Whether half of the rows have it, or may have. One row of two shares nothing.
    fn is_common_in(&self, group: &Entry<Group>) -> bool {
        let at_most = self.count + self.missed - group.missed;
        at_most * 2 >= group.count && (self.count > 1 || group.count == 1)
    }

    fn is_named_in(&self, message: &str) -> bool {
        let is_word = |word: &str| {
            let mut places = message.match_indices(word).filter(|_| !word.is_empty());
            places.any(|(at, _)| {
                !message[..at].ends_with(char::is_alphanumeric)
                    && !message[at + word.len()..].starts_with(char::is_alphanumeric)
            })
        };
        is_word(self.field) || is_word(self.text.trim_matches('"'))
    }
}
