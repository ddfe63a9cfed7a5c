//! A snapshot of any format, as `docs/formats.md` describes it.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::error::Unreadable::{self, Damaged};
use crate::limits::MAX_CHAIN;
use crate::rows::history::{Row, Step};
use crate::rows::json::Json;
use crate::rows::value::Values;

pub struct Snapshot<'a> {
    steps: Vec<Step<'a>>,
    instances: IndexSet<usize, FxBuildHasher>,
}

impl<'a> Snapshot<'a> {
    /// The snapshots of a record, which is one or an array of them. If one is bad, none is given.
    pub fn all_in(json: &'a Json<'a>) -> Result<Vec<Self>, Unreadable> {
        let all = json.items().unwrap_or(std::slice::from_ref(json));
        all.iter().map(Self::new).collect()
    }

    fn new(json: &'a Json<'a>) -> Result<Self, Unreadable> {
        let values = Values::of(json)?;
        let steps = json.get("steps").and_then(Json::items);
        let steps = steps.ok_or(Damaged("it has no array of steps"))?;
        let position = |json: &Json| json.index().filter(|&index| index < steps.len());
        let steps: Vec<_> = (steps.iter().map(|step| read_step(step, values, position)))
            .collect::<Result<_, _>>()?;
        check_chains(&steps)?;

        let instances = json.get("instances").unwrap_or(&Json::Null);
        let instances = instances.items().unwrap_or(std::slice::from_ref(instances));
        let instances = instances.iter().map(position).collect::<Option<_>>();
        Ok(Self {
            steps,
            instances: instances.ok_or(Damaged("`instances` names no step"))?,
        })
    }

    /// The instances that were saved. Those that are only their ancestors or values are not rows.
    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        self.instances.iter().map(|&index| {
            let last = &self.steps[index];
            Row {
                path: path_of(last.json).unwrap_or_default().into(),
                last,
                passed: last.passed_in(&self.steps),
                attempts: None,
                splits: Vec::new(),
            }
        })
    }
}

/// The path of a step's type, or the name of the live instance that it stands for.
fn path_of<'a>(step: &'a Json) -> Option<&'a str> {
    let text = |key| step.get(key).and_then(Json::text);
    text("ref").or_else(|| text("type"))
}

fn read_step<'a>(
    json: &'a Json<'a>,
    values: Values<'a>,
    position: impl Fn(&Json) -> Option<usize>,
) -> Result<Step<'a>, Unreadable> {
    let fields = match json.get("ref").and_then(Json::text) {
        Some(_) => Some(&[][..]),
        None => json.get("fields").and_then(Json::members),
    };
    let (path, fields) =
        (path_of(json).zip(fields)).ok_or(Damaged("a step lacks its type or its fields"))?;
    let parent = match json.get("parent") {
        None | Some(Json::Null) => None,
        Some(parent) => Some(position(parent).ok_or(Damaged("a parent is no step"))?),
    };
    Ok(Step {
        name: path.rsplit('.').next().unwrap_or_default(),
        fields,
        values,
        error: json.get("error").map(|value| values.at(value)),
        time: json.get("timestamp").and_then(Json::index),
        run: None,
        parent,
        json,
    })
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
        // One more is allowed, since a step may have failed for making the chain too long.
        if length > MAX_CHAIN + 1 {
            return Err(Unreadable::EndlessChain);
        }
    }
    Ok(())
}
