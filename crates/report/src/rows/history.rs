//! A row as the steps that made it, whether a snapshot or a log tells of them.

use std::borrow::Cow;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::rows::compare::is_same;
use crate::rows::json::{Json, Member};
use crate::rows::value::{Value, Values};

/// What a history calls the fields that `patch` gave.
pub const PATCH: &str = "(patch)";

pub struct Step<'a> {
    pub name: &'a str,
    pub fields: &'a [Member<'a>],
    /// For reading its `fields`. Each piece of a log has its own.
    pub values: Values<'a>,
    pub error: Option<Value<'a>>,
    pub time: Option<usize>,
    pub run: Option<usize>,
    pub parent: Option<usize>,
    /// The step of a snapshot, or the entry of a log.
    pub json: &'a Json<'a>,
}

/// The children that a step made.
pub struct Split<'a> {
    pub step: &'a str,
    /// The path of the step's type.
    pub path: String,
    pub keys: &'a [Json<'a>],
}

/// A saved row, which is a failure if its `last` step has an error.
pub struct Row<'a> {
    /// The path of the type of `last`.
    pub path: Cow<'a, str>,
    pub last: &'a Step<'a>,
    /// The steps that passed, root first.
    pub passed: Vec<&'a Step<'a>>,
    /// Only for a log: its other failures, oldest first.
    pub attempts: Option<Vec<&'a Step<'a>>>,
    pub splits: Vec<Split<'a>>,
}

/// What one of [`Row::passed`] did to a field.
#[derive(Clone, Copy)]
pub struct Change<'a> {
    pub step: usize,
    /// Nothing if the step deleted the field.
    pub value: Option<Value<'a>>,
}

/// The changes to each field, oldest first.
pub type History<'a> = IndexMap<Cow<'a, str>, Vec<Change<'a>>, FxBuildHasher>;

impl<'a> Step<'a> {
    /// The steps that passed, from the root up to and including this one.
    pub fn passed_in(&'a self, steps: &'a [Self]) -> Vec<&'a Self> {
        let chain = std::iter::successors(Some(self), |step| Some(&steps[step.parent?]));
        let mut passed: Vec<_> = chain.filter(|step| step.error.is_none()).collect();
        passed.reverse();
        passed
    }

    /// The outcome as a log names it. A snapshot stores none, so there it is inferred.
    pub fn outcome(&self) -> &'a str {
        match self.json.get("outcome").and_then(Json::text) {
            Some(outcome) => outcome,
            None if self.parent.is_none() => "input",
            None if self.name == PATCH => "patched",
            None => "set",
        }
    }

    pub fn has(&self, flag: &str) -> bool {
        self.json.get(flag) == Some(&Json::Bool(true))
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

    /// The queue that `bullmqFailures` took it from.
    pub fn queue(&self) -> Option<Cow<'a, str>> {
        self.last
            .values
            .text(self.last.json.get("props")?.get("queue")?)
    }

    /// Whether it has failed for good.
    pub fn is_final(&self) -> bool {
        let prop = self
            .last
            .json
            .get("props")
            .and_then(|props| props.get("final"));
        self.last.has("final") || prop == Some(&Json::Bool(true))
    }

    /// The children of the step at which the row failed, if that step has any.
    pub fn failed_split(&self) -> Option<&Split<'a>> {
        let split = self.splits.last();
        split.filter(|split| self.last.error.is_some() && split.step == self.last.name)
    }

    pub fn history(&self) -> History<'a> {
        self.history_before(self.passed.len())
    }

    /// What the steps before the one at `end` did.
    pub fn history_before(&self, end: usize) -> History<'a> {
        let mut history = History::default();
        for (index, step) in self.passed[..end].iter().enumerate() {
            let root = step
                .json
                .get("root")
                .and_then(|root| step.values.plain(root));
            let set = root.unwrap_or_default().iter().chain(step.fields);
            let set = set.map(|(name, value)| (&**name, Some(step.values.at(value))));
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
        match (change.value, before.and_then(|before| before.value)) {
            // A patch supplied the omitted value. Both are stored as gaps, but it is a change.
            (Some(value), _) if step.name == PATCH && Values::is_gap(value.json) => false,
            (Some(value), Some(was)) => is_same(value, was),
            (value, was) => value.is_none() && was.is_none(),
        }
    }
}
