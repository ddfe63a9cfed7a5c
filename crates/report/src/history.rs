//! A row as the steps that made it, whether a snapshot or a log tells of them.

use std::borrow::Cow;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::json::{Json, Member};
use crate::value::Values;

/// What a history calls the fields that `patch` gave.
pub const PATCH: &str = "(patch)";

pub struct Step<'a> {
    pub name: &'a str,
    pub fields: &'a [Member<'a>],
    /// For reading its `fields`. Each piece of a log has its own.
    pub values: Values<'a>,
    pub error: Option<Thrown<'a>>,
    pub time: Option<usize>,
    pub parent: Option<usize>,
    /// The step of a snapshot, or the entry of a log.
    pub json: &'a Json<'a>,
}

/// What a step threw.
#[derive(Clone, Copy)]
pub struct Thrown<'a> {
    pub value: &'a Json<'a>,
    pub values: Values<'a>,
}

/// A saved row, which is a failure if its `last` step has an error.
pub struct Row<'a> {
    /// That of the type of `last`.
    pub path: Cow<'a, str>,
    pub last: &'a Step<'a>,
    /// The steps that passed, root first.
    pub passed: Vec<&'a Step<'a>>,
    /// Only for a log: its other failures, oldest first.
    pub attempts: Option<Vec<&'a Step<'a>>>,
}

/// What one of [`Row::passed`] did to a field.
pub struct Change<'a> {
    pub step: usize,
    /// Nothing if the step deleted the field.
    pub value: Option<&'a Json<'a>>,
}

/// The changes to each field, oldest first.
pub type History<'a> = IndexMap<Cow<'a, str>, Vec<Change<'a>>, FxBuildHasher>;

impl<'a> Step<'a> {
    /// Those of `steps` that passed on the way to this one, and this one if it did. Root first.
    pub fn passed_in(&'a self, steps: &'a [Self]) -> Vec<&'a Self> {
        let chain = std::iter::successors(Some(self), |step| Some(&steps[step.parent?]));
        let mut passed: Vec<_> = chain.filter(|step| step.error.is_none()).collect();
        passed.reverse();
        passed
    }
}

impl<'a> Row<'a> {
    /// The key that `bullmqFailures`, or the user's `setProps`, gave it.
    pub fn key(&self) -> Option<Cow<'a, str>> {
        match self.last.json.get("props")?.get("key")? {
            Json::Number(number) => Some(number.to_string().into()),
            key => self.last.values.text(key),
        }
    }

    pub fn history(&self) -> History<'a> {
        let mut history = History::default();
        for (index, step) in self.passed.iter().enumerate() {
            let root = step
                .json
                .get("root")
                .and_then(|root| step.values.plain(root));
            let set = root.unwrap_or_default().iter().chain(step.fields);
            let set = set.map(|(name, value)| (&**name, Some(value)));
            let removed = step.json.get("removed").and_then(Json::items);
            let removed = removed.unwrap_or_default().iter();
            let removed = removed.filter_map(|name| Some((name.text()?, None)));
            for (name, value) in set.chain(removed) {
                let changes = history.entry(step.values.name(name)).or_default();
                changes.pop_if(|last| last.step == index);
                let change = Change { step: index, value };
                if !(self.is_from_log() && self.repeats(&change, changes.last())) {
                    changes.push(change);
                }
            }
        }
        if self.is_from_log() {
            history.retain(|_, changes| !changes.is_empty());
        }
        history
    }

    /// A snapshot has what a step changed. A log has all that it returned.
    fn is_from_log(&self) -> bool {
        self.attempts.is_some()
    }

    fn repeats(&self, change: &Change<'a>, before: Option<&Change<'a>>) -> bool {
        let step = self.passed[change.step];
        let was = before.and_then(|before| Some((self.passed[before.step].values, before.value?)));
        match (change.value, was) {
            // The patch supplied the value that was missing, and it was left out again.
            (Some(value), _) if step.name == PATCH && Values::is_gap(value) => false,
            (Some(value), Some(was)) => step.values.is_same(value, was),
            (value, was) => value.is_none() && was.is_none(),
        }
    }
}
