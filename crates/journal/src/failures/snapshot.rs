//! A snapshot of any format, as `docs/formats.md` describes it.

use std::borrow::Cow;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::error::Unreadable::{self, Damaged};
use super::json::{Json, Member};
use super::value::Values;

pub const NEWEST_FORMAT: usize = 3;

/// As many as the runtime allows.
pub const MAX_CHAIN: usize = 10_000;

pub struct Snapshot<'a> {
    values: Values<'a>,
    steps: Vec<Step<'a>>,
    instances: IndexSet<usize, FxBuildHasher>,
}

pub struct Step<'a> {
    /// The path of its type, or the name of the live instance that it stands for.
    pub path: &'a str,
    pub fields: &'a [Member<'a>],
    parent: Option<usize>,
    json: &'a Json<'a>,
}

/// A saved instance, which is a failure if it has an `error`.
pub struct Row<'a> {
    pub values: Values<'a>,
    pub error: Option<&'a Json<'a>>,
    pub last: &'a Step<'a>,
    /// The steps that passed, root first.
    pub passed: Vec<&'a Step<'a>>,
}

/// What one of [`Row::passed`] did to a field.
pub struct Change<'a> {
    pub step: usize,
    /// Nothing if the step deleted the field.
    pub value: Option<&'a Json<'a>>,
}

/// The changes to each field, oldest first.
pub type History<'a> = IndexMap<Cow<'a, str>, Vec<Change<'a>>, FxBuildHasher>;

impl<'a> Snapshot<'a> {
    /// The snapshots of a record, which is one or an array of them. If one is bad, none is given.
    pub fn all_in(json: &'a Json<'a>) -> Result<Vec<Self>, Unreadable> {
        let all = json.items().unwrap_or(std::slice::from_ref(json));
        all.iter().map(Self::new).collect()
    }

    fn new(json: &'a Json<'a>) -> Result<Self, Unreadable> {
        let format = match json.get("format").and_then(Json::index) {
            Some(format @ 1..=NEWEST_FORMAT) => format,
            Some(format) if format > NEWEST_FORMAT => return Err(Unreadable::Newer(format)),
            _ => return Err(Unreadable::NoSnapshot),
        };
        let steps = json.get("steps").and_then(Json::items);
        let steps = steps.ok_or(Damaged("it has no array of steps"))?;
        let position = |json: &Json| json.index().filter(|&index| index < steps.len());
        let steps: Vec<_> =
            (steps.iter().map(|step| Step::new(step, position))).collect::<Result<_, _>>()?;
        check_chains(&steps)?;

        let instances = json.get("instances").unwrap_or(&Json::Null);
        let instances = instances.items().unwrap_or(std::slice::from_ref(instances));
        let instances = instances.iter().map(position).collect::<Option<_>>();
        let shared = json.get("shared").and_then(Json::items).unwrap_or_default();
        Ok(Self {
            values: Values::new(shared, format),
            steps,
            instances: instances.ok_or(Damaged("`instances` names no step"))?,
        })
    }

    /// The instances that were saved. Those that are only their ancestors or values are not rows.
    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        self.instances.iter().map(|&index| {
            let last = &self.steps[index];
            let chain = std::iter::successors(Some(last), |step| Some(&self.steps[step.parent?]));
            let mut passed: Vec<_> = chain.filter(|step| step.get("error").is_none()).collect();
            passed.reverse();
            Row {
                values: self.values,
                error: last.get("error"),
                last,
                passed,
            }
        })
    }
}

impl<'a> Step<'a> {
    fn new(
        json: &'a Json<'a>,
        position: impl Fn(&Json) -> Option<usize>,
    ) -> Result<Self, Unreadable> {
        let text = |key| json.get(key).and_then(Json::text);
        let (path, fields) = match text("ref") {
            Some(name) => (name, &[][..]),
            None => text("type")
                .zip(json.get("fields").and_then(Json::members))
                .ok_or(Damaged("a step lacks its type or its fields"))?,
        };
        let parent = match json.get("parent") {
            None | Some(Json::Null) => None,
            Some(parent) => Some(position(parent).ok_or(Damaged("a parent is no step"))?),
        };
        Ok(Self {
            path,
            fields,
            parent,
            json,
        })
    }

    pub fn get(&self, key: &str) -> Option<&'a Json<'a>> {
        self.json.get(key)
    }

    /// The last part of its path.
    pub fn name(&self) -> &'a str {
        self.path.rsplit('.').next().unwrap_or_default()
    }
}

impl<'a> Row<'a> {
    /// The key that `bullmqFailures`, or the user's `setProps`, gave it.
    pub fn key(&self) -> Option<Cow<'a, str>> {
        match self.last.get("props")?.get("key")? {
            Json::Number(number) => Some(number.to_string().into()),
            key => self.values.text(key),
        }
    }

    pub fn history(&self) -> History<'a> {
        let mut history = History::default();
        for (index, step) in self.passed.iter().enumerate() {
            let root = step.get("root").and_then(|root| self.values.plain(root));
            let set = root.unwrap_or_default().iter().chain(step.fields);
            let set = set.map(|(name, value)| (&**name, Some(value)));
            let removed = step
                .get("removed")
                .and_then(Json::items)
                .unwrap_or_default();
            let removed = removed.iter().filter_map(|name| Some((name.text()?, None)));
            for (name, value) in set.chain(removed) {
                let changes = history.entry(self.values.name(name)).or_default();
                changes.pop_if(|last| last.step == index);
                changes.push(Change { step: index, value });
            }
        }
        history
    }
}

/// Visits each step once, however many chains share it.
fn check_chains(steps: &[Step]) -> Result<(), Unreadable> {
    let mut lengths = vec![0; steps.len()];
    let mut unmeasured = Vec::new();
    for start in 0..steps.len() {
        let mut next = Some(start);
        while let Some(index) = next.filter(|&index| lengths[index] == 0) {
            if unmeasured.len() == steps.len() {
                return Err(Unreadable::EndlessChain);
            }
            unmeasured.push(index);
            next = steps[index].parent;
        }
        let mut length = next.map_or(0, |index| lengths[index]);
        while let Some(index) = unmeasured.pop() {
            length += 1;
            lengths[index] = length;
        }
        // The step that fails may be the one too many.
        if length > MAX_CHAIN + 1 {
            return Err(Unreadable::EndlessChain);
        }
    }
    Ok(())
}
