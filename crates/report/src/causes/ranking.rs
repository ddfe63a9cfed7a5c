//! A group as it is reported: what its rows have in common, with what sets them apart first.

use std::cmp::Reverse;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use serde_json::value::RawValue;

use crate::answers::{self, Common, Count, InnermostCause, Quoted, QuotedValue};
use crate::causes::census::Settled;
use crate::causes::group::Group;
use crate::causes::passed::{AtStep, Passed};
use crate::error::Result;

const MAX_COMMON: usize = 10;
const MAX_QUOTED_VALUES: usize = 5;

/// A quoted value that was seen once is only an example. A file with more rows than this is not
/// read again just to make that count exact.
const MAX_ROWS_RECOUNTED_FOR_EXAMPLES: Count = 10_000;

/// A bonus for a value that the message mentions. Without it, a score is between -1 and 1.
const FOR_A_MENTION: f64 = 0.5;

/// A value is not a suspect if passed rows have it at least this often, relative to the group.
const ABOUT_AS_OFTEN: f64 = 0.9;

/// What a group is told apart by.
pub struct Suspects {
    quoted: Vec<Quoted>,
    common: Vec<Common>,
}

/// A value of a group's rows.
struct Candidate<'a> {
    field: &'a str,
    text: &'a str,
    set_by: &'a [String],
    count: Count,
    missed: Count,
}

/// Where a value occurs, over all groups.
#[derive(Default)]
struct Spread {
    rows: Count,
    groups_sharing_it: usize,
}

/// What has to be counted among the passed rows, before the groups can be compared with them.
pub fn questions_for(groups: &[Settled]) -> Passed {
    let mut passed = Passed::default();
    for Settled { group, .. } in groups {
        let path = &group.kind.path;
        passed.ask_for_step(path);
        for value in common_in(group) {
            passed.ask(path, value.field, Some(value.text));
        }
        for (field, _) in group.quotes.iter() {
            passed.ask(path, field, None);
        }
    }
    passed
}

/// One for each group.
pub fn suspects_of(groups: &[Settled], passed: &Passed) -> Vec<Suspects> {
    let groups = || groups.iter().map(|settled| &settled.group);
    let mut spreads = FxHashMap::<_, Spread>::default();
    for value in groups().flat_map(common_in) {
        spreads
            .entry((value.field, value.text))
            .or_default()
            .groups_sharing_it += 1;
    }
    for value in groups().flat_map(values_in) {
        if let Some(spread) = spreads.get_mut(&(value.field, value.text)) {
            spread.rows += value.count;
        }
    }

    let all_rows: Count = groups().map(|group| group.count).sum();
    let share = |part: Count, whole: Count| part as f64 / whole.max(1) as f64;
    let suspects = groups().map(|group| {
        let message = group.pattern.message();
        let compared = passed.at(&group.kind.path);
        let scored = common_in(group).filter_map(|value| {
            let spread = &spreads[&(value.field, value.text)];
            let is_everywhere = groups().len() > 1 && spread.groups_sharing_it == groups().len();
            let here = share(value.count, group.count);
            let passed = compared.and_then(|step| step.count_of(value.field, value.text));
            let elsewhere = match passed.zip(compared) {
                Some((passed, step)) => {
                    Some(share(passed, step.rows)).filter(|&it| it < here * ABOUT_AS_OFTEN)?
                }
                None => share(spread.rows - value.count, all_rows - group.count),
            };
            let quotes = group.quotes.get(value.field);
            let is_quoted = quotes.is_some_and(|quotes| quotes.count * 2 > group.count);
            let bonus = if value.is_named_in(&message) {
                FOR_A_MENTION
            } else {
                0.0
            };
            // A value that every group has goes last, unless passed rows show that it is unusual.
            let rank = (is_everywhere && passed.is_none(), !is_quoted);
            Some((rank, here - elsewhere + bonus, value, is_everywhere, passed))
        });
        let mut scored: Vec<_> = scored.collect();
        scored.sort_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
        let best = scored.into_iter().take(MAX_COMMON);
        let common = best.map(|(_, _, value, is_everywhere, passed)| Common {
            field: value.field.into(),
            text: value.text.into(),
            count: value.count,
            missed: value.missed,
            set_by: value.set_by.into(),
            is_everywhere,
            passed,
        });
        Suspects {
            quoted: quoted_in(group, compared),
            common: common.collect(),
        }
    });
    suspects.collect()
}

pub fn as_answer(group: Group, suspects: Suspects, passed: &Passed) -> Result<answers::Group> {
    let Group {
        kind,
        pattern,
        outer,
        ..
    } = group;
    Ok(answers::Group {
        compared: passed.at(&kind.path).map(|step| step.rows),
        path: kind.path,
        name: kind.name,
        message: outer.as_ref().unwrap_or(&pattern).message(),
        status: kind.status,
        code: kind.code,
        cause: kind.cause_name.map(|name| InnermostCause {
            name,
            message: pattern.message(),
        }),
        is_final: kind.is_final,
        is_of_children: kind.each_step.is_some(),
        each_step: kind.each_step,
        count: group.count,
        missed: group.missed,
        quoted: suspects.quoted,
        common: suspects.common,
        first: group.first.1,
        samples: group.samples.into_rows(),
        keys: RawValue::from_string(format!("[{}]", group.keys.trim_end_matches(',')))?,
    })
}

impl Suspects {
    /// Whether each of its counts is the true one.
    pub fn are_exact(&self) -> bool {
        let is_exact =
            |it: &Quoted| it.missed == 0 && it.values.iter().all(|value| value.missed == 0);
        self.common.iter().all(|value| value.missed == 0) && self.quoted.iter().all(is_exact)
    }
}

fn quoted_in(group: &Group, compared: Option<&AtStep>) -> Vec<Quoted> {
    let fields: IndexSet<_> = group.pattern.varying_fields().collect();
    let quoted = fields.into_iter().filter_map(|field| {
        let entry = group.quotes.get(field)?;
        let (quotes, missed) = (&entry.data, group.missed + entry.missed);
        let values = quotes.values.iter().filter(|(_, value)| {
            let is_cheap = value.missed == 0 || group.count <= MAX_ROWS_RECOUNTED_FOR_EXAMPLES;
            let is_example = value.count == 1 && value.data && is_cheap;
            value.count > 1 || is_example
        });
        let mut values: Vec<_> = values.collect();
        values.sort_by_key(|(_, value)| Reverse(value.count));
        let values = values
            .into_iter()
            .take(MAX_QUOTED_VALUES)
            .map(|(text, value)| QuotedValue {
                text: text.into(),
                count: value.count,
                missed: missed + value.missed,
            });
        let range = quotes.range.filter(|_| !quotes.has_other_values);
        Some(Quoted {
            field: field.into(),
            count: entry.count,
            missed,
            set_by: quotes.setters.0.clone(),
            range,
            passed_range: range.and(compared).and_then(|step| step.range_of(field)),
            values: values.collect(),
        })
    });
    quoted.collect()
}

fn values_in(group: &Group) -> impl Iterator<Item = Candidate<'_>> {
    group.fields.iter().flat_map(move |(field, values)| {
        values.data.iter().map(move |(text, value)| Candidate {
            field,
            text,
            set_by: &value.data.0,
            count: value.count,
            missed: group.missed + values.missed + value.missed,
        })
    })
}

/// The values that at least half of the rows have, or may have if the counts are inexact. In a
/// group of two, both rows must have it.
fn common_in(group: &Group) -> impl Iterator<Item = Candidate<'_>> {
    values_in(group).filter(|value| {
        let at_most = value.count + value.missed - group.missed;
        at_most * 2 >= group.count && value.count >= group.count.min(2)
    })
}

impl Candidate<'_> {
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
